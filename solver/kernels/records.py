"""The search's data. A numpy record reaches a kernel as one pointer, and has named fields.

Bookings are numbered by direction and then by time. A cost is a weighted sum of the objectives,
less the part that is fixed once a booking is served: its fare at the day's rate.
"""

from typing import Any, NamedTuple

import numpy as np

# mypy cannot see a record's fields, so these only name what a kernel expects.
Record = Any
Records = Any
Array = Any

MAX_STOPS = 60  # bookings in one trip
MAX_TRIPS = 48  # in one car's day
NEIGHBOURS = 48
NONE = -1
BLOCKED = 1e9  # kilometres and minutes of an impassable leg; infinity would breed NaN
TOLERANCE_MIN = 0.9e-6  # just inside the scorer's, so that rounding never sets them at odds


def _record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


RULES = _record(
    has_fleet="?",
    has_gates="?",
    has_drag="?",  # whether fuel use depends on speed
    gates=("i8", 2),
    places="i8",
    max_trips="i8",
    service_min="f8",
    turnaround_min="f8",
    break_min="f8",
    city_min_per_km="f8",
    freeway_min_per_km="f8",
    detour_factor="f8",
    freeway_km="f8",  # the shorter way; 0 without gates
)

GIVEN = _record(key="i8", km="f8", minutes="f8")

BOOKING = _record(
    pickup="i4",
    dropoff="i4",
    party="i4",
    direction="i1",
    private="?",
    locked="?",
    pays_car_fare="?",
    opens_min="f8",
    latest_min="f8",
    aim_min="f8",  # setting out late never moves boarding past this
    deadline_min="f8",
    max_ride_min="f8",
    arrive_by_min="f8",
    per_window_min="f8",
    set_out_after_min="f8",
    direct_km="f8",  # of a trip for this booking alone; set only with a fleet
    direct_min="f8",
    next_linked="i4",  # linked bookings form a ring
    band_start="i4",  # the range of bookings near enough in time to share a trip with this one
    band_end="i4",
)

# A car's limits, and what each unit costs in it under one weighting of the objectives.
CAR = _record(
    seats="i4",
    base="i4",
    town="i4",
    shift_start_min="f8",
    shift_end_min="f8",
    max_driving_min="f8",
    per_km="f8",
    per_freeway_km="f8",
    per_passenger_km="f8",
    per_drag="f8",  # kilometres times speed squared
    per_ride_min="f8",
    per_late_min="f8",
    per_late_window="f8",
    per_passenger="f8",  # where this car's fare differs from the day's
    per_trip="f8",
    per_day="f8",
)

TRIP = _record(
    size="i4",
    load="i4",
    car="i4",
    slot="i4",  # in a saved copy: the trip that it is a copy of
    saved_in="i8",  # the last move that saved it
    cost="f8",
    pickups=("i4", MAX_STOPS),
    dropoffs=("i4", MAX_STOPS),
)

DAY = _record(
    size="i4",
    car="i4",
    saved_in="i8",
    cost="f8",
    trips=("i4", MAX_TRIPS),
    trip_cost=("f8", MAX_TRIPS),
    end_min=("f8", MAX_TRIPS),
    span_min=("f8", MAX_TRIPS),  # were there no waiting
    # These have one more entry, for the way home.
    empty_cost=("f8", MAX_TRIPS + 1),
    empty_min=("f8", MAX_TRIPS + 1),
    due_min=("f8", MAX_TRIPS + 1),  # arriving later would break a rule further on
)

# Where a car is before a trip and must be after it. Without a fleet only `open` counts.
GAP = _record(
    open="?",
    from_place="i4",
    from_town="i4",
    to_place="i4",
    to_town="i4",
    free_min="f8",
    due_min="f8",
)

_POSITIONS = MAX_STOPS + 1
SCRATCH = _record(
    board_min=("f8", _POSITIONS),
    unhurried_min=("f8", _POSITIONS),
    pickup_detour=("f8", _POSITIONS),
    dropoff_detour=("f8", _POSITIONS),
    dropoff_cost=("f8", _POSITIONS),
    dropoff_span_min=("f8", _POSITIONS),
    offer_cost=("f8", _POSITIONS**2),
    offer_pickup_at=("i4", _POSITIONS**2),
    offer_dropoff_at=("i4", _POSITIONS**2),
)

RIDER = _record(trip="i4", pending_in="i8", penalty="f8")

LEDGER = _record(
    cost="f8",
    trips="i8",
    missing="i8",  # passengers
    random="u8",
    move="i8",
    saved_trips="i8",
    saved_days="i8",
    pending="i8",
    credit="f8",  # the penalties of pending bookings that were unserved before this move
    cost_before="f8",
)

# A plan at rest: a row for each booking, so that plans mix row by row. Ranks only order.
LAYOUT = _record(
    trip="i4",  # any number below twice the bookings, or NONE
    car="i4",
    pickup_rank="i2",
    dropoff_rank="i2",
    trip_rank="i2",
)


class Model(NamedTuple):
    """A problem under one weighting. Each thread needs its own `cars`, `gap` and `scratch`."""

    rules: Record
    bookings: Records
    cars: Records  # without a fleet, the one kind of car
    table: Array  # origin, target -> km, minutes (negative: by speed); empty on a large day
    points: Array  # each place on the unit sphere
    given: Records
    gap: Record
    scratch: Record


class State(NamedTuple):
    """A plan being worked on. The upper halves of `trips` and `days` hold copies, for undoing."""

    ledger: Record
    trips: Records
    days: Records
    riders: Records
    with_room: Array  # a bit for each booking that is picked up first in a trip with a free seat
    pending: Array  # the bookings that this move has taken out
