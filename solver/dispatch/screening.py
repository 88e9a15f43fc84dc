"""Rules out places for a booking, and bounds the cost of the rest, without scoring them.

Every time here is the earliest possible and every cost the least possible, whatever the
distances, so screening never hides a place that scoring would have chosen.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.dispatch.holds import opens_min
from solver.problem import Booking, Problem, Vehicle
from solver.schedule import TOLERANCE_MIN, Drive, tariff_of
from solver.settings import Costs
from solver.timetable import TimedTrip


class Gap(NamedTuple):
    """Where a trip lies in a car's day. Without a fleet there is no car, and nothing around it."""

    vehicle: Vehicle | None = None
    previous: TimedTrip | None = None
    following: TimedTrip | None = None
    strict: bool = True  # False where a rule is broken already, so that no limit can be trusted


class Boarding(NamedTuple):
    """The pickups of a trip."""

    order: Sequence[Booking]
    offsets_min: list[float]  # of each pickup from the first, if the car never waits
    last_min: float  # when the last boarding begins
    cost: float


class _Spot(NamedTuple):
    place: int
    town: int


class Screen:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._service = problem.settings.service
        self._drives: dict[tuple[int, int, bool], Drive] = {}
        self._bases = {car.id: _Spot(car.base, problem.town_of(car.base)) for car in problem.fleet}

    def boarding(self, gap: Gap, order: Sequence[Booking]) -> Boarding | None:
        """None if someone would be picked up too late."""
        costs = tariff_of(self._problem, gap.vehicle).costs
        clock_min, cost = self._arrival(gap, order[0], costs)
        offsets_min, times_min = [0.0], []
        for at, booking in enumerate(order):
            if at:
                drive = self._drive(order[at - 1].pickup, booking.pickup)
                offsets_min.append(offsets_min[-1] + self._service.service_min + drive.minutes)
                clock_min += self._service.service_min + drive.minutes
                cost += _money(costs, drive)
            clock_min = max(clock_min, opens_min(booking))
            if gap.strict and self._too_late(booking, clock_min):
                return None
            times_min.append(clock_min)
        for booking, offset_min, time_min in zip(order, offsets_min, times_min, strict=True):
            # Up to the time that avoids all waiting, a passenger is either late or waits aboard.
            unhurried_min = clock_min - (offsets_min[-1] - offset_min)
            lost_min = max(unhurried_min - max(time_min, booking.latest_min), 0.0)
            cost += booking.party * lost_min * min(costs.in_vehicle_per_min, costs.waiting_per_min)
            cost += _lateness(costs, booking, time_min)
        return Boarding(order, offsets_min, clock_min, cost)

    def least_cost(self, gap: Gap, boarding: Boarding, leaving: Sequence[Booking]) -> float:
        """Of the trip and its empty legs, carbon apart. Infinite if a rule must break."""
        costs = tariff_of(self._problem, gap.vehicle).costs
        direction = boarding.order[0].direction
        gates = self._problem.gates_leaving(direction)
        since_min, cost = self._way(costs, (boarding.order[-1].pickup, *gates, leaving[0].dropoff))
        cost += boarding.cost + costs.trip_fixed
        for at, booking in enumerate(leaving):
            since_min += self._service.service_min
            if at:
                drive = self._drive(leaving[at - 1].dropoff, booking.dropoff)
                since_min += drive.minutes
                cost += _money(costs, drive)
            boarded_at = next(i for i, each in enumerate(boarding.order) if each is booking)
            ride_min = boarding.offsets_min[-1] - boarding.offsets_min[boarded_at] + since_min
            if gap.strict and self._too_slow(booking, ride_min, boarding.last_min + since_min):
                return math.inf
            cost += booking.party * costs.in_vehicle_per_min * ride_min
        end_min = boarding.last_min + since_min + self._service.service_min
        return cost + self._onward(gap, _Spot(leaving[-1].dropoff, 1 - direction), end_min, costs)

    def empty_cost(self, gap: Gap, trip: TimedTrip | None) -> float:
        """What the car's empty legs in this gap cost now, around this trip or with none."""
        if gap.vehicle is None or not (trip or gap.previous or gap.following):
            return 0.0
        costs = tariff_of(self._problem, gap.vehicle).costs
        start, end = self._from(gap.vehicle, gap.previous), self._to(gap.vehicle, gap.following)
        if trip is None:
            return self._empty(costs, start, end)[1]
        there = self._empty(costs, start, self._to(gap.vehicle, trip))
        return there[1] + self._empty(costs, self._from(gap.vehicle, trip), end)[1]

    def avoidable_cost(self, vehicle: Vehicle, trip: TimedTrip) -> float:
        """The most that this trip could save by setting out at another time."""
        costs = tariff_of(self._problem, vehicle).costs
        cost, aboard = 0.0, 0
        for stop, ride in zip(trip.stops, trip.rides, strict=False):
            booking = self._problem.booking_by_id[ride.booking]
            cost += aboard * costs.in_vehicle_per_min * (stop.time_min - stop.arrival_min)
            cost += _lateness(costs, booking, ride.pickup_min)
            aboard = stop.aboard
        return cost

    def _arrival(self, gap: Gap, first: Booking, costs: Costs) -> tuple[float, float]:
        if gap.vehicle is None:
            return -math.inf, 0.0
        free_min = gap.vehicle.shift_start_min
        if gap.previous:
            free_min = gap.previous.end_min + self._service.turnaround_min
        start = self._from(gap.vehicle, gap.previous)
        minutes, cost = self._empty(costs, start, _Spot(first.pickup, first.direction))
        return max(free_min, first.hold.set_out_after_min) + minutes, cost

    def _onward(self, gap: Gap, spot: _Spot, end_min: float, costs: Costs) -> float:
        if gap.vehicle is None:
            return 0.0
        minutes, cost = self._empty(costs, spot, self._to(gap.vehicle, gap.following))
        if gap.following is None:
            over_min = end_min + minutes - gap.vehicle.shift_end_min
            return math.inf if gap.strict and over_min > 2 * TOLERANCE_MIN else cost
        waiting = self._problem.booking_by_id[gap.following.trip.pickups[0]]
        there_min = end_min + self._service.turnaround_min + minutes
        if gap.strict and self._too_late(waiting, there_min):
            return math.inf
        return cost + _lateness(costs, waiting, there_min)

    def _too_late(self, booking: Booking, pickup_min: float) -> bool:
        last_min = min(booking.latest_min + self._service.max_late_min, booking.hold.not_after_min)
        return pickup_min > last_min + 2 * TOLERANCE_MIN

    def _too_slow(self, booking: Booking, ride_min: float, dropoff_min: float) -> bool:
        over_min = ride_min - booking.max_ride_min if self._service.enforce_max_ride else 0.0
        return max(over_min, dropoff_min - booking.arrive_by_min) > 2 * TOLERANCE_MIN

    def _from(self, vehicle: Vehicle, trip: TimedTrip | None) -> _Spot:
        return _Spot(trip.stops[-1].place, 1 - trip.direction) if trip else self._bases[vehicle.id]

    def _to(self, vehicle: Vehicle, trip: TimedTrip | None) -> _Spot:
        return _Spot(trip.stops[0].place, trip.direction) if trip else self._bases[vehicle.id]

    def _empty(self, costs: Costs, start: _Spot, end: _Spot) -> tuple[float, float]:
        gates = self._problem.gates_leaving(start.town) if start.town != end.town else ()
        if gates:
            return self._way(costs, (start.place, *gates, end.place))
        drive = self._drive(start.place, end.place)
        return drive.minutes, _money(costs, drive)

    def _way(self, costs: Costs, places: tuple[int, ...]) -> tuple[float, float]:
        """The minutes and money of a crossing, whose middle leg is the freeway."""
        minutes = money = 0.0
        for at, (origin, target) in enumerate(pairwise(places)):
            drive = self._drive(origin, target, at == len(places) // 2 - 1)
            minutes += drive.minutes
            money += _money(costs, drive)
        return minutes, money

    def _drive(self, origin: int, target: int, freeway: bool = False) -> Drive:
        key = origin, target, freeway
        if key not in self._drives:
            leg = self._problem.leg(origin, target, freeway=freeway)
            self._drives[key] = Drive.along(leg, freeway=freeway)
        return self._drives[key]


def _money(costs: Costs, drive: Drive) -> float:
    tolled = drive.freeway or not costs.toll_on_freeway_only
    return drive.km * (costs.fuel_per_km + (costs.toll_per_km if tolled else 0.0))


def _lateness(costs: Costs, booking: Booking, pickup_min: float) -> float:
    if pickup_min <= booking.latest_min:
        return 0.0
    penalty = costs.late_penalty / max(booking.latest_min - booking.earliest_min, 1.0)
    return (pickup_min - booking.latest_min) * (booking.party * costs.waiting_per_min + penalty)
