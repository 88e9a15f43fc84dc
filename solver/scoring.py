"""Scores whole plans, and says why a booking is left out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solver.car_day import time_car_day
from solver.plan import Plan, Reason, Trip, Unserved
from solver.problem import Booking, Problem
from solver.schedule import time_trip
from solver.timetable import Breach, CarDay, Rule, TimedTrip, Timetable, Totals, add_up

_REASON_FOR_RULE = {
    Rule.SEATS: Reason.PARTY_TOO_LARGE,
    Rule.NO_ROAD: Reason.NO_ROAD,
    Rule.MAX_RIDE: Reason.RIDE_TOO_LONG,
    Rule.HOLD: Reason.WINDOW_PASSED,
    Rule.LATE: Reason.WINDOW_PASSED,
    Rule.ARRIVE_BY: Reason.CANNOT_ARRIVE_IN_TIME,
}


class Scorer:
    """Remembers the trips and car days that it has timed: the plans of a front share most."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._trips: dict[Trip, TimedTrip] = {}
        self._days: dict[tuple[Trip, ...], CarDay] = {}
        self._own_reasons: dict[str, Reason | None] = {}

    def timetable(self, trips: Sequence[Trip]) -> Timetable:
        """Any trips at all: broken rules are listed, not refused."""
        by_car: dict[str | None, list[Trip]] = {}
        for trip in trips:
            by_car.setdefault(trip.vehicle, []).append(trip)
        cars = [self.car_day(by_car[car.id]) for car in self.problem.fleet if car.id in by_car]
        driven = {each.trip: each for car in cars for each in car.trips}
        loose = [self.trip(trip) for trip in trips if trip not in driven]
        driven.update((each.trip, each) for each in loose)
        timed = tuple(driven[trip] for trip in trips)
        breaches = [breach for each in timed for breach in each.breaches]
        breaches += (breach for car in cars for breach in car.breaches)
        if self.problem.fleet:
            breaches += (Breach(Rule.NO_CAR, 0, each.trip.pickups[0]) for each in loose)
        breaches += self._plan_breaches(trips)
        totals = add_up([*(car.totals for car in cars), *(each.totals for each in loose)])
        return Timetable(timed, tuple(cars), totals, tuple(breaches))

    def trip(self, trip: Trip) -> TimedTrip:
        """A trip by itself, as if its car were already there."""
        if trip not in self._trips:
            self._trips[trip] = time_trip(self.problem, trip)
        return self._trips[trip]

    def car_day(self, trips: Sequence[Trip]) -> CarDay:
        """One or more trips of one car, in driving order."""
        key = tuple(trips)
        if key not in self._days:
            vehicle = self.problem.vehicle_by_id[key[0].vehicle or ""]
            self._days[key] = time_car_day(self.problem, vehicle, key)
        return self._days[key]

    def plan(self, trips: Sequence[Trip], left_out: Iterable[str] = ()) -> Plan:
        """Score these trips. Those in `left_out` are unserved by choice, not for lack of room."""
        totals = self.timetable(trips).totals
        served = {each for trip in trips for each in trip.pickups}
        by_choice = set(left_out)
        unserved = tuple(
            Unserved(each.id, Reason.LEFT_OUT if each.id in by_choice else self.reason(each))
            for each in self.problem.bookings
            if each.id not in served
        )
        return Plan(tuple(trips), unserved, *totals[:3])

    def riding_alone(self, trips: Sequence[Trip]) -> Totals:
        """The same passengers, each party in a car of its own that is already at the door."""
        return add_up(
            self.trip(Trip((each,), (each,), trip.vehicle)).totals
            for trip in trips
            for each in trip.pickups
        )

    def reason(self, booking: Booking) -> Reason:
        """Why the search left this booking out."""
        if own := self.own_reason(booking):
            return own
        linked = self.problem.linked_groups.get(booking.id, ())
        if any(self.own_reason(self.problem.booking_by_id[each]) for each in linked):
            return Reason.LINKED_UNSERVED
        return Reason.NO_CAR_FREE if self.problem.fleet else Reason.NO_TRIP_LEFT

    def own_reason(self, booking: Booking) -> Reason | None:
        """What stops this booking even alone, in the largest car."""
        if booking.id not in self._own_reasons:
            alone = Trip((booking.id,), (booking.id,))
            if self.problem.fleet:
                largest = max(self.problem.fleet, key=lambda car: car.seats)
                alone = replace(alone, vehicle=largest.id)
            broken = {breach.rule for breach in self.trip(alone).breaches}
            reasons = (reason for rule, reason in _REASON_FOR_RULE.items() if rule in broken)
            self._own_reasons[booking.id] = next(reasons, None)
        return self._own_reasons[booking.id]

    def _plan_breaches(self, trips: Sequence[Trip]) -> Iterator[Breach]:
        max_trips = self.problem.settings.service.max_trips
        if max_trips is not None and len(trips) > max_trips:
            yield Breach(Rule.MAX_TRIPS, len(trips) - max_trips)
        if groups := self.problem.linked_groups:
            served = {each for trip in trips for each in trip.pickups}
            for booking, group in groups.items():
                if booking in served and not group <= served:
                    yield Breach(Rule.LINKED, 0, booking)
