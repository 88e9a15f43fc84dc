"""A car that has finished its trips drives home, but the schedule has it wait where it ended."""

from solver.car_day import time_car_day
from solver.problem import Problem, Vehicle
from solver.timetable import EmptyLeg, TimedTrip


def surely_there_min(
    problem: Problem, vehicle: Vehicle, last: TimedTrip, new: TimedTrip, now_min: float
) -> float:
    """When a car that set off home after `last` can reach `new`, by turning back or going on."""
    home_min = _minutes(time_car_day(problem, vehicle, [last.trip]).empty_legs[-1])
    direct_min = _minutes(time_car_day(problem, vehicle, [last.trip, new.trip]).empty_legs[1])
    from_base_min = _minutes(time_car_day(problem, vehicle, [new.trip]).empty_legs[0])
    driven_min = min(max(now_min - last.end_min, 0.0), home_min)
    return now_min + min(driven_min + direct_min, home_min - driven_min + from_base_min)


def _minutes(leg: EmptyLeg) -> float:
    return leg.end_min - leg.start_min
