"""Moves a plan between its resting form and the search's state."""

import math

from solver.kernels.day_cost import add_to_day, time_day
from solver.kernels.jit import entry, kernel
from solver.kernels.moves import begin_move, enlist, trial_day
from solver.kernels.offers import may_join
from solver.kernels.records import MAX_TRIPS, NONE, Array, Model, Records, State
from solver.kernels.recreate import release_linked
from solver.kernels.ruin import empty_trip
from solver.kernels.stops import add_stops
from solver.kernels.trip_cost import lone_cost


@kernel
def write_layout(model: Model, state: State, layout: Records) -> None:
    """A trip is numbered by its first pickup, so that equal plans have equal layouts."""
    for booking in range(len(layout)):
        row, slot = layout[booking], state.riders[booking].trip
        if slot == NONE:
            row.trip = row.car = NONE
            row.pickup_rank = row.dropoff_rank = row.trip_rank = 0
        elif state.trips[slot].pickups[0] == booking:
            trip = state.trips[slot]
            rank = 0
            while model.rules.has_fleet and state.days[trip.car].trips[rank] != slot:
                rank += 1
            for at in range(trip.size):
                member = layout[trip.pickups[at]]
                member.trip, member.car = booking, trip.car
                member.pickup_rank, member.trip_rank = at, rank
                layout[trip.dropoffs[at]].dropoff_rank = at


@entry
def save(model: Model, state: State, layout: Records) -> None:
    write_layout(model, state, layout)


@entry
def load(model: Model, state: State, layout: Records, slot_of: Array) -> None:
    """Take over a layout. Whatever in it breaks a rule is left unserved; locks never do."""
    ledger = state.ledger
    ledger.trips = ledger.missing = 0
    for at in range(len(state.with_room)):
        state.with_room[at] = 0
    for car in range(len(model.cars)):
        state.days[car].size, state.days[car].car = 0, car
    for booking in range(len(layout)):
        trip = state.trips[booking]
        trip.size, trip.load, trip.cost = 0, 0, 0.0
        slot_of[booking] = slot_of[booking + len(layout)] = state.riders[booking].trip = NONE
        ledger.missing += model.bookings[booking].party
    for locked in (True, False):
        for booking in range(len(layout)):
            if layout[booking].trip != NONE and model.bookings[booking].locked == locked:
                _seat(model, state, layout, slot_of, booking)
    ledger.trips = 0
    for slot in range(len(layout)):
        enlist(model, state, state.trips[slot])
    begin_move(state)
    before = -1
    while before != ledger.missing:
        before = ledger.missing
        for booking in range(len(layout)):
            if state.riders[booking].trip == NONE:
                release_linked(model, state, booking)
        _price_or_empty(model, state)


@kernel
def _seat(model: Model, state: State, layout: Records, slot_of: Array, booking: int) -> None:
    row, new = layout[booking], model.bookings[booking]
    slot = slot_of[row.trip]
    if slot == NONE:
        day = state.days[row.car]
        full = state.ledger.trips >= model.rules.max_trips or day.size == MAX_TRIPS
        if not new.locked and (full or new.party > model.cars[row.car].seats):
            return
        slot = slot_of[row.trip] = booking
        state.ledger.trips += 1
        state.trips[slot].car = row.car
        if model.rules.has_fleet:
            position = 0
            for at in range(day.size):
                position += layout[day.trips[at]].trip_rank < row.trip_rank
            add_to_day(day, slot, position)
    elif not new.locked and not may_join(model, state.trips[slot], booking):
        return
    trip = state.trips[slot]
    pickup_at = dropoff_at = 0
    for at in range(trip.size):
        pickup_at += layout[trip.pickups[at]].pickup_rank < row.pickup_rank
        dropoff_at += layout[trip.dropoffs[at]].dropoff_rank < row.dropoff_rank
    add_stops(trip, booking, new.party, pickup_at, dropoff_at)
    state.riders[booking].trip = slot


@kernel
def _price_or_empty(model: Model, state: State) -> None:
    state.ledger.cost = 0.0
    if model.rules.has_fleet:
        for car in range(len(model.cars)):
            day = state.days[car]
            day.cost = time_day(model, state.trips, day)
            for at in range(day.size - 1, -1, -1):
                if day.cost == math.inf:
                    empty_trip(model, state, day.trips[at])
                    day.cost = time_day(model, state.trips, day)
            state.ledger.cost += day.cost
        return
    for slot in range(len(state.riders)):
        trip = state.trips[slot]
        trip.cost = lone_cost(model, trip)
        if trip.cost == math.inf:
            empty_trip(model, state, slot)
            trip.cost = 0.0
        state.ledger.cost += trip.cost


@entry
def share_out(model: Model, state: State, shares: Array) -> None:
    """Put each trip's cost, or each car's, under this model's weighting on one of its bookings."""
    for booking in range(len(shares)):
        shares[booking] = 0.0
    if model.rules.has_fleet:
        for car in range(len(model.cars)):
            day = trial_day(state, car)
            if day.size:
                shares[state.trips[day.trips[0]].pickups[0]] = time_day(model, state.trips, day)
        return
    for slot in range(len(shares)):
        if state.trips[slot].size:
            shares[state.trips[slot].pickups[0]] = lone_cost(model, state.trips[slot])
