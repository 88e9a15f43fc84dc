"""What a user may tell the readers. Whatever is left unset is worked out, or asked."""

import datetime
from dataclasses import dataclass, replace
from typing import Literal

from carpool_gui.day.parsing.numbers import DecimalMark

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt", ".toml")

DateOrder = Literal["dmy", "mdy"]
TimeNumbers = Literal["clock", "hours", "minutes"]
DistanceUnit = Literal["km", "mi", "m", "min", "s"]


@dataclass(frozen=True)
class ImportOptions:
    """Each field is also a flag of the command line."""

    sheet: str | None = None
    header_row: int | None = None  # as the spreadsheet numbers it; 0 if there is no header
    columns: tuple[tuple[str, str], ...] = ()  # field, and a heading or column letter
    date: datetime.date | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    coordinates: str | None = None  # a Datum's value
    time_numbers: TimeNumbers | None = None
    distance_unit: DistanceUnit | None = None

    def shared(self) -> "ImportOptions":
        """Those that also hold for the other files of the same day."""
        return replace(self, sheet=None, header_row=None, columns=())
