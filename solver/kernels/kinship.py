"""Which bookings are alike, and which parts of two plans can be exchanged freely."""

import math

from solver.kernels.jit import entry, inline
from solver.kernels.legs import town_km
from solver.kernels.records import NONE, Array, Model, Records

CANNOT_SHARE_KM = 1e4


@entry
def find_neighbours(
    model: Model, km_per_min: float, reach: int, neighbours: Array, distances: Array, halt: Array
) -> None:
    """For each booking, the most alike within `reach` rows, in order; itself where too few."""
    bookings, width = model.bookings, neighbours.shape[1]
    for one in range(len(bookings)):
        this, nearest, unlikeness = bookings[one], neighbours[one], distances[one]
        for at in range(width):
            nearest[at], unlikeness[at] = one, math.inf
        found = 0
        for other in range(max(one - reach, 0), 0 if halt[0] else min(one + reach, len(bookings))):
            that = bookings[other]
            if other == one or that.direction != this.direction:
                continue
            early, late = (this, that) if this.opens_min <= that.opens_min else (that, this)
            km = km_per_min * (late.opens_min - early.opens_min)
            if km >= unlikeness[width - 1]:
                continue
            km += town_km(model, early.pickup, late.pickup)
            km += town_km(model, this.dropoff, that.dropoff)
            direct_km = town_km(model, early.pickup, early.dropoff)
            spare_min = early.max_ride_min - direct_km * model.rules.freeway_min_per_km
            if late.opens_min - early.deadline_min > spare_min:
                km += CANNOT_SHARE_KM + late.opens_min - early.opens_min
            at = width - 1
            if km < unlikeness[at]:
                while at and unlikeness[at - 1] > km:
                    nearest[at], unlikeness[at] = nearest[at - 1], unlikeness[at - 1]
                    at -= 1
                nearest[at], unlikeness[at] = other, km
                found += 1
        for at in range(found if found else width, width):
            nearest[at] = nearest[at % found]


@inline
def _root(parent: Array, member: int) -> int:
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member


@inline
def _unite(parent: Array, one: int, other: int) -> None:
    one, other = _root(parent, one), _root(parent, other)
    parent[max(one, other)] = min(one, other)


@entry
def find_parts(model: Model, one: Records, other: Records, part: Array) -> None:
    """Label bookings so that no trip, car or link of either plan joins two labels.

    `part` has an element for each booking and then one for each car.
    """
    count = len(one)
    for member in range(len(part)):
        part[member] = member
    for booking in range(count):
        _unite(part, booking, model.bookings[booking].next_linked)
        for row in (one[booking], other[booking]):
            if row.trip != NONE:
                _unite(part, booking, count + row.car if model.rules.has_fleet else row.trip)
    for booking in range(count):
        part[booking] = _root(part, booking)
