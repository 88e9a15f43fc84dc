"""Edits of a plan's trips. None checks a rule, and none can lose or double a booking."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from solver.plan import Trip
from solver.problem import Problem

Trips = tuple[Trip, ...]


def served(trips: Iterable[Trip]) -> set[str]:
    return {booking for trip in trips for booking in trip.pickups}


def trip_of(trips: Iterable[Trip], booking: str) -> Trip | None:
    return next((trip for trip in trips if booking in trip.pickups), None)


def alone(booking: str, vehicle: str | None = None) -> Trip:
    return Trip((booking,), (booking,), vehicle)


def without(trips: Iterable[Trip], bookings: Collection[str]) -> Trips:
    """Take these bookings out. A trip that is left empty goes too."""

    def others(order: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(each for each in order if each not in bookings)

    rest = (Trip(others(trip.pickups), others(trip.dropoffs), trip.vehicle) for trip in trips)
    return tuple(trip for trip in rest if trip.pickups)


def carry_over(problem: Problem, trips: Sequence[Trip]) -> Trips:
    """An older plan's trips, less the bookings and cars that the problem no longer has."""
    return tuple(
        trip if trip.vehicle in problem.vehicle_by_id else replace(trip, vehicle=None)
        for trip in without(trips, served(trips) - problem.booking_by_id.keys())
    )


def joined(trip: Trip, booking: str, pickup_at: int, dropoff_at: int) -> Trip:
    return Trip(
        _inserted(trip.pickups, booking, pickup_at),
        _inserted(trip.dropoffs, booking, dropoff_at),
        trip.vehicle,
    )


def reordered(trip: Trip, booking: str, position: int, *, pickup: bool) -> Trip:
    """Move a booking's pickup among the pickups, or its drop-off among the drop-offs."""
    if booking not in trip.pickups:
        raise ValueError("the booking is not in this trip")
    if pickup:
        return replace(trip, pickups=_inserted(trip.pickups, booking, position))
    return replace(trip, dropoffs=_inserted(trip.dropoffs, booking, position))


def swapped(trips: Sequence[Trip], old: Trip, new: Trip) -> Trips:
    """Put `new`, which has all of `old`'s bookings, in its place. Others give up the rest."""
    if not set(old.pickups) <= set(new.pickups):
        raise ValueError("a booking would be lost")
    at = trips.index(old)
    return (*without(trips[:at], new.pickups), new, *without(trips[at + 1 :], new.pickups))


def added(trips: Sequence[Trip], trip: Trip, position: int) -> Trips:
    """Make `trip` its car's trip number `position`, from 0. Other trips give up its bookings."""
    rest = without(trips, trip.pickups)
    own = [at for at, each in enumerate(rest) if each.vehicle == trip.vehicle]
    after_last = own[-1] + 1 if own else len(rest)
    at = own[position] if position < len(own) else after_last
    return (*rest[:at], trip, *rest[at:])


def _inserted(order: tuple[str, ...], booking: str, position: int) -> tuple[str, ...]:
    rest = [each for each in order if each != booking]
    rest.insert(max(position, 0), booking)
    return tuple(rest)


def by_car(trips: Trips) -> Iterator[Trips]:
    """Each car's trips together, and each trip that has no car by itself."""
    cars: dict[str | Trip, list[Trip]] = {}
    for trip in trips:
        cars.setdefault(trip.vehicle or trip, []).append(trip)
    return map(tuple, cars.values())
