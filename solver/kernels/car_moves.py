"""Moves of whole trips, for days on which cars or trips are scarce."""

import math

from solver.kernels.chance import below, uniform
from solver.kernels.day_cost import add_to_day, drop_from_day, position_in
from solver.kernels.insertion import insert
from solver.kernels.jit import inline, kernel
from solver.kernels.moves import (
    enlist,
    reprice_changes,
    save_day,
    save_trip,
    take_out,
    unlist,
)
from solver.kernels.records import MAX_TRIPS, NONE, Array, Model, Record, State
from solver.kernels.ruin import empty_trip, ruin_near, wake


@kernel
def ruin_stretch(model: Model, state: State, seed: int, count: int) -> None:
    """Empty `count` trips in a row of one car, around this booking's."""
    slot = state.riders[seed].trip
    day = state.days[state.trips[slot].car]
    start = max(position_in(day, slot) - below(state.ledger, count), 0)
    for at in range(min(start + count, day.size) - 1, start - 1, -1):
        empty_trip(model, state, day.trips[at])


@kernel
def _hand_over(model: Model, state: State, slot: int, car: int, position: int) -> bool:
    """Give a trip to another car. Bookings that it has no seats for are left pending."""
    trip = state.trips[slot]
    if model.bookings[trip.pickups[0]].locked or state.days[car].size == MAX_TRIPS:
        return False
    save_trip(state, slot)
    unlist(state, trip)
    drop_from_day(state.days[trip.car], slot)
    add_to_day(state.days[car], slot, position)
    trip.car = car
    enlist(model, state, trip)
    while trip.load > model.cars[car].seats:
        take_out(model, state, trip.pickups[below(state.ledger, trip.size)])
    return True


@inline
def _ended_by(day: Record, time_min: float) -> int:
    count = 0
    while count < day.size and day.end_min[count] <= time_min:
        count += 1
    return count


@kernel
def swap_stretches(model: Model, state: State, seed: int, other_car: int) -> bool:
    """Two cars exchange the trips of a span of time that includes this booking's."""
    ledger, slot = state.ledger, state.riders[seed].trip
    car = state.trips[slot].car
    if car == other_car:
        return False
    day, other = state.days[car], state.days[other_car]
    at = position_in(day, slot)
    start = 0 if uniform(ledger) < 0.4 else at
    end = day.size if uniform(ledger) < 0.4 else min(at + 1 + below(ledger, 2), day.size)
    other_start = _ended_by(other, day.due_min[start])
    other_end = other.size
    while other_end > other_start and other.due_min[other_end - 1] >= day.end_min[end - 1]:
        other_end -= 1
    if start == 0 and uniform(ledger) < 0.5:
        other_start = 0
    if end == day.size and uniform(ledger) < 0.5:
        other_end = other.size
    save_day(model, state, car)
    save_day(model, state, other_car)
    # Each goes in behind the stretch that is yet to leave, the last first.
    for position in range(end - 1, start - 1, -1):
        if not _hand_over(model, state, day.trips[position], other_car, other_end):
            return False
    for position in range(other_end - 1, other_start - 1, -1):
        if not _hand_over(model, state, other.trips[position], car, start):
            return False
    return reprice_changes(model, state)


@kernel
def make_room(model: Model, state: State, seed: int, neighbours: Array) -> bool:
    """Free some car, or without a fleet some trip, and serve this unserved booking first."""
    ledger = state.ledger
    wake(model, state, seed)
    if model.rules.has_fleet:
        day = state.days[below(ledger, len(model.cars))]
        at = _ended_by(day, model.bookings[seed].opens_min)
        start, end = at - (uniform(ledger) < 0.3), at + 1 + (uniform(ledger) < 0.4)
        for position in range(min(end, day.size) - 1, max(start, 0) - 1, -1):
            empty_trip(model, state, day.trips[position])
    if not model.rules.has_fleet or ledger.trips >= model.rules.max_trips:
        slot = state.riders[below(ledger, len(state.riders))].trip
        if slot != NONE:
            empty_trip(model, state, slot)
    if not ledger.saved_trips or not reprice_changes(model, state):
        return False
    if not insert(model, state, seed, math.inf, 0.1, False):
        return False
    return ruin_near(model, state, seed, neighbours, ledger.saved_trips + below(ledger, 3))
