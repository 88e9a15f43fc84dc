"""Times and prices a trip as `solver.schedule` does. Infinity stands for a broken rule.

Collecting and delivering are priced apart, each with an optional extra booking, so that all
the ways of adding a booking cost the sum of their positions and not the product.
"""

import math

from solver.kernels.jit import inline, kernel
from solver.kernels.legs import crossing, town_drive
from solver.kernels.records import NONE, TOLERANCE_MIN, Model, Record


@inline
def pickup_with(trip: Record, extra: int, extra_at: int, at: int) -> int:
    return extra if at == extra_at else int(trip.pickups[at - (at > extra_at)])


@inline
def dropoff_with(trip: Record, extra: int, extra_at: int, at: int) -> int:
    return extra if at == extra_at else int(trip.dropoffs[at - (at > extra_at)])


@kernel
def collect(
    model: Model, car: Record, trip: Record, extra: int, extra_at: int, ready_min: float
) -> tuple[float, float, float, float]:
    """The pickups' cost, when they end, their minutes without waiting, and the latest start.

    Leaves each boarding time in the scratch record.
    """
    scratch, size = model.scratch, trip.size + (extra != NONE)
    first = model.bookings[pickup_with(trip, extra, extra_at, 0)]
    start_min = clock_min = max(ready_min, first.opens_min)
    cost, waited_min, room_min, due_min = car.per_trip, 0.0, math.inf, math.inf
    aboard, place = 0, first.pickup
    for at in range(size):
        booking = model.bookings[pickup_with(trip, extra, extra_at, at)]
        if at:
            drive_cost, minutes = town_drive(model, car, place, booking.pickup, aboard)
            cost += drive_cost
            clock_min += minutes
        board_min = max(clock_min, booking.opens_min)
        if board_min > booking.deadline_min + TOLERANCE_MIN:
            return math.inf, 0.0, 0.0, 0.0
        waited_min += board_min - clock_min
        room_min = min(room_min, waited_min + max(booking.aim_min - board_min, 0.0))
        due_min = min(due_min, booking.deadline_min - (board_min - waited_min - start_min))
        late_rate = car.per_late_min * booking.party + car.per_late_window * booking.per_window_min
        cost += late_rate * max(board_min - booking.latest_min, 0.0)
        cost += car.per_passenger * booking.party * booking.pays_car_fare
        scratch.board_min[at], scratch.unhurried_min[at] = board_min, board_min - waited_min
        aboard, place = aboard + booking.party, booking.pickup
        clock_min = board_min + model.rules.service_min
    delay_min = min(waited_min, room_min)
    for at in range(size):
        scratch.board_min[at] = max(scratch.board_min[at], scratch.unhurried_min[at] + delay_min)
        party = model.bookings[pickup_with(trip, extra, extra_at, at)].party
        cost += car.per_ride_min * party * (clock_min - scratch.board_min[at])
    return cost, clock_min, clock_min - waited_min - start_min, due_min


@kernel
def deliver(
    model: Model, car: Record, trip: Record, extra: int, extra_at: int
) -> tuple[float, float]:
    """Cost and minutes from arriving at the first drop-off. Leaves each arrival in scratch."""
    aboard = trip.load + (model.bookings[extra].party if extra != NONE else 0)
    cost = clock_min = 0.0
    place = NONE
    for at in range(trip.size + (extra != NONE)):
        booking = model.bookings[dropoff_with(trip, extra, extra_at, at)]
        if at:
            drive_cost, minutes = town_drive(model, car, place, booking.dropoff, aboard)
            cost += drive_cost
            clock_min += minutes
        model.scratch.unhurried_min[at] = clock_min
        cost += car.per_ride_min * booking.party * clock_min
        aboard, place = aboard - booking.party, booking.dropoff
        clock_min += model.rules.service_min
    return cost, clock_min


@kernel
def time_trip(
    model: Model, car: Record, trip: Record, ready_min: float
) -> tuple[float, float, float, float]:
    """Cost, end, minutes without waiting, and the latest start. Seats are the caller's care."""
    cost, leave_min, collect_min, due_min = collect(model, car, trip, NONE, trip.size, ready_min)
    if cost == math.inf:
        return math.inf, 0.0, 0.0, 0.0
    bookings, scratch = model.bookings, model.scratch
    origin, target = (
        bookings[trip.pickups[trip.size - 1]].pickup,
        bookings[trip.dropoffs[0]].dropoff,
    )
    town = bookings[trip.pickups[0]].direction
    cross_cost, cross_min = crossing(model, car, origin, target, town, trip.load)
    deliver_cost, deliver_min = deliver(model, car, trip, NONE, trip.size)
    for at in range(trip.size):
        booking = bookings[trip.dropoffs[at]]
        arrival_min = leave_min + cross_min + scratch.unhurried_min[at] - TOLERANCE_MIN
        boarded_at = 0
        while trip.pickups[boarded_at] != trip.dropoffs[at]:
            boarded_at += 1
        ride_min = arrival_min - scratch.board_min[boarded_at]
        if ride_min > booking.max_ride_min or arrival_min > booking.arrive_by_min:
            return math.inf, 0.0, 0.0, 0.0
    cost += cross_cost + car.per_ride_min * trip.load * cross_min + deliver_cost
    onward_min = cross_min + deliver_min
    return cost, leave_min + onward_min, collect_min + onward_min, due_min


@inline
def lone_cost(model: Model, trip: Record) -> float:
    """The cost of a trip with a car of its own."""
    return time_trip(model, model.cars[0], trip, -math.inf)[0] if trip.size else 0.0
