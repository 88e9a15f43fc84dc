"""Chains one car's trips into its day: empty legs, turnaround, shift and breaks."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.plan import Trip
from solver.problem import Problem, Vehicle
from solver.schedule import TOLERANCE_MIN, Drive, price_drives, tariff_of, time_trip
from solver.timetable import Breach, CarDay, EmptyLeg, Rule, TimedTrip, Totals, add_up


class _EmptyRun(NamedTuple):
    places: tuple[int, ...]
    drives: list[Drive]
    minutes: float

    def leaving_at(self, start_min: float) -> EmptyLeg:
        km = sum(drive.km for drive in self.drives)
        return EmptyLeg(self.places, km, start_min, start_min + self.minutes)


class _Wheel:
    """Counts a driver's minutes at the wheel since the last break."""

    def __init__(self, problem: Problem) -> None:
        service = problem.settings.service
        self.limit_min = service.max_driving_min or math.inf
        self.break_min = service.break_min
        self.driven_min = self.longest_min = 0.0

    def drive(self, minutes: float) -> None:
        self.driven_min += minutes
        self.longest_min = max(self.longest_min, self.driven_min)

    def drive_and_stand(self, minutes: float, standing_min: float) -> bool:
        """Drive an empty leg and stand, in the better order. True if the break comes last."""
        if math.isinf(self.limit_min) or standing_min < self.break_min - TOLERANCE_MIN:
            self.drive(minutes)
            return False
        break_last = self.driven_min + minutes <= self.limit_min + TOLERANCE_MIN
        self.driven_min = 0.0
        if not break_last:
            self.drive(minutes)
        return break_last


def time_car_day(problem: Problem, vehicle: Vehicle, trips: Sequence[Trip]) -> CarDay:
    """Schedule a car's trips in the order given. Each must name this car."""
    if not trips:
        return CarDay(vehicle.id, (), (), Totals(), ())
    wheel = _Wheel(problem)
    home_town = problem.town_of(vehicle.base)
    place, town, free_min = vehicle.base, int(home_town), vehicle.shift_start_min
    timed: list[TimedTrip] = []
    legs: list[EmptyLeg] = []
    drives: list[Drive] = []
    for trip in trips:
        first = problem.booking_by_id[trip.pickups[0]]
        run = _empty_run(problem, place, town, first.pickup, first.direction)
        turnaround_min = problem.settings.service.turnaround_min if timed else 0.0
        may_leave_min = max(free_min + turnaround_min, first.hold.set_out_after_min)
        this = time_trip(problem, trip, may_leave_min + run.minutes)
        leave_min = this.start_min - run.minutes
        if not timed:
            wheel.drive(run.minutes)
        elif wheel.drive_and_stand(run.minutes, leave_min - free_min):
            leave_min -= wheel.break_min
        wheel.drive(this.driving_min)
        timed.append(this)
        legs.append(run.leaving_at(leave_min))
        drives += run.drives
        place, town, free_min = this.stops[-1].place, 1 - this.direction, this.end_min

    run = _empty_run(problem, place, town, vehicle.base, home_town)
    wheel.drive(run.minutes)
    legs.append(run.leaving_at(free_min))
    drives += run.drives

    overruns = (
        (Rule.SHIFT, legs[-1].end_min - vehicle.shift_end_min),
        (Rule.DRIVING_TIME, wheel.longest_min - wheel.limit_min),
    )
    breaches = [Breach(rule, by, None, vehicle.id) for rule, by in overruns if by > TOLERANCE_MIN]
    if any(drive.blocked for drive in drives):
        breaches.append(Breach(Rule.NO_ROAD, vehicle=vehicle.id))
    tariff = tariff_of(problem, vehicle)
    parts = [each.totals for each in timed]
    parts.append(price_drives(tariff, drives, [0] * len(drives)))
    parts.append(Totals(revenue=-tariff.costs.vehicle_fixed))
    return CarDay(vehicle.id, tuple(timed), tuple(legs), add_up(parts), tuple(breaches))


def _empty_run(problem: Problem, origin: int, town: int, target: int, to_town: int) -> _EmptyRun:
    gates = problem.gates_leaving(town) if town != to_town else ()
    places = (origin, *gates, target)
    drives = [
        Drive.along(problem.leg(start, end, freeway=at == 1), freeway=at == 1)
        for at, (start, end) in enumerate(pairwise(places))
    ]
    return _EmptyRun(places, drives, sum(drive.minutes for drive in drives))
