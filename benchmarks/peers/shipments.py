"""A punctual day as general routing solvers take it: shipments, whole metres and whole seconds.

Node 0 is a free depot, then come the pickups, then the drop-offs. No way leads from a drop-off
back to a pickup, so that each route is one trip.
"""

import math
from collections.abc import Iterable

import numpy as np

from solver.packed.places import pack_places
from solver.plan import Trip
from solver.problem import Problem

NO_WAY_METRES = 2_000_000
HORIZON_SECONDS = 3 * 86_400


class Shipments:
    def __init__(self, problem: Problem) -> None:
        settings, self.bookings = problem.settings, problem.bookings
        self.count = count = len(self.bookings)
        self.seats = settings.service.seats
        self.service_seconds = round(60 * settings.service.service_min)
        per_km = settings.costs.toll_per_km + settings.costs.fuel_per_km
        self.fixed_metres = round(1000 * settings.costs.trip_fixed / per_km)
        self.windows = [
            (round(60 * b.earliest_min), round(60 * b.latest_min)) for b in self.bookings
        ]
        # Room to spare for every peer, without drowning any in idle cars.
        self.cars = min(count, math.ceil(1.5 * sum(b.party for b in self.bookings) / self.seats))

        gates = problem.network.gates or ()
        stops = [*(b.pickup for b in self.bookings), *(b.dropoff for b in self.bookings), *gates]
        places = pack_places(problem, stops)
        km = places.table[np.ix_(places.number[stops], places.number[stops])][..., 0]
        hours = km / settings.corridor.city_speed_kmh
        crossing = np.s_[:count, count : 2 * count]
        if gates:
            freeway = problem.leg(*gates, freeway=True)
            town_km = km[:count, -2, None] + km[-1, count : 2 * count]
            km[crossing] = town_km + freeway.km
            hours[crossing] = town_km / settings.corridor.city_speed_kmh + freeway.minutes / 60
        else:
            hours[crossing] = km[crossing] / settings.corridor.freeway_speed_kmh
        inner = np.s_[: 2 * count, : 2 * count]
        self.metres = np.pad(np.rint(1000 * km[inner]), (1, 0)).astype(np.int64)
        # Rounded up, so that what is punctual for a peer is punctual for us.
        self.seconds = np.pad(np.ceil(3600 * hours[inner]), (1, 0)).astype(np.int64)
        self.metres[count + 1 :, 1 : count + 1] = NO_WAY_METRES
        self.seconds[count + 1 :, 1 : count + 1] = 86_400

    def trips(self, routes: Iterable[list[int]]) -> list[Trip]:
        return [
            Trip(
                tuple(self.bookings[node - 1].id for node in route if 0 < node <= self.count),
                tuple(
                    self.bookings[node - 1 - self.count].id for node in route if node > self.count
                ),
            )
            for route in routes
            if any(route)
        ]
