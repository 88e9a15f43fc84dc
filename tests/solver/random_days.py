"""Small random days that use every part of the model."""

import math
from dataclasses import replace

import numpy as np

from solver.network import GivenPairs, Network, RoadTables
from solver.problem import Booking, Direction, Hold, Problem, Vehicle
from solver.settings import Carbon, Corridor, Costs, Service, Settings


def random_day(seed, bookings, cars=0, links=True):
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    def sometimes(value, otherwise, chance=0.15):
        return value if rng.random() < chance else otherwise

    lon, lat = [108.74, 108.87], [34.33, 34.30]

    def place_in(town):
        lon.append((108.70, 108.94)[town] + rng.normal(0, 0.02))
        lat.append(34.3 + rng.normal(0, 0.02))
        return len(lon) - 1

    def costs():
        rates = (pick(0.0, 0.2, 1.0), pick(0.0, 0.4), pick(0.0, 10.0), 0.3, 0.5, pick(0.2, 5.0))
        return Costs(pick(30.0, 45.0), *rates, pick(0.0, 20.0), pick(False, True))

    def carbon():
        return Carbon(carbon_tax_per_t=pick(5.0, 900.0), speed_l_per_km=pick(0.0, 1e-5))

    def booking(number):
        way = Direction(int(rng.random() < back_share))
        earliest = 480.0 + 5 * int(rng.integers(spread))
        same_spot = number and rng.random() < 0.1
        return Booking(
            id=f"b{number}",
            pickup=2 if same_spot else place_in(way),
            dropoff=place_in(1 - way),
            earliest_min=earliest,
            latest_min=earliest + pick(0, 10, 20, 30),
            party=pick(1, 1, 1, 1, 2, 2, 3, 5),
            max_ride_min=pick(math.inf, 45.0, 70.0, 100.0),
            direction=way,
            private=sometimes(True, False, 0.08),
            arrive_by_min=sometimes(earliest + pick(40, 80), math.inf),
            fare=sometimes(80.0, None),
            linked_to=sometimes(f"b{number - 1}", None, 0.1) if number and links else None,
            hold=sometimes(Hold(earliest + 5, earliest + 15, earliest - 30), Hold(), 0.1),
        )

    def car(number):
        shift = (pick(-math.inf, 400.0, 480.0), pick(math.inf, 680.0, 900.0))
        own = (sometimes(costs(), None, 0.3), sometimes(carbon(), None, 0.3))
        return Vehicle(f"v{number}", pick(2, 3, 4, 6), place_in(pick(0, 1)), *shift, *own)

    back_share, spread = pick(0.0, 0.4), pick(12, 50) if cars else pick(6, 14)
    people = tuple(booking(number) for number in range(bookings))
    fleet = tuple(car(number) for number in range(cars))
    service = Service(
        seats=pick(2, 3, 4, 8),
        max_trips=sometimes(max(bookings // 3, 1), None, 0.25),
        service_min=pick(0.0, 1.0),
        max_late_min=pick(0.0, 10.0, math.inf),
        enforce_max_ride=pick(True, False),
        turnaround_min=pick(0.0, 5.0),
        max_driving_min=pick(None, None, 110.0),
    )
    corridor = Corridor(freeway_km=pick(None, 16.0), traffic_factor=1.2)
    network = Network(np.array(lon), np.array(lat), pick((0, 1), (0, 1), None))
    network = replace(network, given=_given(rng, len(lon), pick(0.0, 0.3, 1.0)))
    network = replace(network, roads=sometimes(_roads(rng, len(lon)), None, 0.2))
    return Problem(people, network, Settings(corridor, service, costs(), carbon()), fleet)


def _given(rng, places, share):
    """Asymmetric, heedless of the triangle inequality, and now and then impassable."""
    keys = np.flatnonzero(rng.random(places * places) < share)
    km = rng.choice([np.nan, np.inf, 0.0, 1, 2, 3, 5, 9, 14], len(keys)) * rng.uniform(
        1, 1.3, len(keys)
    )
    minutes = np.where(rng.random(len(keys)) < 0.3, rng.uniform(1, 20, len(keys)), np.nan)
    return GivenPairs(keys, km, minutes)


def _roads(rng, places):
    km = rng.choice([np.nan, np.inf, *range(1, 12)], (places, places))
    return RoadTables(km.astype(np.float32), (km * rng.uniform(1, 2, km.shape)).astype(np.float32))
