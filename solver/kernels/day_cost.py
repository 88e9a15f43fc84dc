"""Times and prices a car's day as `solver.car_day` does."""

import math

from solver.kernels.jit import kernel
from solver.kernels.legs import empty_drive
from solver.kernels.records import TOLERANCE_MIN, Model, Record, Records
from solver.kernels.trip_cost import time_trip


@kernel
def time_day(model: Model, trips: Records, day: Record) -> float:
    """The day's cost, or infinity. Fills in the day's times and parts, but not `cost`."""
    rules, car = model.rules, model.cars[day.car]
    place, town, free_min = car.base, int(car.town), car.shift_start_min
    cost, driven_min = car.per_day, 0.0
    limit_min = car.max_driving_min + TOLERANCE_MIN
    for at in range(day.size):
        trip = trips[day.trips[at]]
        first = model.bookings[trip.pickups[0]]
        empty_cost, empty_min = empty_drive(model, car, place, town, first.pickup, first.direction)
        leave_min = max(free_min + (rules.turnaround_min if at else 0.0), first.set_out_after_min)
        trip_cost, end_min, span_min, due_min = time_trip(model, car, trip, leave_min + empty_min)
        driven_min += empty_min
        standing_min = model.scratch.board_min[0] - empty_min - free_min
        if at and standing_min >= rules.break_min - TOLERANCE_MIN:
            driven_min = 0.0 if driven_min <= limit_min else empty_min
        driven_min += span_min - 2 * trip.size * rules.service_min
        cost += empty_cost + trip_cost
        if cost == math.inf or driven_min > limit_min:
            return math.inf
        day.empty_cost[at], day.empty_min[at], day.due_min[at] = empty_cost, empty_min, due_min
        day.trip_cost[at], day.end_min[at], day.span_min[at] = trip_cost, end_min, span_min
        place = model.bookings[trip.dropoffs[trip.size - 1]].dropoff
        town, free_min = 1 - first.direction, end_min
    day.due_min[day.size] = car.shift_end_min
    if day.size == 0:
        day.empty_cost[0] = 0.0
        return 0.0
    home_cost, home_min = empty_drive(model, car, place, town, car.base, car.town)
    if free_min + home_min > car.shift_end_min + TOLERANCE_MIN or driven_min + home_min > limit_min:
        return math.inf
    day.empty_cost[day.size], day.empty_min[day.size] = home_cost, home_min
    _carry_dues_back(rules, day)
    return float(cost + home_cost)


@kernel
def _carry_dues_back(rules: Record, day: Record) -> None:
    for at in range(day.size - 1, -1, -1):
        pause_min = rules.turnaround_min if at + 1 < day.size else 0.0
        onward_min = day.span_min[at] + pause_min + day.empty_min[at + 1]
        day.due_min[at] = min(day.due_min[at], day.due_min[at + 1] - onward_min)


@kernel
def set_gap(model: Model, trips: Records, day: Record, before: int, after: int) -> None:
    """Describe the room between two of a day's trips; either position may be past its end."""
    gap, car, turnaround_min = model.gap, model.cars[day.car], model.rules.turnaround_min
    gap.from_place, gap.from_town, gap.free_min = car.base, car.town, car.shift_start_min
    gap.to_place, gap.to_town, gap.due_min = car.base, car.town, car.shift_end_min
    if before >= 0:
        trip = trips[day.trips[before]]
        gap.from_place = model.bookings[trip.dropoffs[trip.size - 1]].dropoff
        gap.from_town = 1 - model.bookings[trip.pickups[0]].direction
        gap.free_min = day.end_min[before] + turnaround_min
    if after < day.size:
        first = model.bookings[trips[day.trips[after]].pickups[0]]
        gap.to_place, gap.to_town = first.pickup, first.direction
        gap.due_min = day.due_min[after] - turnaround_min


@kernel
def position_in(day: Record, slot: int) -> int:
    at = 0
    while day.trips[at] != slot:
        at += 1
    return at


@kernel
def add_to_day(day: Record, slot: int, position: int) -> None:
    for at in range(day.size, position, -1):
        day.trips[at] = day.trips[at - 1]
    day.trips[position] = slot
    day.size += 1


@kernel
def drop_from_day(day: Record, slot: int) -> None:
    for at in range(position_in(day, slot), day.size - 1):
        day.trips[at] = day.trips[at + 1]
    day.size -= 1


@kernel
def copy_day(source: Record, target: Record) -> None:
    target.size, target.car, target.cost = source.size, source.car, source.cost
    for at in range(source.size):
        target.trips[at], target.trip_cost[at] = source.trips[at], source.trip_cost[at]
        target.end_min[at] = source.end_min[at]
    for at in range(source.size + 1):
        target.empty_cost[at], target.due_min[at] = source.empty_cost[at], source.due_min[at]
