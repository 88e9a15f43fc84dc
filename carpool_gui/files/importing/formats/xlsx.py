"""Looks inside an xlsx file, for what the reader of values leaves out or cannot bear."""

import datetime
import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from carpool_gui.files.importing.sheets import (
    MAX_CELLS,
    Marks,
    Place,
    Unsaved,
    column_index,
    column_letters,
    digit_format,
    too_many_cells,
)

_LAST_CONTENT = re.compile(rb"</(\w+:)?sheetData>")
_REFERENCE = re.compile(rb"""(?<=\s)r=["']([A-Z]{0,3})([0-9]+)["']""")
_TRUE = ("1", "true")
_CHUNK_BYTES = 1 << 17


@dataclass
class Part:
    """One sheet's XML. If it was closed up, `rows` and `columns` give the true positions."""

    path: str
    xml: bytes
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)


class Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._paths = {path.replace("\\", "/").lower(): path for path in archive.namelist()}
        book = self._tree("xl/workbook.xml")
        targets = {
            each.get("Id"): posixpath.join("/xl", each.get("Target", ""))
            for each in self._tree("xl/_rels/workbook.xml.rels")
        }
        self.is_1904 = any(each.get("date1904") in _TRUE for each in book.iterfind("{*}workbookPr"))
        self.parts: dict[str, Part] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            path = self._paths.get(posixpath.normpath(targets[link]).lstrip("/").lower())
            if path is not None:
                self.parts[sheet.get("name", "")] = Part(path, _trimmed(archive.read(path)))
        if sum(part.xml.count(b"v>") for part in self.parts.values()) > 2 * MAX_CELLS:
            raise too_many_cells(name)

    def repacked(self) -> io.BytesIO:
        """The same values, safe for a reader that allocates the whole rectangle around them."""
        sheets = {part.path: part for part in self.parts.values()}
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for path in self._paths.values():
                if path in sheets:
                    copy.writestr(path, self._closed_up(sheets[path]))
                elif path.lower().endswith((".xml", ".rels")):
                    copy.writestr(path, self._archive.read(path))
        packed.seek(0)
        return packed

    def marks(self, sheet: str) -> Marks:
        scan = _Scan(self._tree("xl/styles.xml"), self._struck_strings())
        xml = _rows_matching(self.parts[sheet].xml, scan.signs)
        parser: ElementTree.XMLPullParser[ElementTree.Element] = ElementTree.XMLPullParser()
        for start in range(0, len(xml), _CHUNK_BYTES):
            parser.feed(xml[start : start + _CHUNK_BYTES])
            for *_, element in parser.read_events():
                if isinstance(element, ElementTree.Element):
                    scan.take(element)
        if self.is_1904:
            scan.marks.day_zero = datetime.date(1904, 1, 1)
        return scan.marks

    def _read(self, path: str) -> bytes:
        return self._archive.read(self._paths[path]) if path in self._paths else b"<none/>"

    def _tree(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._read(path))

    def _struck_strings(self) -> set[str]:
        """Text can also be struck out letter by letter, in place of the cell as a whole."""
        xml = self._read("xl/sharedstrings.xml")
        strings = ElementTree.fromstring(xml) if b"strike" in xml else ()
        return {str(at) for at, string in enumerate(strings) if _has_struck_run(string)}

    def _closed_up(self, part: Part) -> bytes:
        references = _REFERENCE.findall(part.xml)
        rows = sorted({int(row) for _, row in references})
        letters = {each for each, _ in references if each}
        columns = sorted(column_index(each.decode()) for each in letters)
        if not columns or rows[-1] * (columns[-1] + 1) <= max(4 * len(references), 200_000):
            return part.xml
        if len(rows) * len(columns) > 4 * MAX_CELLS:
            raise too_many_cells(self._name)
        part.rows, part.columns = rows, columns
        new_row = {row: at + 1 for at, row in enumerate(rows)}
        new_letters = {b"": b""} | {
            column_letters(column).encode(): column_letters(at).encode()
            for at, column in enumerate(columns)
        }
        return _REFERENCE.sub(
            lambda old: b'r="%s%d"' % (new_letters[old[1]], new_row[int(old[2])]), part.xml
        )


def _trimmed(xml: bytes) -> bytes:
    """Without the rows below the last value, which may be a million that hold only formatting."""
    end = _LAST_CONTENT.search(xml, max(xml.rfind(b"sheetData>") - 20, 0))
    if end is None:
        return xml
    prefix = end[1] or b""
    last = max(xml.rfind(b"</%s%s>" % (prefix, tag), 0, end.start()) for tag in (b"v", b"is", b"f"))
    closing = b"</%srow>" % prefix
    cut = xml.find(closing, max(last, 0))
    return xml if cut < 0 else xml[: cut + len(closing)] + xml[end.start() :]


def _rows_matching(xml: bytes, signs: re.Pattern[bytes]) -> bytes:
    """Most rows have nothing to find, and a search is far quicker than parsing them."""
    pieces = xml.split(b"</row>")
    if len(pieces) < 3 or xml.count(b"<row r=") < len(pieces) - 1:
        return xml
    return b"</row>".join([pieces[0], *filter(signs.search, pieces[1:-1]), pieces[-1]])


def _is_struck(font: ElementTree.Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _TRUE


def _has_struck_run(string: ElementTree.Element) -> bool:
    return any(_is_struck(run.find("{*}rPr")) for run in string.iterfind("{*}r"))


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), column_index(letters)


class _Scan:
    """Collects the marks of one sheet from its elements, as they arrive."""

    def __init__(self, styles: ElementTree.Element, struck_strings: set[str]) -> None:
        self.marks = Marks()
        self._row = 0
        self._struck_strings = struck_strings
        fonts = [_is_struck(font) for font in styles.iterfind("{*}fonts/{*}font")]
        formats = {
            each.get("numFmtId"): digit_format(each.get("formatCode", ""))
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        self._struck_styles: set[str] = set()
        self._digit_styles: dict[str, str] = {}
        for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            font = int(style.get("fontId", "0"))
            if font < len(fonts) and fonts[font]:
                self._struck_styles.add(str(at))
            if pattern := formats.get(style.get("numFmtId")):
                self._digit_styles[str(at)] = pattern

    @property
    def signs(self) -> re.Pattern[bytes]:
        """Matches every row that may have a mark."""
        styles = "|".join([*self._struck_styles, *self._digit_styles]) or "none"
        strings = "|".join(self._struck_strings) or "none"
        attributes = f"hidden=.[1t]|ht=.0|t=.e.[ >]|s=.(?:{styles}).[ >]"
        return re.compile(f" (?:{attributes})|<(?:f[ >/]|strike|v>(?:{strings})<)".encode())

    def take(self, element: ElementTree.Element) -> None:
        if element.tag.endswith("}row"):
            self._take_row(element)
            element.clear()
        elif element.tag.endswith("}mergeCell") and ":" in element.get("ref", ""):
            first, last = element.get("ref", "").split(":")
            self.marks.merged.append((_place(first), _place(last)))

    def _take_row(self, row: ElementTree.Element) -> None:
        self._row = int(row.get("r") or self._row + 1)
        if row.get("hidden") in _TRUE or float(row.get("ht") or 1) == 0:
            self.marks.hidden_rows.add(self._row)
        reference, since = "", -1
        for cell in row:
            reference, since = (given, 0) if (given := cell.get("r")) else (reference, since + 1)
            if len(cell) and self._is_remarkable(cell):
                column = (_place(reference)[1] if reference else 0) + since
                self._take_cell(cell, (self._row, column))

    def _is_remarkable(self, cell: ElementTree.Element) -> bool:
        style, first = cell.get("s"), cell[0]
        return (
            style in self._struck_styles
            or style in self._digit_styles
            or cell.get("t") == "e"
            or first.tag.endswith("}f")
            or first.text in self._struck_strings
            or (len(first) > 0 and first[0].tag.endswith("}r"))
        )

    def _take_cell(self, cell: ElementTree.Element, place: Place) -> None:
        style, kind = cell.get("s", ""), cell.get("t", "n")
        value, formula = cell.findtext("{*}v"), cell.find("{*}f")
        if (
            style in self._struck_styles
            or (kind == "s" and value in self._struck_strings)
            or _has_struck_run(cell[0])
        ):
            self.marks.struck_cells.add(place)
        if kind == "e" and value:
            self.marks.texts[place] = value
        elif formula is not None and not value and (kind != "str" or value is None):
            if cell.find("{*}is") is None:
                self.marks.texts[place] = Unsaved(f"={formula.text or '…'}")
        elif kind == "n" and style in self._digit_styles:
            self.marks.digit_formats[place] = self._digit_styles[style]
