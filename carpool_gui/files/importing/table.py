"""One table of a file, with its columns understood and its rows picked out."""

from dataclasses import dataclass

from carpool_gui.errors import UserError
from carpool_gui.files.importing import repairs
from carpool_gui.files.importing.body import BodyReader, Line
from carpool_gui.files.importing.column_questions import settle_columns
from carpool_gui.files.importing.finding import sheet_columns
from carpool_gui.files.importing.header import Header, find_header
from carpool_gui.files.importing.layouts import Layouts, layout_key, with_layout
from carpool_gui.files.importing.mapping import Mapping, SheetColumn
from carpool_gui.files.importing.options import ImportOptions
from carpool_gui.files.importing.report import Report, listed
from carpool_gui.files.importing.schemas import BOOKINGS, Schema
from carpool_gui.files.importing.sheets import Sheet, Source, cell_at
from carpool_gui.i18n import tr


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: Header
    columns: tuple[SheetColumn, ...]
    mapping: Mapping
    lines: list[Line]
    options: ImportOptions  # those given, over those remembered for this layout
    layout: str
    report: Report

    @property
    def numbers(self) -> list[int]:
        return [line.number for line in self.lines]

    @property
    def spare_columns(self) -> list[SheetColumn]:
        return [column for column in self.columns if column not in self.mapping.values()]

    @property
    def titles(self) -> str:
        above = (cells for row, cells in self.sheet.rows.items() if row < self.header.first_row)
        return " ".join(text for cells in above for text in cells if text)

    def cells(self, field: str) -> list[str]:
        """A text for each line; all are empty if the field has no column."""
        if field not in self.mapping:
            return [""] * len(self.lines)
        index = self.mapping[field].index
        return [cell_at(line.cells, index) for line in self.lines]

    def title(self, field: str) -> str:
        return self.mapping[field].title if field in self.mapping else ""

    def ideas(self, field: str) -> frozenset[str]:
        return self.mapping[field].ideas if field in self.mapping else frozenset()


def start_report(source: Source) -> Report:
    report = Report(source.name)
    if source.encodings:
        text = tr("The file does not say how its letters are encoded. Which of these reads right?")
        report.ask("encoding", text, source.encodings)
    if source.is_free_text:
        report.warn(tr("This is free text, and no table. Check how each line was taken apart."))
    return report


def read_table(
    sheet: Sheet, schema: Schema, options: ImportOptions, layouts: Layouts, report: Report
) -> Table:
    if sheet.is_cut_short:
        raise _too_many_rows(BOOKINGS, report)
    rows = {number: list(cells) for number, cells in sheet.shown_rows.items()}
    header = find_header(rows, schema.patterns, sheet.marks.merged, options.header_row)
    columns = sheet_columns(rows, header)
    layout = layout_key(schema.kind, header.headings) if header.exists else ""
    options = with_layout(options, layouts.get(layout), report)
    if not header.exists and not options.columns:
        text = tr("The table has no headings. Are the columns guessed correctly?")
        report.ask("header_row", text, [(0, tr("Yes, use these columns"))], options.header_row)
    mapping = settle_columns(columns, schema, options, report)
    lines = BodyReader(header, mapping, schema, report).lines(rows)
    if len(lines) > schema.max_rows:
        raise _too_many_rows(schema, report)
    if lines and sheet.separator and header.exists:
        lines = repairs.mark_misaligned(lines, len(header.headings), mapping, report)
    repairs.fill_down(lines, sheet.marks, mapping, report)
    lines = repairs.mark_unwanted(lines, sheet.marks, mapping, report)
    if not lines:
        report.error(tr("There are no rows under the headings."))
    table = Table(sheet, header, tuple(columns), mapping, lines, options, layout, report)
    if schema.sides and (spare := [each.title for each in table.spare_columns if each.sample]):
        cause = tr("These columns are carried along, but not used in planning: {headings}.")
        report.mention(cause.format(headings=listed(spare)))
    return table


def _too_many_rows(schema: Schema, report: Report) -> UserError:
    cause = tr("The table has more than {limit:,} rows, which is the limit.")
    return report.refusal(cause.format(limit=schema.max_rows))
