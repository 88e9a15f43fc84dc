"""Reads a case straight into a Problem, so that solver tests do not depend on the importer."""

import csv
import tomllib
from pathlib import Path

import numpy as np
import pytest

from solver.network import GivenPairs, Network
from solver.problem import Booking, Direction, Problem, Vehicle
from solver.settings import Carbon, Corridor, Costs, Point, Service, Settings

CASES = Path(__file__).parent / "cases"
SHARED = Path(__file__).parents[2] / "shared"


def case_folder(name):
    """Public data is not in the repository; a test that needs it skips where it is absent."""
    for folder in (CASES / name, SHARED / "cases" / name):
        if folder.is_dir():
            return folder
    pytest.skip(f"{name} is not here")


def load_case(name):
    folder = case_folder(name)
    settings = _settings(folder / "settings.toml")
    places = {}

    def place(label, lon, lat):
        places[label] = (len(places), float(lon), float(lat))
        return len(places) - 1

    bookings = tuple(
        Booking(
            row["id"],
            place(f"{row['id']} pickup", row["pickup_lon"], row["pickup_lat"]),
            place(f"{row['id']} dropoff", row["dropoff_lon"], row["dropoff_lat"]),
            _minutes(row["earliest"]),
            _minutes(row["latest"]),
            int(row["party"]),
            float(row["max_ride_min"]),
            Direction[row.get("direction", "out").upper()],
        )
        for row in _rows(folder / "bookings.csv")
    )
    fleet = tuple(
        Vehicle(
            row["vehicle"],
            int(row["seats"]),
            place(f"{row['vehicle']} base", row["base_lon"], row["base_lat"]),
            _minutes(row["shift_start"]),
            _minutes(row["shift_end"]),
        )
        for row in _rows(folder / "fleet.csv")
    )
    ends = {"entrance": settings.corridor.entrance, "exit": settings.corridor.exit}
    gates = tuple(place(label, gate.lon, gate.lat) for label, gate in ends.items() if gate)
    pairs = sorted(
        (places[row["km"]][0] * len(places) + places[target][0], float(km))
        for row in _rows(folder / "distances.csv")
        for target, km in row.items()
        if target != "km"
    )
    keys, km = np.array(pairs).reshape(-1, 2).T
    given = GivenPairs(keys.astype(np.int64), km.copy(), np.full(len(km), np.nan))
    _, lon, lat = np.array(list(places.values())).T.copy()
    return Problem(bookings, Network(lon, lat, gates or None, given), settings, fleet)


def _settings(path):
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    corridor = {
        key: Point(**value) if isinstance(value, dict) else value
        for key, value in tables["corridor"].items()
    }
    return Settings(
        Corridor(**corridor),
        Service(**tables["service"]),
        Costs(**tables["costs"]),
        Carbon(**tables["carbon"]),
    )


def _rows(path):
    if not path.exists():
        return []
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def _minutes(clock):
    hours, minutes = clock.split(":")
    return int(hours) * 60.0 + int(minutes)
