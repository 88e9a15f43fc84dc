"""Reads the HTML tables and Excel 2003 XML that web systems export under the name .xls."""

import re
from html.parser import HTMLParser

from carpool_gui.day.parsing.text import trimmed
from carpool_gui.files.importing.sheets import Marks, Sheet, put

_MAX_SPAN = 256
_STRIKES = ("s", "del", "strike")


def is_markup(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(re.search("<(?:ss:)?table", text, re.IGNORECASE))


def markup_sheets(text: str) -> tuple[Sheet, ...]:
    parser = _Tables()
    parser.feed(text)
    parser.close()
    parser.end_cell()
    return tuple(parser.sheets)


def _whole(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,7}", text) else default


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._marks = Marks()
        self._name = ""
        self._row = self._next_column = 0
        self._column: int | None = None  # of the open cell
        self._parts: list[str] = []
        self._covered_until: dict[int, int] = {}  # column, and the last row that a span covers

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {key.removeprefix("ss:"): value for key, value in attrs}
        if tag == "worksheet":
            self._name = given.get("name") or ""
        elif tag == "table":
            self._start_table()
        elif tag in ("tr", "row"):
            self.end_cell()
            self._row, self._next_column = _whole(given.get("index"), self._row + 1), 0
            if given.get("hidden", "0") != "0" or re.search(r"display: ?none", str(attrs)):
                self._marks.hidden_rows.add(self._row)
        elif tag in ("td", "th", "cell") and self.sheets:
            self._start_cell(given)
        elif tag == "br":
            self._parts.append(" ")
        if self._column is not None and (tag in _STRIKES or "line-through" in str(attrs)):
            self._marks.struck_cells.add((self._row, self._column))

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell", "data", "tr", "table"):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self._column is not None:
            self._parts.append(data)

    def end_cell(self) -> None:
        text = trimmed(" ".join("".join(self._parts).split()))
        if self._column is not None and text:
            text = re.sub("^1899-12-31T", "", text)  # how Excel's XML writes a time alone
            put(self.sheets[-1].rows.setdefault(self._row, []), self._column, text)
        self._column, self._parts = None, []

    def _start_table(self) -> None:
        self.end_cell()
        marks = self._marks = Marks()
        self._row, self._covered_until = 0, {}
        name = self._name or str(len(self.sheets) + 1)
        self.sheets.append(Sheet(name, {}, find_marks=lambda: marks))

    def _start_cell(self, given: dict[str, str | None]) -> None:
        self.end_cell()
        column = max(min(_whole(given.get("index"), self._next_column + 1), 16384) - 1, 0)
        while self._covered_until.get(column, 0) >= max(self._row, 1):
            column += 1
        across = _whole(given.get("colspan"), _whole(given.get("mergeacross"), 0) + 1)
        down = _whole(given.get("rowspan"), _whole(given.get("mergedown"), 0) + 1)
        self._column, self._next_column = column, column + min(max(across, 1), _MAX_SPAN)
        if across > 1 or down > 1:
            last = self._row + down - 1, self._next_column - 1
            self._marks.merged.append(((self._row, column), last))
            self._covered_until |= dict.fromkeys(range(column, self._next_column), last[0])
