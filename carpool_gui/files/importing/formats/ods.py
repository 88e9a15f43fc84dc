"""Looks inside an ods file, for what the reader of values leaves out or cannot bear."""

import re
import zipfile
from xml.etree import ElementTree

from carpool_gui.errors import Progress, UserError
from carpool_gui.files.importing.sheets import MAX_CELLS, Marks, Place, Unsaved, column_letters
from carpool_gui.i18n import tr

_NAMESPACE = "{{urn:oasis:names:tc:opendocument:xmlns:{}:1.0}}"
_TABLE, _STYLE, _OFFICE = (_NAMESPACE.format(each) for each in ("table", "style", "office"))
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def ods_marks(archive: zipfile.ZipFile, name: str, progress: Progress) -> dict[str, Marks]:
    """The marks of every sheet. Refuses a sheet whose values span too large a rectangle."""
    scan = _Scan(name)
    size = max(archive.getinfo("content.xml").file_size, 1)
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            scan.take(element)
            if element.tag == f"{_TABLE}table-row":
                progress(content.tell() / size)
                element.clear()
    return scan.sheets


def _count(element: ElementTree.Element, attribute: str) -> int:
    return int(element.get(f"{_TABLE}number-{attribute}", "1"))


class _Scan:
    def __init__(self, name: str) -> None:
        self.sheets: dict[str, Marks] = {}
        self._name = name
        self._struck_styles: set[str | None] = set()
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._marks, self._row, self._width = Marks(), 1, 0
        self._column_styles: list[str | None] = []

    def take(self, element: ElementTree.Element) -> None:
        if element.tag == f"{_TABLE}table-row":
            self._take_row(element)
        elif element.tag == f"{_TABLE}table-column":
            style = element.get(f"{_TABLE}default-cell-style-name")
            self._column_styles += [style] * min(_count(element, "columns-repeated"), 16384)
        elif element.tag == f"{_TABLE}table":
            self.sheets[element.get(f"{_TABLE}name", "")] = self._marks
            self._start_sheet()
        elif element.tag == f"{_STYLE}style" and any(
            each.get(f"{_STYLE}text-line-through-style", "none") != "none" for each in element
        ):
            self._struck_styles.add(element.get(f"{_STYLE}name"))

    def _take_row(self, row: ElementTree.Element) -> None:
        rows = range(self._row, self._row + _count(row, "rows-repeated"))
        self._row, column, is_filled = rows.stop, 0, False
        for cell in row:
            columns = range(column, column + _count(cell, "columns-repeated"))
            column = columns.stop
            if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
                is_filled = True
                self._check_extent(rows[-1], columns[-1])
                for place in ((number, each) for number in rows for each in columns):
                    self._take_cell(cell, place)
        if is_filled and row.get(f"{_TABLE}visibility", "visible") != "visible":
            self._marks.hidden_rows.update(rows)

    def _check_extent(self, row: int, column: int) -> None:
        self._width = max(self._width, column + 1)
        if row * self._width > 4 * MAX_CELLS:
            message = tr(
                "{file}: values reach as far as cell {cell}. Delete those far from the table, "
                "or save the file as xlsx."
            )
            raise UserError(
                message.format(file=self._name, cell=f"{column_letters(self._width - 1)}{row}")
            )

    def _take_cell(self, cell: ElementTree.Element, place: Place) -> None:
        marks, (row, column) = self._marks, place
        style = cell.get(f"{_TABLE}style-name")
        if style is None and column < len(self._column_styles):
            style = self._column_styles[column]
        if style in self._struck_styles:
            marks.struck_cells.add(place)
        last = row + _count(cell, "rows-spanned") - 1, column + _count(cell, "columns-spanned") - 1
        if last != place:
            marks.merged.append((place, last))
        shown = cell.findtext("{*}p")
        kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if cell.get(f"{_CALC}value-type") == "error":
            marks.texts[place] = shown or "#N/A"
        elif formula and kind is None and shown is None:
            marks.texts[place] = Unsaved(formula.removeprefix("of:"))
        elif kind == "float" and re.fullmatch("0[0-9][0-9 -]*", shown or ""):
            marks.digit_formats[place] = re.sub("[0-9]", "0", shown or "")
