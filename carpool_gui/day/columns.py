"""The columns of the bookings and fleet tables. Pass a label or tooltip through `tr` to show it."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

from carpool_gui.day.parsing.cells import CellKind
from carpool_gui.day.rows import Row, VehicleRow
from carpool_gui.day.setting_labels import SETTING_LABELS, Group
from carpool_gui.i18n import tr_later

AnyRow = TypeVar("AnyRow", bound=Row)


@dataclass(frozen=True)
class Column:
    field: str  # of the row; or, in OWN_SETTING_COLUMNS, the setting's name
    label: str
    kind: CellKind = CellKind.TEXT
    tooltip: str = ""


_PHONE = Column("phone", tr_later("Phone"))
_NOTES = Column("notes", tr_later("Notes"), tooltip=tr_later("Printed on the route sheet."))
_SKIP = Column(
    "skip", tr_later("Skip"), CellKind.TICK, tr_later("Keep the row, but leave it out of planning.")
)
_DEGREES = tr_later("In degrees, WGS-84, as a GPS gives them.")

BOOKING_COLUMNS = (
    Column("id", tr_later("Booking"), tooltip=tr_later("Each booking needs an id of its own.")),
    Column("name", tr_later("Name")),
    _PHONE,
    Column("party", tr_later("Party"), CellKind.COUNT, tr_later("How many travel. Empty means 1.")),
    Column(
        "earliest",
        tr_later("Earliest pickup"),
        CellKind.TIME,
        tr_later("Such as 08:15. After midnight, 00:10+1."),
    ),
    Column(
        "latest",
        tr_later("Latest pickup"),
        CellKind.TIME,
        tr_later("If empty, the pickup window has the width given in Settings."),
    ),
    Column("pickup_address", tr_later("Pickup address")),
    Column("pickup_lon", tr_later("Pickup longitude"), CellKind.DEGREES, _DEGREES),
    Column("pickup_lat", tr_later("Pickup latitude"), CellKind.DEGREES, _DEGREES),
    Column("dropoff_address", tr_later("Drop-off address")),
    Column("dropoff_lon", tr_later("Drop-off longitude"), CellKind.DEGREES, _DEGREES),
    Column("dropoff_lat", tr_later("Drop-off latitude"), CellKind.DEGREES, _DEGREES),
    Column(
        "max_ride_min",
        tr_later("Longest ride (min)"),
        CellKind.MINUTES,
        tr_later("From boarding to arrival. Empty means no limit."),
    ),
    Column(
        "direction",
        tr_later("Direction"),
        CellKind.DIRECTION,
        tr_later("Out runs from the freeway entrance to the exit. Empty takes the shorter way."),
    ),
    Column("private", tr_later("Private"), CellKind.TICK, tr_later("Shares the car with nobody.")),
    Column(
        "arrive_by",
        tr_later("Arrive by"),
        CellKind.TIME,
        tr_later("The latest arrival, as for a flight. The pickup times may then be empty."),
    ),
    Column(
        "fare",
        tr_later("Own fare"),
        CellKind.MONEY,
        tr_later("For each passenger. Empty means the fare in Settings."),
    ),
    Column(
        "linked_to",
        tr_later("Linked to"),
        tooltip=tr_later("The id of the other half of a return journey: both go, or neither."),
    ),
    _NOTES,
    _SKIP,
)

FLEET_COLUMNS = (
    Column("vehicle", tr_later("Car"), tooltip=tr_later("Its plate, or any name of its own.")),
    Column("driver", tr_later("Driver")),
    _PHONE,
    Column(
        "seats",
        tr_later("Seats"),
        CellKind.COUNT,
        tr_later("The driver is not counted. Empty means the seats in Settings."),
    ),
    Column(
        "base_address",
        tr_later("Base address"),
        tooltip=tr_later("Where the car starts and ends its day."),
    ),
    Column("base_lon", tr_later("Base longitude"), CellKind.DEGREES, _DEGREES),
    Column("base_lat", tr_later("Base latitude"), CellKind.DEGREES, _DEGREES),
    Column(
        "shift_start",
        tr_later("Shift start"),
        CellKind.TIME,
        tr_later("The car leaves its base no earlier. Empty means any time."),
    ),
    Column(
        "shift_end",
        tr_later("Shift end"),
        CellKind.TIME,
        tr_later("The car is back at its base by then. A shift may run past midnight."),
    ),
    _NOTES,
    _SKIP,
)

# A car's own cost and carbon settings. The cells are always by the kilometre.
OWN_SETTING_COLUMNS = tuple(
    Column(
        each.name, each.label, CellKind.TICK if each.type is bool else CellKind.NUMBER, each.tooltip
    )
    for each in SETTING_LABELS
    if each.group in (Group.COSTS, Group.CARBON)
)
_OWN_SETTINGS = frozenset(column.field for column in OWN_SETTING_COLUMNS)


def cell(row: Row, field: str) -> str:
    if isinstance(row, VehicleRow) and field in _OWN_SETTINGS:
        return dict(row.own_settings).get(field, "")
    text: str = getattr(row, field)
    return text


def with_cell(row: AnyRow, field: str, text: str) -> AnyRow:
    changes: dict[str, Any] = {field: text}
    if isinstance(row, VehicleRow) and field in _OWN_SETTINGS:
        own = dict(row.own_settings) | changes
        changes = {"own_settings": tuple((name, each) for name, each in own.items() if each)}
    elif field == "skip" and not text:
        changes["skip_cause"] = ""
    return replace(row, **changes)


def column_of(row: Row, field: str) -> Column | None:
    is_car = isinstance(row, VehicleRow)
    columns = FLEET_COLUMNS + OWN_SETTING_COLUMNS if is_car else BOOKING_COLUMNS
    return next((column for column in columns if column.field == field), None)
