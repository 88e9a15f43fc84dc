"""What each row says, as typed values. A row is read once, and the reading is remembered."""

from dataclasses import dataclass
from functools import lru_cache

from carpool_gui.day.cell_reader import CellReader, Site
from carpool_gui.day.columns import BOOKING_COLUMNS, FLEET_COLUMNS, OWN_SETTING_COLUMNS, Column
from carpool_gui.day.distances import base_name, dropoff_name, pickup_name
from carpool_gui.day.flags import Flag, Severity
from carpool_gui.day.parsing.cells import CellKind
from carpool_gui.day.parsing.times import after_midnight
from carpool_gui.day.rows import BookingRow, VehicleRow
from carpool_gui.display import DAY_MIN, clock
from carpool_gui.i18n import current_language, tr, tr_later
from solver.problem import Direction

# A second time that is the earlier one is on the next day, unless that makes these too long.
_LONGEST_JOURNEY_MIN = 12 * 60
_LONGEST_SHIFT_MIN = 18 * 60

_SKIP_CAUSES = {
    "cancelled": tr_later("Skipped, because it looks cancelled."),
    "hidden": tr_later("Skipped, because the row is hidden in the file."),
    "misaligned": tr_later("Skipped, because its cells do not line up with the headings."),
    "struck_out": tr_later("Skipped, because the row is struck out in the file."),
}


@dataclass(frozen=True, slots=True, eq=False)
class BookingValues:
    """None stands for an empty cell. The values hold only if there are no flags."""

    row: BookingRow
    id: str
    sites: tuple[Site, Site]  # the pickup and the drop-off
    earliest_min: float | None
    latest_min: float | None
    arrive_by_min: float | None
    party: int
    max_ride_min: float | None
    direction: Direction | None
    private: bool
    fare: float | None
    linked_to: str
    flags: tuple[Flag, ...]  # each leaves the row out


@dataclass(frozen=True, slots=True, eq=False)
class VehicleValues:
    """None stands for an empty cell. The values hold only if there are no flags."""

    row: VehicleRow
    id: str
    sites: tuple[Site]  # the base
    seats: int | None
    shift_start_min: float | None
    shift_end_min: float | None
    own_settings: tuple[tuple[str, float | bool], ...]
    flags: tuple[Flag, ...]  # each leaves the row out


Values = BookingValues | VehicleValues


def read_booking(row: BookingRow) -> BookingValues | None:
    """None for a row with nothing in it."""
    return _read_booking(row, current_language())


def read_vehicle(row: VehicleRow) -> VehicleValues | None:
    """None for a row with nothing in it."""
    return _read_vehicle(row, current_language())


@lru_cache(maxsize=1 << 16)
def _read_booking(row: BookingRow, _language_of_flags: str) -> BookingValues | None:
    cells = CellReader(row)
    if _is_blank(cells, BOOKING_COLUMNS):
        return None
    if not (name := cells.text("id")):
        cells.refuse("id", tr("The booking needs an id."))
    sites = cells.site("pickup", pickup_name(name)), cells.site("dropoff", dropoff_name(name))
    earliest_min, latest_min, arrive_by_min = _booking_times(cells)
    return BookingValues(
        row,
        name,
        sites,
        earliest_min,
        latest_min,
        arrive_by_min,
        party=cells.people("party") or 1,
        max_ride_min=_max_ride_min(cells),
        direction=cells.direction("direction"),
        private=bool(cells.tick("private")),
        fare=cells.amount("fare"),
        linked_to=cells.text("linked_to"),
        flags=_flags(cells),
    )


@lru_cache(maxsize=1 << 12)
def _read_vehicle(row: VehicleRow, _language_of_flags: str) -> VehicleValues | None:
    cells = CellReader(row)
    if _is_blank(cells, FLEET_COLUMNS):
        return None
    if not (name := cells.text("vehicle")):
        cells.refuse("vehicle", tr("The car needs a plate or a name."))
    base = cells.site("base", base_name(name))
    seats = cells.people("seats")
    start_min, end_min = _shift(cells)
    own = _own_settings(cells)
    return VehicleValues(row, name, (base,), seats, start_min, end_min, own, _flags(cells))


def _is_blank(cells: CellReader, columns: tuple[Column, ...]) -> bool:
    return not any(cells.text(column.field) for column in columns) and not cells.row.extra


def _flags(cells: CellReader) -> tuple[Flag, ...]:
    """What else is wrong with a skipped row does not matter."""
    if cells.tick("skip"):
        cause = tr(_SKIP_CAUSES.get(cells.row.skip_cause, tr_later("Skipped.")))
        return (Flag.on(cells.row, "skip", Severity.SKIPPED, cause),)
    return tuple(cells.flags)


def _booking_times(cells: CellReader) -> tuple[float | None, float | None, float | None]:
    fields = ("earliest", "latest", "arrive_by")
    if not any(map(cells.text, fields)):
        cells.refuse("earliest", tr("The booking needs a pickup time or an arrive-by time."))
    earliest, latest, arrive_by = map(cells.time, fields)
    if earliest is not None and latest is not None:
        latest = after_midnight(earliest, latest)
        if latest < earliest:
            cause = tr("The latest pickup, {latest}, is before the earliest, {earliest}.")
            cells.refuse("latest", cause.format(latest=clock(latest), earliest=clock(earliest)))
    pickup = latest if earliest is None else earliest
    if pickup is not None and arrive_by is not None:
        arrive_by = after_midnight(pickup, arrive_by, _LONGEST_JOURNEY_MIN)
        if arrive_by < pickup:
            cause = tr("The arrival, {arrival}, is before the pickup, {pickup}.")
            cells.refuse("arrive_by", cause.format(arrival=clock(arrive_by), pickup=clock(pickup)))
    return earliest, latest, arrive_by


def _max_ride_min(cells: CellReader) -> float | None:
    minutes = cells.amount("max_ride_min")
    if minutes == 0:
        cells.refuse("max_ride_min", tr("No ride takes 0 minutes. Leave it empty for no limit."))
    return minutes


def _shift(cells: CellReader) -> tuple[float | None, float | None]:
    start, end = cells.time("shift_start"), cells.time("shift_end")
    if start is not None and end is not None:
        end = start + DAY_MIN if end == start else after_midnight(start, end, _LONGEST_SHIFT_MIN)
        if end < start:
            cause = tr("The shift ends at {end}, before it starts at {start}.")
            cells.refuse("shift_end", cause.format(end=clock(end), start=clock(start)))
    return start, end


def _own_settings(cells: CellReader) -> tuple[tuple[str, float | bool], ...]:
    read = {CellKind.TICK: cells.tick, CellKind.NUMBER: cells.amount}
    return tuple(
        (column.field, value)
        for column in OWN_SETTING_COLUMNS
        if (value := read[column.kind](column.field)) is not None
    )
