"""Lists every trip that keeps the rules, on a day without a fleet."""

import math
from typing import NamedTuple

from solver.kernels.jit import entry, inline, kernel
from solver.kernels.offers import may_join
from solver.kernels.records import NONE, TOLERANCE_MIN, Array, Model, Record
from solver.kernels.trip_cost import collect, lone_cost


class Listing(NamedTuple):
    stops: Array  # row, 0 for pickups and 1 for drop-offs, position; NONE past the end
    cost: Array
    count: Array  # rows written, and trips priced


@kernel
def _may_arrive(model: Model, trip: Record, least_onward_min: Array) -> bool:
    """False only if neither these pickups nor any that extend them can keep the rules."""
    cost, leave_min, _, _ = collect(model, model.cars[0], trip, NONE, trip.size, -math.inf)
    if cost == math.inf:
        return False
    for at in range(trip.size):
        booking = model.bookings[trip.pickups[at]]
        arrival_min = leave_min + least_onward_min[trip.pickups[at]] - 2 * TOLERANCE_MIN
        ride_min = arrival_min - max(model.scratch.board_min[at], booking.aim_min)
        if ride_min > booking.max_ride_min or arrival_min > booking.arrive_by_min:
            return False
    return True


@inline
def _next_order(trip: Record) -> bool:
    """Step the drop-offs to their next permutation in dictionary order."""
    order, pivot = trip.dropoffs, trip.size - 2
    while pivot >= 0 and order[pivot] > order[pivot + 1]:
        pivot -= 1
    if pivot < 0:
        return False
    other = trip.size - 1
    while order[other] < order[pivot]:
        other -= 1
    order[pivot], order[other] = order[other], order[pivot]
    low, high = pivot + 1, trip.size - 1
    while low < high:
        order[low], order[high] = order[high], order[low]
        low, high = low + 1, high - 1
    return True


@kernel
def _list_orders(model: Model, trip: Record, listing: Listing, every: bool, budget: int) -> bool:
    """Write every order of the drop-offs, or only the cheapest. False when out of room or work."""
    for end in range(trip.size):
        at = end
        while at and trip.dropoffs[at - 1] > trip.pickups[end]:
            trip.dropoffs[at] = trip.dropoffs[at - 1]
            at -= 1
        trip.dropoffs[at] = trip.pickups[end]
    least, more = math.inf, True
    while more:
        listing.count[1] += 1
        if listing.count[1] > budget or listing.count[0] == len(listing.cost):
            return False
        cost = lone_cost(model, trip)
        if cost < (math.inf if every else least):
            listing.count[0] += every or least == math.inf
            row, least = listing.count[0] - 1, cost
            listing.cost[row] = cost
            for at in range(listing.stops.shape[2]):
                listing.stops[row, 0, at] = trip.pickups[at] if at < trip.size else NONE
                listing.stops[row, 1, at] = trip.dropoffs[at] if at < trip.size else NONE
        more = _next_order(trip)
    return True


@inline
def _is_aboard(trip: Record, booking: int) -> bool:
    found = False
    for at in range(trip.size):
        found |= trip.pickups[at] == booking
    return found


@entry
def list_trips(
    model: Model,
    trip: Record,
    least_onward_min: Array,
    listing: Listing,
    every: bool,
    budget: int,
    halt: Array,
) -> bool:
    """Depth first through the pickup orders. True if the list is complete."""
    bookings, candidate = model.bookings, 0
    while not halt[0]:
        if candidate < (bookings[trip.pickups[0]].band_end if trip.size else len(bookings)):
            if trip.size and (not may_join(model, trip, candidate) or _is_aboard(trip, candidate)):
                candidate += 1
                continue
            trip.pickups[trip.size] = candidate
            trip.size += 1
            trip.load += bookings[candidate].party
            listing.count[1] += 1
            if _may_arrive(model, trip, least_onward_min):
                if not _list_orders(model, trip, listing, every, budget):
                    return False
                if trip.load < model.cars[0].seats:
                    candidate = bookings[trip.pickups[0]].band_start
                    continue
        elif trip.size == 0:
            return True
        trip.size -= 1
        trip.load -= bookings[trip.pickups[trip.size]].party
        candidate = trip.pickups[trip.size] + 1
    return False


@entry
def price_listed(model: Model, trip: Record, listing: Listing, cost: Array) -> None:
    """The listed trips' costs under another weighting."""
    for row in range(len(cost)):
        trip.size = trip.load = 0
        for at in range(listing.stops.shape[2]):
            if listing.stops[row, 0, at] != NONE:
                trip.pickups[at] = listing.stops[row, 0, at]
                trip.dropoffs[at] = listing.stops[row, 1, at]
                trip.size += 1
                trip.load += model.bookings[trip.pickups[at]].party
        cost[row] = lone_cost(model, trip)
