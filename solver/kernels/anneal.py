"""Simulated annealing over ruin-and-recreate moves and exchanges."""

import math

import numpy as np

from solver.kernels.car_moves import make_room, ruin_stretch, swap_stretches
from solver.kernels.chance import below, uniform
from solver.kernels.jit import entry, inline, kernel
from solver.kernels.layouts import write_layout
from solver.kernels.moves import begin_move, undo_move
from solver.kernels.records import NONE, Array, Model, Record, Records, State
from solver.kernels.recreate import recreate
from solver.kernels.ruin import pick_neighbour, push_in, ruin_near

COURSE = np.dtype(
    [
        ("moves", "i8"),
        ("temperature", "f8"),
        ("cooling", "f8"),  # the factor for each move
        ("urge", "f8"),  # added to a passenger's penalty at each failure to serve them
        ("best_cost", "f8"),
        ("best_missing", "i8"),
    ],
    align=True,
)

# How often each kind of move is made, where it applies.
_SEED_UNSERVED = 0.2
_MAKE_ROOM = 0.3
_SWAP_STRETCHES = 0.3
_RUIN_STRETCH = 0.15
_PUSH_IN = 0.5
_MOST_TRIPS_RUINED = 5


@inline
def _pick_seed(state: State) -> int:
    ledger, count = state.ledger, len(state.riders)
    seed = below(ledger, count)
    if ledger.missing and uniform(ledger) < _SEED_UNSERVED:
        while state.riders[seed].trip != NONE:
            seed = seed + 1 if seed + 1 < count else 0
    return seed


@kernel
def _ruin(model: Model, state: State, seed: int, neighbours: Array, allowance: float) -> bool:
    """Make one of the moves that suit this booking. False if it breaks a rule."""
    ledger = state.ledger
    draw = uniform(ledger)
    if state.riders[seed].trip == NONE:
        if draw < _MAKE_ROOM:
            return make_room(model, state, seed, neighbours)
    elif model.rules.has_fleet:
        if draw < _SWAP_STRETCHES:
            return swap_stretches(model, state, seed, below(ledger, len(model.cars)))
        if draw < _SWAP_STRETCHES + _RUIN_STRETCH:
            ruin_stretch(model, state, seed, 1 + below(ledger, 3))
            return ruin_near(model, state, seed, neighbours, ledger.saved_trips + 2)
    if uniform(ledger) < _PUSH_IN and not model.bookings[seed].locked:
        return push_in(model, state, seed, pick_neighbour(ledger, neighbours), allowance)
    return ruin_near(model, state, seed, neighbours, 1 + below(ledger, _MOST_TRIPS_RUINED))


@inline
def _is_best(ledger: Record, course: Record) -> bool:
    if ledger.missing != course.best_missing:
        return bool(ledger.missing < course.best_missing)
    return bool(ledger.cost < course.best_cost - 1e-9)


@entry
def anneal(
    model: Model,
    state: State,
    neighbours: Array,
    course: Record,
    best: Records,
    halt: Array,
) -> None:
    """Run the course, leaving the best plan met in `best`."""
    ledger = state.ledger
    # Writing a layout costs as much as many moves, so a large plan's is written less often.
    pause = len(best) // 32
    written_at = -pause
    for move in range(course.moves + 1):
        last = move == course.moves or halt[0]
        due = last or move - written_at >= pause or ledger.missing < course.best_missing
        if due and _is_best(ledger, course):
            write_layout(model, state, best)
            course.best_cost, course.best_missing, written_at = ledger.cost, ledger.missing, move
        if last:
            return
        course.temperature *= course.cooling
        allowance = -course.temperature * math.log(1.0 - uniform(ledger))
        seed = _pick_seed(state)
        begin_move(state)
        near = neighbours[below(ledger, len(neighbours)), seed]
        ruined = _ruin(model, state, seed, near, allowance)
        if not (ruined and recreate(model, state, allowance)):
            undo_move(model, state)
        if state.riders[seed].trip == NONE:
            state.riders[seed].penalty += course.urge * model.bookings[seed].party
