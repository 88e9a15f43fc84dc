"""Writes one tab of a workbook, row by row. Text is always stored as text."""

import math
import re
import unicodedata
from collections.abc import Iterable
from enum import Enum, auto
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.properties import PageSetupProperties

from carpool_gui import display
from carpool_gui.files.exporting.text import one_line, printable, whole_minutes

INK, MUTED, WHITE, ACCENT, ALERT = "000000", "555555", "FFFFFF", "1F4E79", "A30000"
SHADE, HIGHLIGHT, ALERT_FILL = "E8E8E8", "FFF4CC", "FDE4E1"
SIDE_MARGIN_IN, END_MARGIN_IN = 0.45, 0.65
TALLEST_ROW = 409  # Excel's own limit, in points

_PAPER_CODES = {"Letter": 1, "A4": 9}
_LONGEST_NAME = 31
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\]")
# Excel reads _x000D_ as an escaped character.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class Form(Enum):
    TEXT = auto()
    PLAIN = auto()
    WHOLE = auto()
    TENTHS = auto()
    MONEY = auto()
    DISTANCE = auto()  # given in kilometres
    PERCENT = auto()
    DATE = auto()  # given as Excel's own day number
    CLOCK = auto()  # given in minutes; shown to the minute, with +1 after midnight
    EXACT_CLOCK = auto()  # to be read again: keeps seconds, and shows 24:10 after midnight


class Look(NamedTuple):
    form: Form = Form.TEXT
    points: float = 11
    bold: bool = False
    colour: str = INK
    fill: str | None = None
    align: str | None = None
    wrap: bool = False
    rule_above: bool = False
    indent: int = 0
    at_top: bool = False


Value = str | float | None
Entry = tuple[Value, Look]


class Book:
    """A workbook that streams its rows, and so never holds them all as cells."""

    def __init__(self, paper: str, page_heading: str) -> None:
        self.workbook = Workbook(write_only=True)
        self.paper = paper
        self.page_heading = page_heading  # printed above each page of a table
        self.styles: dict[tuple[Look, str], Any] = {}

    def free_name(self, wanted: str) -> str:
        """Legal as a tab's name, and unlike any other whatever the case."""
        taken = {name.casefold() for name in self.workbook.sheetnames} | {"history"}
        base = one_line(_NOT_IN_A_NAME.sub(" ", _LIKE_AN_ESCAPE.sub(" ", wanted)))
        ending, count = "", 1
        while True:
            # Excel counts UTF-16 units.
            units = base.encode("utf-16-le")[: 2 * (_LONGEST_NAME - len(ending))]
            name = (units.decode("utf-16-le", "ignore").strip("' ") or "_") + ending
            if name.casefold() not in taken:
                return name
            count += 1
            ending = f" ({count})"


class Tab:
    def __init__(self, book: Book, name: str, widths: Iterable[float], *, landscape: bool) -> None:
        self._book = book
        self.sheet: Any = book.workbook.create_sheet(book.free_name(name))
        self.row_count = 0
        for at, width in enumerate(widths, start=1):
            self.sheet.column_dimensions[get_column_letter(at)].width = width
        setup, margins = self.sheet.page_setup, self.sheet.page_margins
        setup.paperSize = _PAPER_CODES[book.paper]
        setup.orientation = "landscape" if landscape else "portrait"
        setup.fitToWidth, setup.fitToHeight = 1, 0
        self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        margins.left = margins.right = SIDE_MARGIN_IN
        margins.top = margins.bottom = END_MARGIN_IN
        margins.header = margins.footer = 0.3
        self.sheet.oddFooter.center.text = "&A"

    def add(self, entries: Iterable[Entry] = (), height: float | None = None) -> None:
        self.row_count += 1
        if height is not None:
            self.sheet.row_dimensions[self.row_count].height = height
        self.sheet.append([self._cell(value, look) for value, look in entries])

    def merge(self, first: int, last: int) -> None:
        """Join these columns, counted from 1, of the row just added."""
        row = self.row_count
        self.sheet.merged_cells.ranges.add(CellRange(None, first, row, last, row))

    def close(self) -> None:
        """Lets go of the tab's temporary file: a large fleet would otherwise run out of them."""
        self.sheet.close()

    def _cell(self, value: Value, look: Look) -> Cell | None:
        if value is None or value == "":
            if not (look.fill or look.rule_above):
                return None
            return self._styled(None, look, "General")
        if isinstance(value, str) or not math.isfinite(value):
            text = _LIKE_AN_ESCAPE.sub("_x005F_", printable(str(value)))
            # Older Excels show a long text in the Text format as hashes.
            cell = self._styled(text, look, "@" if len(text) < 256 else "General")
            cell.data_type = "s"
            return cell
        number, number_format = _formatted(value, look.form)
        return self._styled(number, look, number_format)

    def _styled(self, value: Value, look: Look, number_format: str) -> Cell:
        """Setting a style piece by piece costs far more than writing the cell, so do it once."""
        style = self._book.styles.get((look, number_format))
        if style is None:
            model: Any = Cell(self.sheet, row=1, column=1)
            model.number_format = number_format
            _dress(model, look)
            style = self._book.styles[look, number_format] = model._style
        return Cell(self.sheet, row=1, column=1, value=value, style_array=style)


def text_width(text: str) -> float:
    """In the width of a digit, as Excel measures columns."""
    if text.isascii():
        return len(text) * 1.05
    return sum(2.1 if unicodedata.east_asian_width(each) in "WF" else 1.05 for each in text)


def line_count(text: str, width: float) -> int:
    """A cautious guess at how Excel will wrap this."""
    if text_width(text) <= width and "\n" not in text:
        return 1
    count, used = 1, 0.0
    for word in re.findall(r"\n|[!-ɏ]+ *|.", text):
        size = text_width(word)
        if word == "\n" or (used and used + text_width(word.rstrip()) > width):
            count, used = count + 1, 0.0
        more = max(math.ceil(text_width(word.rstrip()) / width) - 1, 0)
        count, used = count + more, used + size - more * width
    return count


def _dress(cell: Any, look: Look) -> None:
    cell.font = Font("Calibri", look.points, bold=look.bold, color=look.colour)
    cell.alignment = Alignment(
        look.align, "top" if look.at_top else "center", wrap_text=look.wrap, indent=look.indent
    )
    if look.fill:
        cell.fill = PatternFill("solid", fgColor=look.fill)
    if look.rule_above:
        cell.border = Border(top=Side("thin", color="808080"))


def _formatted(number: float, form: Form) -> tuple[float, str]:
    if form is Form.CLOCK:
        minutes = whole_minutes(number)
        days = minutes // display.DAY_MIN
        # Excel cannot show a negative time, as when a car sets out the evening before.
        kept = minutes % display.DAY_MIN if days < 0 else minutes
        return kept / display.DAY_MIN, f'hh:mm"{days:+}"' if days else "hh:mm"
    if form is Form.EXACT_CLOCK:
        hours = "[hh]" if number >= display.DAY_MIN else "hh"
        return number / display.DAY_MIN, f"{hours}:mm:ss" if number % 1 else f"{hours}:mm"
    if form is Form.DISTANCE:
        return display.to_display_distance(number), "#,##0.0"
    if form is Form.MONEY:
        symbol = printable(display.money(0, 0).removesuffix("0")).replace('"', "")
        return number, f'"{symbol}"#,##0.00' if symbol else "#,##0.00"
    formats = {
        Form.WHOLE: "0",
        Form.TENTHS: "#,##0.0",
        Form.PERCENT: "0.0%",
        Form.DATE: "yyyy-mm-dd",
    }
    return number, formats.get(form, "General")
