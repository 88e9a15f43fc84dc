"""Moves that the dispatcher orders. Each is made in the way that breaks the rules least."""

from collections.abc import Iterable
from dataclasses import replace

from solver.dispatch import edits
from solver.dispatch.edits import Trips
from solver.dispatch.rules import breaches_of, gravity, scored
from solver.plan import Trip
from solver.scoring import Scorer

# In a larger vehicle, only this many of the best pickup positions try every drop-off position.
_PICKUP_POSITIONS = 4


def into_trip(
    scorer: Scorer,
    trips: Trips,
    booking: str,
    target: Trip,
    *,
    pickup_at: int | None = None,
    dropoff_at: int | None = None,
) -> Trips:
    """Put a booking into another trip. A position that is not given is chosen."""
    if booking in target.pickups:
        return trips
    rest = edits.without(trips, {booking})
    driven = tuple(each for each in rest if each.vehicle == target.vehicle)
    around = driven if target.vehicle else (target,)
    anywhere = range(len(target.pickups) + 1)

    def rank(trip: Trip) -> tuple[float, float]:
        return _rank(scorer, edits.swapped(around, target, trip))

    pickups = sorted(
        anywhere if pickup_at is None else [pickup_at],
        key=lambda at: rank(edits.joined(target, booking, at, anywhere[-1])),
    )
    ways = (
        edits.joined(target, booking, first, second)
        for first in pickups[:_PICKUP_POSITIONS]
        for second in (anywhere if dropoff_at is None else [dropoff_at])
    )
    return edits.swapped(rest, target, min(ways, key=rank))


def onto_car(scorer: Scorer, trips: Trips, trip: Trip, vehicle: str | None) -> Trips:
    """Give a car this trip, which may be one of the plan's or a new one."""
    moved = replace(trip, vehicle=vehicle)
    if moved in trips:
        return trips
    rest = edits.without(trips, trip.pickups)
    if vehicle is None:
        return (*rest, moved)
    own = tuple(each for each in rest if each.vehicle == vehicle)
    position = min(range(len(own) + 1), key=lambda at: _rank(scorer, edits.added(own, moved, at)))
    return edits.added(rest, moved, position)


def impose(scorer: Scorer, trips: Trips, kept: Iterable[Trip]) -> Trips:
    """Make sure that the plan has these trips, exactly."""
    for trip in kept:
        trips = onto_car(scorer, trips, trip, trip.vehicle)
    return trips


def _rank(scorer: Scorer, driven: Trips) -> tuple[float, float]:
    part = scored(scorer, driven)
    return gravity(breaches_of(part)), part.totals.net_cost
