"""The ways to take a plan apart, so that putting it together again may improve it."""

import math

from solver.kernels.chance import below, uniform
from solver.kernels.insertion import best_in_trip
from solver.kernels.jit import inline, kernel
from solver.kernels.moves import (
    make_pending,
    put_in,
    reprice_changes,
    take_out,
)
from solver.kernels.offers import may_join
from solver.kernels.records import NONE, Array, Model, Record, State

_MOST_UNSERVED = 3  # that one move tries to bring in


@inline
def pick_neighbour(ledger: Record, neighbours: Array) -> int:
    """The nearer, the likelier."""
    return int(neighbours[int(uniform(ledger) ** 2 * len(neighbours))])


@kernel
def wake(model: Model, state: State, booking: int) -> None:
    """Queue an unserved booking, with those linked to it."""
    linked = booking
    while state.riders[linked].pending_in != state.ledger.move:
        make_pending(state, linked)
        linked = model.bookings[linked].next_linked


@kernel
def _thin(model: Model, state: State, booking: int, count: int) -> None:
    """Take out this booking and others of its trip, `count` in all."""
    trip = state.trips[state.riders[booking].trip]
    take_out(model, state, booking)
    for _ in range(min(count - 1, trip.size)):
        take_out(model, state, trip.pickups[below(state.ledger, trip.size)])


@kernel
def empty_trip(model: Model, state: State, slot: int) -> None:
    trip = state.trips[slot]
    while trip.size and not model.bookings[trip.pickups[0]].locked:
        take_out(model, state, trip.pickups[0])


@kernel
def ruin_near(model: Model, state: State, seed: int, neighbours: Array, trips: int) -> bool:
    """Thin out the trips of a booking and of bookings like it."""
    ledger = state.ledger
    booking, unserved = seed, 0
    for _ in range(3 * trips):
        if ledger.saved_trips >= trips:
            break
        slot = state.riders[booking].trip
        if slot == NONE:
            if state.riders[booking].pending_in != ledger.move and unserved < _MOST_UNSERVED:
                wake(model, state, booking)
                unserved += 1
        elif state.trips[slot].saved_in != ledger.move and not model.bookings[booking].locked:
            _thin(model, state, booking, 1 + below(ledger, state.trips[slot].size))
        booking = pick_neighbour(ledger, neighbours)
    return reprice_changes(model, state)


@kernel
def push_in(model: Model, state: State, seed: int, host: int, allowance: float) -> bool:
    """Force a booking into another's trip, in that one's place. Those put out are left pending."""
    ledger, slot, party = state.ledger, state.riders[host].trip, model.bookings[seed].party
    if slot == NONE or slot == state.riders[seed].trip or model.bookings[host].locked:
        return False
    trip = state.trips[slot]
    seats = model.cars[trip.car].seats
    if trip.size == 1 or party >= seats:
        return False
    if state.riders[seed].trip == NONE:
        wake(model, state, seed)
    else:
        take_out(model, state, seed)
    take_out(model, state, host)
    while trip.load + party > seats:
        take_out(model, state, trip.pickups[below(ledger, trip.size)])
    if trip.size == 0 or not may_join(model, trip, seed) or not reprice_changes(model, state):
        return False
    limit = allowance + ledger.credit - (ledger.cost - ledger.cost_before)
    added, pickup_at, dropoff_at = best_in_trip(model, state, seed, slot, 0, limit)
    return added < math.inf and put_in(model, state, seed, slot, pickup_at, dropoff_at)
