"""Puts pending bookings back."""

import math

from solver.kernels.chance import below, uniform
from solver.kernels.insertion import insert
from solver.kernels.jit import entry, kernel
from solver.kernels.moves import begin_move, reprice_changes, take_out, undo_move
from solver.kernels.records import NONE, Array, Model, State
from solver.kernels.ruin import wake

# The chance of overlooking a place, and for some moves a far higher one, to leave ruts.
_BLINK, _WILD_BLINK, _WILD_MOVES = 0.02, 0.35, 0.05
_LARGEST_FIRST = 0.5
_FORCE_NEW_TRIP = 0.1


@kernel
def _order_pending(model: Model, state: State) -> None:
    """At random, and often the largest parties first, since they are the hardest to seat."""
    pending, ledger = state.pending, state.ledger
    for at in range(1, ledger.pending):
        other = below(ledger, at + 1)
        pending[at], pending[other] = pending[other], pending[at]
    if uniform(ledger) < _LARGEST_FIRST:
        for end in range(1, ledger.pending):
            at = end
            while at and model.bookings[pending[at]].party > model.bookings[pending[at - 1]].party:
                pending[at], pending[at - 1] = pending[at - 1], pending[at]
                at -= 1


@kernel
def release_linked(model: Model, state: State, booking: int) -> float:
    """Take out all that are linked to an unserved booking, and return their penalties."""
    penalty = 0.0
    linked = model.bookings[booking].next_linked
    while linked != booking:
        if state.riders[linked].trip != NONE:
            take_out(model, state, linked)
            penalty += state.riders[linked].penalty
        linked = model.bookings[linked].next_linked
    return penalty


@kernel
def recreate(model: Model, state: State, allowance: float) -> bool:
    """Insert the pending bookings. False as soon as the move is worse by over `allowance`."""
    ledger = state.ledger
    _order_pending(model, state)
    ceiling = ledger.cost_before + ledger.credit + allowance
    count = ledger.pending
    alone = count > 2 and uniform(ledger) < _FORCE_NEW_TRIP
    blink = _WILD_BLINK if uniform(ledger) < _WILD_MOVES else _BLINK
    for at in range(count):
        booking = state.pending[at]
        if state.riders[booking].trip == NONE:
            limit = ceiling - ledger.cost
            if not insert(model, state, booking, limit, blink, alone and at == 0):
                ceiling -= state.riders[booking].penalty
                if ledger.cost > ceiling:
                    return False
    released = 0.0
    for at in range(count):
        if state.riders[state.pending[at]].trip == NONE:
            released += release_linked(model, state, state.pending[at])
    if released and not reprice_changes(model, state):
        return False
    return bool(ledger.cost + released <= ceiling)


@entry
def fill(model: Model, state: State, order: Array) -> None:
    """Serve, in this order and at any cost, every unserved booking that simply fits somewhere."""
    ledger = state.ledger
    missing = ledger.missing + 1
    while 0 < ledger.missing < missing:
        missing = ledger.missing
        for booking in order:
            if state.riders[booking].trip == NONE:
                begin_move(state)
                wake(model, state, booking)
                for at in range(ledger.pending):
                    if not insert(model, state, state.pending[at], math.inf, 0.0, False):
                        undo_move(model, state)
                        break
