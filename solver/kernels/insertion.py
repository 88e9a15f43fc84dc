"""Finds where a booking adds least, among all the trips with room and all possible new trips."""

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solver.kernels.chance import uniform
from solver.kernels.day_cost import add_to_day, position_in, set_gap, time_day
from solver.kernels.jit import inline, kernel
from solver.kernels.moves import empty_slot, open_trip, put_in, trial_day
from solver.kernels.offers import list_offers, may_join, take_cheapest
from solver.kernels.records import MAX_TRIPS, NONE, TOLERANCE_MIN, Model, Record, State
from solver.kernels.stops import add_stops, drop_stops
from solver.kernels.trip_cost import lone_cost


@kernel
def best_in_trip(
    model: Model, state: State, booking: int, slot: int, position: int, limit: float
) -> tuple[float, int, int]:
    """The least added cost under `limit`, or infinity, and the two positions that give it.

    An empty slot stands for a new trip at `position` in its car's day.
    """
    trip, has_fleet = state.trips[slot], model.rules.has_fleet
    day, cost_now = state.days[trip.car], trip.cost
    if has_fleet and trip.size:
        at = position_in(day, slot)
        set_gap(model, state.trips, day, at - 1, at + 1)
        cost_now = day.empty_cost[at] + day.trip_cost[at] + day.empty_cost[at + 1]
    elif has_fleet:
        set_gap(model, state.trips, day, position - 1, position)
        cost_now = day.empty_cost[position] if day.size else -model.cars[trip.car].per_day
    count = list_offers(model, trip, booking, cost_now, limit)
    party = model.bookings[booking].party
    for _ in range(count):
        pickup_at, dropoff_at = take_cheapest(model.scratch, count)
        add_stops(trip, booking, party, pickup_at, dropoff_at)
        if has_fleet:
            trial = trial_day(state, trip.car)
            if trip.size == 1:
                add_to_day(trial, slot, position)
            added = time_day(model, state.trips, trial) - day.cost
        else:
            added = lone_cost(model, trip) - trip.cost
        drop_stops(trip, booking, party)
        if added < limit:
            return added, pickup_at, dropoff_at
    return math.inf, 0, 0


@inline
def _has_time(state: State, slot: int, new: Record) -> bool:
    day = state.days[state.trips[slot].car]
    at = position_in(day, slot)
    if at and day.end_min[at - 1] > new.deadline_min:
        return False
    return bool(new.opens_min + new.direct_min <= day.due_min[at + 1])


@inline
def _least_added(model: Model, state: State, day: Record, position: int, new: Record) -> float:
    """A floor under what a new trip adds here: itself and its empty crossings, less the old leg."""
    car, bookings = model.cars[day.car], model.bookings
    from_town = to_town = int(car.town)
    if position:
        from_town = 1 - bookings[state.trips[day.trips[position - 1]].pickups[0]].direction
    if position < day.size:
        to_town = int(bookings[state.trips[day.trips[position]].pickups[0]].direction)
    crossings = int(from_town != new.direction) + int(to_town == new.direction)
    km = new.direct_km + crossings * model.rules.freeway_km
    saved = day.empty_cost[position] if day.size else -car.per_day
    return float(car.per_trip + car.per_km * km - saved)


@kernel
def best_shared(
    model: Model, state: State, booking: int, limit: float, blink: float
) -> tuple[float, int, int, int]:
    """Added cost, slot and positions. Each trip is overlooked with the chance `blink`."""
    new = model.bookings[booking]
    best = (limit, NONE, 0, 0)
    for word_at in range(new.band_start >> 6, (new.band_end + 63) >> 6):
        word = state.with_room[word_at]
        while word:
            first = (word_at << 6) + np.int64(trailing_zeros(word))
            word &= word - np.uint64(1)
            slot = int(state.riders[first].trip)
            if not new.band_start <= first < new.band_end:
                continue
            if not may_join(model, state.trips[slot], booking):
                continue
            # A detour can be a short cut, so a thorough search does not rely on the direct ride.
            if model.rules.has_fleet and blink and not _has_time(state, slot, new):
                continue
            if uniform(state.ledger) >= blink:
                added, pickup_at, dropoff_at = best_in_trip(model, state, booking, slot, 0, best[0])
                if added < best[0]:
                    best = (added, slot, pickup_at, dropoff_at)
    return best


@kernel
def best_alone(
    model: Model, state: State, booking: int, limit: float, blink: float
) -> tuple[float, int, int]:
    """Added cost, car and position in its day of the best new trip."""
    new, slot = model.bookings[booking], empty_slot(state, booking)
    best = (limit, NONE, 0)
    if state.ledger.trips >= model.rules.max_trips:
        return best
    for car in range(len(model.cars)):
        day = state.days[car]
        if new.party > model.cars[car].seats or day.size == MAX_TRIPS:
            continue
        if model.cars[car].shift_start_min > new.deadline_min + TOLERANCE_MIN:
            continue
        for position in range(day.size + 1):
            if position and day.end_min[position - 1] > new.deadline_min + TOLERANCE_MIN:
                break
            if model.rules.has_fleet and (
                day.due_min[position] < new.opens_min + new.direct_min - TOLERANCE_MIN
                or _least_added(model, state, day, position, new) >= best[0]
                or uniform(state.ledger) < blink
            ):
                continue
            state.trips[slot].car = car
            added = best_in_trip(model, state, booking, slot, position, best[0])[0]
            if added < best[0]:
                best = (added, car, position)
    return best


@kernel
def insert(
    model: Model, state: State, booking: int, limit: float, blink: float, alone: bool
) -> bool:
    """Put a booking where it adds least, if that is under `limit`; in a new trip if `alone`."""
    added, slot, pickup_at, dropoff_at = limit, NONE, 0, 0
    if not alone:
        added, slot, pickup_at, dropoff_at = best_shared(model, state, booking, limit, blink)
    _, car, position = best_alone(model, state, booking, added, blink)
    if car != NONE:
        slot, pickup_at, dropoff_at = empty_slot(state, booking), 0, 0
        open_trip(model, state, slot, car, position)
    return slot != NONE and put_in(model, state, booking, slot, pickup_at, dropoff_at)
