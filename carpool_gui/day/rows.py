"""Bookings and cars as the tables hold them: as text, so that nothing typed is ever lost.

A cell that could be read is in its plain form: a time is `08:15` (`00:10+1` after midnight, with
seconds only if it has them), a number has a decimal point, coordinates are WGS-84, a direction is
`out` or `back`, and a tick is `yes` or empty. Any other cell is as it came, and is marked.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Origin:
    """Where an imported row came from."""

    file: str
    sheet: str
    row: int  # as the spreadsheet numbers it
    headers: tuple[tuple[str, str], ...] = ()  # field name, and the file's heading for it


@dataclass(frozen=True, kw_only=True)
class Row:
    key: int  # unique in its table and never shown; unlike an id, it survives every edit
    notes: str = ""
    skip: str = ""  # a tick leaves the row out of planning
    skip_cause: str = ""  # set by an import: "cancelled", "hidden", "struck_out" or "misaligned"
    extra: tuple[tuple[str, str], ...] = ()  # heading and text of the columns that we only carry
    origin: Origin | None = None


@dataclass(frozen=True, kw_only=True)
class BookingRow(Row):
    id: str = ""
    name: str = ""
    phone: str = ""
    party: str = ""
    earliest: str = ""
    latest: str = ""
    pickup_address: str = ""
    pickup_lon: str = ""
    pickup_lat: str = ""
    dropoff_address: str = ""
    dropoff_lon: str = ""
    dropoff_lat: str = ""
    max_ride_min: str = ""
    direction: str = ""
    private: str = ""
    arrive_by: str = ""
    fare: str = ""
    linked_to: str = ""


@dataclass(frozen=True, kw_only=True)
class VehicleRow(Row):
    vehicle: str = ""
    driver: str = ""
    phone: str = ""
    seats: str = ""
    base_address: str = ""
    base_lon: str = ""
    base_lat: str = ""
    shift_start: str = ""
    shift_end: str = ""
    own_settings: tuple[tuple[str, str], ...] = ()  # a cost or carbon setting's name, and its text
