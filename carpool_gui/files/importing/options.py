"""What a user may tell the readers. Whatever is left unset is worked out, or asked."""

import datetime
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from carpool_gui.day.parsing.coordinates import Axis
from carpool_gui.day.parsing.dates import DateOrder
from carpool_gui.day.parsing.numbers import DecimalMark
from carpool_gui.roads.datums import Datum

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".toml")

TimeNumbers = Literal["clock", "hours", "minutes"]
FareFor = Literal["each", "party"]
DistanceUnit = Literal["km", "mi", "m", "min", "h", "s"]

# The options that describe how a kind of file is always written, and their possible values.
CHOICES: dict[str, tuple[str, ...]] = {
    "date_order": get_args(DateOrder),
    "decimal": get_args(DecimalMark),
    "coordinates": tuple(Datum),
    "first_coordinate": get_args(Axis),
    "time_numbers": get_args(TimeNumbers),
    "fare_for": get_args(FareFor),
    "distance_unit": get_args(DistanceUnit),
}


@dataclass(frozen=True)
class ImportOptions:
    """Each field is also a flag of the command line."""

    sheet: str | None = None
    header_row: int | None = None  # as the spreadsheet numbers it; 0 if there is no header
    # A field, and a heading, a column's letter or `#3`. Either may be empty, for "none".
    columns: tuple[tuple[str, str], ...] = ()
    date: datetime.date | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    coordinates: str | None = None  # a Datum's value
    first_coordinate: Axis | None = None  # of two in one cell
    time_numbers: TimeNumbers | None = None
    fare_for: FareFor | None = None
    distance_unit: DistanceUnit | None = None

    def shared(self) -> "ImportOptions":
        """Those that also hold for the other files of the same day."""
        return replace(self, sheet=None, header_row=None, columns=())

    def answered(self, topic: str, value: Any) -> "ImportOptions":
        """With the answer to a Question, whose topic is a field here or `column:<field>`."""
        if topic == "sheet":
            return replace(self.shared(), sheet=value)
        if topic.startswith("column:"):
            return self.with_column(topic.removeprefix("column:"), value)
        return replace(self, **{topic: value})

    def with_column(self, field: str, column: str) -> "ImportOptions":
        kept = [
            (other_field, other_column)
            for other_field, other_column in self.columns
            if not (field and field == other_field) and not (column and column == other_column)
        ]
        return replace(self, columns=(*kept, (field, column)))


DEFAULTS = ImportOptions()
