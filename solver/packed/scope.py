"""Separates what the search may change from what is settled before it starts."""

from dataclasses import dataclass, field

from solver.kernels.records import MAX_STOPS, MAX_TRIPS
from solver.plan import Trip
from solver.problem import Booking, Problem, Vehicle
from solver.scoring import Scorer
from solver.timetable import Breach, Rule


@dataclass
class Scope:
    settled: list[Trip] = field(default_factory=list)  # locked, and nothing can be added around
    anchored: list[Trip] = field(default_factory=list)  # locked, in cars that may take more
    tolerated: list[Breach] = field(default_factory=list)  # rules that anchored trips break
    cars: list[Vehicle] = field(default_factory=list)
    bookings: list[Booking] = field(default_factory=list)  # by direction, then by time


def find_scope(scorer: Scorer) -> Scope:
    problem, scope = scorer.problem, Scope()
    if not problem.fleet:
        scope.settled += problem.locked_trips
    for car in problem.fleet:
        trips = [trip for trip in problem.locked_trips if trip.vehicle == car.id]
        breaches = scorer.timetable(trips).breaches
        too_long = len(trips) > MAX_TRIPS or any(len(trip.pickups) > MAX_STOPS for trip in trips)
        blocked = any(breach.rule is Rule.NO_ROAD for breach in breaches)
        if car.id in problem.locked_vehicles or too_long or blocked:
            scope.settled += trips
        else:
            scope.cars.append(car)
            scope.anchored += trips
            scope.tolerated += breaches
    scope.bookings = _open_bookings(problem, scope)
    return scope


def _open_bookings(problem: Problem, scope: Scope) -> list[Booking]:
    no_fleet_seats = 0 if problem.fleet else problem.settings.service.seats
    seats = max((car.seats for car in scope.cars), default=no_fleet_seats)
    locked = {each for trip in problem.locked_trips for each in trip.pickups}
    closed = {each for trip in scope.settled for each in trip.pickups}
    for booking in problem.bookings:
        if booking.party > seats and booking.id not in locked:
            group = problem.linked_groups.get(booking.id, frozenset())
            closed |= {booking.id} if group & locked else {booking.id, *group}
    return sorted(
        (booking for booking in problem.bookings if booking.id not in closed),
        key=lambda booking: (booking.direction, booking.earliest_min, booking.latest_min),
    )
