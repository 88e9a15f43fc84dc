"""Lists the positions at which a booking could join one trip, with what the trip would cost.

An offer has passed the cheap tests only; whoever takes one times the result in full.
"""

import math

from solver.kernels.jit import inline, kernel
from solver.kernels.legs import crossing, empty_drive, town_km
from solver.kernels.records import MAX_STOPS, NONE, TOLERANCE_MIN, Model, Record
from solver.kernels.trip_cost import collect, deliver, dropoff_with, pickup_with


@inline
def may_join(model: Model, trip: Record, booking: int) -> bool:
    """Seats, direction, privacy and locks."""
    new, first = model.bookings[booking], model.bookings[trip.pickups[0]]
    if trip.load + new.party > model.cars[trip.car].seats or trip.size == MAX_STOPS:
        return False
    return not (new.private or first.private or first.locked or new.direction != first.direction)


@inline
def _pickup_detours(model: Model, car: Record, trip: Record, new: Record) -> float:
    """Roughly the least that each pickup position adds; infinity where the times rule it out."""
    bookings, rules, gap = model.bookings, model.rules, model.gap
    least, waiting = math.inf, 0.0
    first_at, last_at = 0, int(trip.size)
    for at in range(trip.size):
        other = bookings[trip.pickups[at]]
        if new.opens_min > other.deadline_min + TOLERANCE_MIN:
            first_at = at + 1
        elif other.opens_min > new.deadline_min + TOLERANCE_MIN:
            last_at = min(last_at, at)
        waiting = max(waiting, other.opens_min - new.latest_min)
    for at in range(trip.size + 1):
        detour = math.inf
        if first_at <= at <= last_at:
            before = bookings[trip.pickups[at - 1]].pickup if at else NONE
            if at < trip.size:
                after = bookings[trip.pickups[at]].pickup
            elif rules.has_gates:
                after = rules.gates[new.direction]
            else:
                after = bookings[trip.dropoffs[0]].dropoff
            if not at and not gap.open:
                before = gap.from_place
            detour = car.per_km * _detour_km(model, before, new.pickup, after)
            if not at and not gap.open and gap.from_town != new.direction:
                detour = 0.0
            detour += min(car.per_ride_min, car.per_late_min) * waiting
        model.scratch.pickup_detour[at] = detour
        least = min(least, detour)
    return least


@inline
def _dropoff_detours(model: Model, car: Record, trip: Record, new: Record) -> float:
    bookings, rules, gap = model.bookings, model.rules, model.gap
    least = math.inf
    before = bookings[trip.pickups[trip.size - 1]].pickup
    if rules.has_gates:
        before = rules.gates[1 - new.direction]
    for at in range(trip.size + 1):
        after = bookings[trip.dropoffs[at]].dropoff if at < trip.size else NONE
        if at == trip.size and not gap.open:
            after = gap.to_place
        detour = car.per_km * _detour_km(model, before, new.dropoff, after)
        if at == trip.size and not gap.open and gap.to_town == new.direction:
            detour = 0.0
        model.scratch.dropoff_detour[at], model.scratch.dropoff_cost[at] = detour, -1.0
        least, before = min(least, detour), after
    return least


@inline
def _detour_km(model: Model, before: int, place: int, after: int) -> float:
    km = 0.0
    if before != NONE:
        km += town_km(model, before, place)
    if after != NONE:
        km += town_km(model, place, after)
    if before != NONE and after != NONE:
        km -= town_km(model, before, after)
    return km


@kernel
def list_offers(model: Model, trip: Record, booking: int, cost_now: float, limit: float) -> int:
    """Write the offers that add less than `limit` to the scratch record, and count them.

    With a fleet, `cost_now` and the offers include the empty legs to either side of the gap.
    """
    car, new, scratch = model.cars[trip.car], model.bookings[booking], model.scratch
    least_dropoff, detour_limit = 0.0, limit
    if trip.size:
        if _pickup_detours(model, car, trip, new) >= limit:
            return 0
        least_dropoff = _dropoff_detours(model, car, trip, new)
    else:
        scratch.pickup_detour[0] = scratch.dropoff_detour[0] = 0.0
        scratch.dropoff_cost[0], detour_limit = -1.0, math.inf
    count = 0
    for pickup_at in range(trip.size + 1):
        detour_room = detour_limit - scratch.pickup_detour[pickup_at]
        if least_dropoff < detour_room:
            count = _add_offers(
                model, trip, booking, pickup_at, detour_room, cost_now, limit, count
            )
    return count


@inline
def _add_offers(
    model: Model,
    trip: Record,
    booking: int,
    pickup_at: int,
    detour_room: float,
    cost_now: float,
    limit: float,
    count: int,
) -> int:
    car, bookings, scratch, gap = model.cars[trip.car], model.bookings, model.scratch, model.gap
    town, load = bookings[booking].direction, trip.load + bookings[booking].party
    head_cost, ready_min = -cost_now, -math.inf
    if not gap.open:
        first = bookings[pickup_with(trip, booking, pickup_at, 0)]
        cost, minutes = empty_drive(model, car, gap.from_place, gap.from_town, first.pickup, town)
        head_cost += cost
        ready_min = max(gap.free_min, first.set_out_after_min) + minutes
    cost, leave_min, _, _ = collect(model, car, trip, booking, pickup_at, ready_min)
    head_cost += cost
    if head_cost >= limit:
        return count
    origin = bookings[pickup_with(trip, booking, pickup_at, trip.size)].pickup
    cross_cost = cross_min = 0.0
    crossed_to = NONE
    for dropoff_at in range(trip.size + 1):
        if scratch.dropoff_detour[dropoff_at] >= detour_room:
            continue
        if scratch.dropoff_cost[dropoff_at] < 0:
            _price_delivery(model, car, trip, booking, dropoff_at)
        target = bookings[dropoff_with(trip, booking, dropoff_at, 0)].dropoff
        if target != crossed_to:
            cross_cost, cross_min = crossing(model, car, origin, target, town, load)
            crossed_to = target
        added = head_cost + cross_cost + car.per_ride_min * load * cross_min
        added += scratch.dropoff_cost[dropoff_at]
        done_min = leave_min + cross_min + scratch.dropoff_span_min[dropoff_at]
        if added < limit and (gap.open or done_min <= gap.due_min + TOLERANCE_MIN):
            scratch.offer_cost[count] = added
            scratch.offer_pickup_at[count], scratch.offer_dropoff_at[count] = pickup_at, dropoff_at
            count += 1
    return count


@inline
def _price_delivery(model: Model, car: Record, trip: Record, booking: int, at: int) -> None:
    gap = model.gap
    cost, minutes = deliver(model, car, trip, booking, at)
    if not gap.open:
        last = model.bookings[dropoff_with(trip, booking, at, trip.size)]
        town = 1 - last.direction
        onward = empty_drive(model, car, last.dropoff, town, gap.to_place, gap.to_town)
        cost, minutes = cost + onward[0], minutes + onward[1]
    model.scratch.dropoff_cost[at], model.scratch.dropoff_span_min[at] = cost, minutes


@inline
def take_cheapest(scratch: Record, count: int) -> tuple[int, int]:
    """The pickup and drop-off positions of the cheapest offer, which is struck off the list."""
    best = 0
    for offer in range(1, count):
        if scratch.offer_cost[offer] < scratch.offer_cost[best]:
            best = offer
    scratch.offer_cost[best] = math.inf
    return int(scratch.offer_pickup_at[best]), int(scratch.offer_dropoff_at[best])
