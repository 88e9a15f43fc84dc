"""Every trip that keeps the rules, where there are few enough to list."""

import numpy as np

from solver.kernels.listing import Listing, list_trips, price_listed
from solver.kernels.records import MAX_STOPS, TRIP, Array
from solver.packed.instance import Instance, Vector

_MOST_ROWS = 400_000
_MOST_PRICED = 6_000_000  # about half a second


def list_all(instance: Instance, weights: Vector, halt: Array, *, every: bool) -> Listing | None:
    """With every drop-off order, or only the cheapest for each pickup order."""
    width = min(instance.size, int(instance.cars["seats"].max()))
    if instance.has_fleet or width > MAX_STOPS or not len(instance.places.table):
        return None
    rows = min(_MOST_ROWS, 4 * _MOST_ROWS // width)
    listing = Listing(np.empty((rows, 2, width), np.int16), np.empty(rows), np.zeros(2, np.int64))
    model, onward_min = instance.model(weights), _least_onward_min(instance)
    if not list_trips(model, np.zeros(1, TRIP)[0], onward_min, listing, every, _MOST_PRICED, halt):
        return None
    return Listing(
        listing.stops[: listing.count[0]], listing.cost[: listing.count[0]], listing.count
    )


def objectives_of(instance: Instance, listing: Listing) -> Vector:
    """A row for each listed trip, without the fares."""
    costs = np.empty((3, len(listing.cost)))
    for weights, row in zip(np.eye(3), costs, strict=True):
        price_listed(instance.model(weights), np.zeros(1, TRIP)[0], listing, row)
    return costs.T


def _least_onward_min(instance: Instance) -> Vector:
    """From the freeway's start to each drop-off, by way of others where that is quicker."""
    rules, bookings, table = instance.rules, instance.bookings, instance.places.table
    onward_min = np.zeros(instance.size)
    if not rules["has_gates"]:
        return onward_min

    def minutes(legs: Vector) -> Vector:
        by_speed = legs[..., 0] * rules["city_min_per_km"]
        return np.where(legs[..., 1] >= 0, legs[..., 1], by_speed)

    for direction in (0, 1):
        same = bookings["direction"] == direction
        joins, leaves = rules["gates"][direction], rules["gates"][1 - direction]
        places = bookings["dropoff"][same]
        between = minutes(table[np.ix_(places, places)]) + rules["service_min"]
        least, before = minutes(table[leaves, places]), np.inf
        while (least < before).any():
            least, before = np.minimum(least, (least[:, None] + between).min(axis=0)), least
        onward_min[same] = least + minutes(table[joins, leaves])
    return onward_min
