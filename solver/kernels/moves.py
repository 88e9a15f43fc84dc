"""Changes a plan one move at a time, keeping the books and what is needed to undo the move."""

import math

import numpy as np

from solver.kernels.day_cost import add_to_day, copy_day, drop_from_day, time_day
from solver.kernels.jit import inline, kernel
from solver.kernels.records import NONE, Model, Record, State
from solver.kernels.stops import add_stops, copy_trip, drop_stops
from solver.kernels.trip_cost import lone_cost


@inline
def begin_move(state: State) -> None:
    ledger = state.ledger
    ledger.move += 1
    ledger.saved_trips = ledger.saved_days = ledger.pending = 0
    ledger.cost_before, ledger.credit = ledger.cost, 0.0


@inline
def saved_trip(state: State, number: int) -> Record:
    return state.trips[len(state.riders) + number]


@inline
def saved_day(model: Model, state: State, number: int) -> Record:
    return state.days[len(model.cars) + number]


@inline
def save_trip(state: State, slot: int) -> None:
    trip, ledger = state.trips[slot], state.ledger
    if trip.saved_in != ledger.move:
        copy = saved_trip(state, ledger.saved_trips)
        copy_trip(trip, copy)
        copy.slot, trip.saved_in = slot, ledger.move
        ledger.saved_trips += 1


@inline
def save_day(model: Model, state: State, car: int) -> None:
    day, ledger = state.days[car], state.ledger
    if model.rules.has_fleet and day.saved_in != ledger.move:
        copy_day(day, saved_day(model, state, ledger.saved_days))
        day.saved_in = ledger.move
        ledger.saved_days += 1


@inline
def unlist(state: State, trip: Record) -> None:
    """Take a trip off the books before it changes; `enlist` puts it back."""
    if trip.size:
        first = trip.pickups[0]
        state.with_room[first >> 6] &= ~(np.uint64(1) << np.uint64(first & 63))
        state.ledger.trips -= 1
        state.ledger.missing += trip.load


@inline
def enlist(model: Model, state: State, trip: Record) -> None:
    if trip.size:
        first = trip.pickups[0]
        if trip.load < model.cars[trip.car].seats:
            state.with_room[first >> 6] |= np.uint64(1) << np.uint64(first & 63)
        state.ledger.trips += 1
        state.ledger.missing -= trip.load


@inline
def make_pending(state: State, booking: int) -> None:
    """Queue a booking for insertion, once a move."""
    rider, ledger = state.riders[booking], state.ledger
    if rider.pending_in != ledger.move:
        rider.pending_in = ledger.move
        state.pending[ledger.pending] = booking
        ledger.pending += 1
        if rider.trip == NONE:
            ledger.credit += rider.penalty


@kernel
def take_out(model: Model, state: State, booking: int) -> None:
    """Remove a booking from its trip. The costs are stale until `reprice_changes`."""
    make_pending(state, booking)
    slot = state.riders[booking].trip
    trip = state.trips[slot]
    save_trip(state, slot)
    save_day(model, state, trip.car)
    unlist(state, trip)
    drop_stops(trip, booking, model.bookings[booking].party)
    enlist(model, state, trip)
    state.riders[booking].trip = NONE
    if model.rules.has_fleet and trip.size == 0:
        drop_from_day(state.days[trip.car], slot)


@kernel
def open_trip(model: Model, state: State, slot: int, car: int, position: int) -> None:
    """Give an empty slot to a car, for `put_in` to fill at once."""
    save_trip(state, slot)
    save_day(model, state, car)
    state.trips[slot].car = car
    if model.rules.has_fleet:
        add_to_day(state.days[car], slot, position)


@kernel
def put_in(
    model: Model, state: State, booking: int, slot: int, pickup_at: int, dropoff_at: int
) -> bool:
    """Add a booking and price the change. False if it breaks a rule: then undo the move."""
    trip = state.trips[slot]
    save_trip(state, slot)
    save_day(model, state, trip.car)
    unlist(state, trip)
    add_stops(trip, booking, model.bookings[booking].party, pickup_at, dropoff_at)
    enlist(model, state, trip)
    state.riders[booking].trip = slot
    if model.rules.has_fleet:
        return reprice_day(model, state, trip.car)
    return reprice_trip(model, state, slot)


@inline
def reprice_trip(model: Model, state: State, slot: int) -> bool:
    trip = state.trips[slot]
    cost = lone_cost(model, trip)
    state.ledger.cost += cost - trip.cost
    trip.cost = cost
    return cost < math.inf


@inline
def reprice_day(model: Model, state: State, car: int) -> bool:
    day = state.days[car]
    cost = time_day(model, state.trips, day)
    state.ledger.cost += cost - day.cost
    day.cost = cost
    return cost < math.inf


@kernel
def reprice_changes(model: Model, state: State) -> bool:
    """Price all that this move has touched. Even a removal can break a rule."""
    if model.rules.has_fleet:
        for number in range(state.ledger.saved_days):
            if not reprice_day(model, state, saved_day(model, state, number).car):
                return False
        return True
    for number in range(state.ledger.saved_trips):
        if not reprice_trip(model, state, saved_trip(state, number).slot):
            return False
    return True


@kernel
def undo_move(model: Model, state: State) -> None:
    ledger = state.ledger
    for number in range(ledger.saved_trips):
        trip = state.trips[saved_trip(state, number).slot]
        unlist(state, trip)
        for at in range(trip.size):
            state.riders[trip.pickups[at]].trip = NONE
    for number in range(ledger.saved_trips):
        copy = saved_trip(state, number)
        copy_trip(copy, state.trips[copy.slot])
        enlist(model, state, copy)
        for at in range(copy.size):
            state.riders[copy.pickups[at]].trip = copy.slot
    for number in range(ledger.saved_days):
        day = saved_day(model, state, number)
        copy_day(day, state.days[day.car])
    ledger.cost = ledger.cost_before


@inline
def empty_slot(state: State, booking: int) -> int:
    """There is one while this booking is out: there are as many slots as bookings."""
    slot = booking
    while state.trips[slot].size:
        slot = slot + 1 if slot + 1 < len(state.riders) else 0
    return slot


@inline
def trial_day(state: State, car: int) -> Record:
    """A copy of a car's list of trips, to time without disturbing the original."""
    day, trial = state.days[car], state.days[len(state.days) - 1]
    trial.size, trial.car = day.size, car
    for at in range(day.size):
        trial.trips[at] = day.trips[at]
    return trial
