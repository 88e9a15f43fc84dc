"""The published decoder: cuts a permutation of the bookings into trips by the rules."""

import math

from solver.kernels.insertion import insert
from solver.kernels.jit import entry, kernel
from solver.kernels.moves import begin_move, put_in, undo_move
from solver.kernels.offers import may_join
from solver.kernels.records import NONE, Array, Model, State


@kernel
def _append(model: Model, state: State, booking: int, slot: int, dropoff_keys: Array) -> bool:
    trip = state.trips[slot]
    if not may_join(model, trip, booking):
        return False
    dropoff_at = 0
    for at in range(trip.size):
        dropoff_at += dropoff_keys[trip.dropoffs[at]] <= dropoff_keys[booking]
    if put_in(model, state, booking, slot, trip.size, dropoff_at):
        return True
    undo_move(model, state)
    return False


@entry
def cut_into_trips(model: Model, state: State, order: Array, dropoff_keys: Array) -> None:
    """Each booking joins the trip before it if the rules allow, and otherwise starts one."""
    slot = NONE
    for booking in order:
        if state.riders[booking].trip != NONE:
            continue
        begin_move(state)
        if slot != NONE and _append(model, state, booking, slot, dropoff_keys):
            continue
        begin_move(state)
        if insert(model, state, booking, math.inf, 0.0, True):
            slot = state.riders[booking].trip
