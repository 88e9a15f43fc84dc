"""The planning cases, read as the command line reads them, and their best known values."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from carpool_gui.day.day import Day
from carpool_gui.day.to_problem import build_problem
from carpool_gui.files.importing.bookings import read_bookings
from carpool_gui.files.importing.distances import read_distances
from carpool_gui.files.importing.fleet import read_fleet
from carpool_gui.files.settings_file import read_settings
from solver.network import Network
from solver.plan import Plan
from solver.problem import Problem

GENERATED = "generated-10000"
_ROOT = Path(__file__).parents[1]


def folder_of(name: str) -> Path | None:
    """Public data is not in the repository, and may be absent."""
    folders = (_ROOT / "tests" / "cases" / name, _ROOT.parent / "shared" / "cases" / name)
    return next((folder for folder in folders if folder.is_dir()), None)


def load(name: str) -> Problem:
    if name == GENERATED:
        return _multiplied(load("day-1000"), 10)
    folder = folder_of(name)
    if folder is None:
        raise FileNotFoundError(name)
    day = Day(
        tuple(read_bookings(folder / "bookings.csv").rows),
        settings=read_settings(folder / "settings.toml"),
    )
    if (folder / "fleet.csv").exists():
        day = replace(day, fleet=tuple(read_fleet(folder / "fleet.csv").rows))
    if (folder / "distances.csv").exists():
        day = replace(day, distances=read_distances(folder / "distances.csv").table)
    return build_problem(day).problem


def worst_gap(name: str, plans: tuple[Plan, ...], fares: float) -> float | None:
    """Over the recorded weights, as a share of the best known score without the fares."""
    folder = folder_of(name)
    if folder is None or not (folder / "reference.json").exists():
        return None
    gaps = []
    for known in json.loads((folder / "reference.json").read_text(encoding="utf-8")):
        weight, best_known = known["weight"], known["best_known"]
        best = min(weight * plan.passenger_cost - (1 - weight) * plan.revenue for plan in plans)
        gaps.append((best - best_known) / (best_known - (2 * weight - 1) * fares))
    return float(max(gaps))


def _multiplied(problem: Problem, copies: int) -> Problem:
    """Each booking several times, moved a few hundred metres and up to half an hour."""
    rng, network = np.random.default_rng(0), problem.network
    lon, lat = (
        np.concatenate([values, *(rng.normal(values, 0.004) for _ in range(copies))])
        for values in (network.lon, network.lat)
    )
    bookings = []
    for copy in range(1, copies + 1):
        for booking in problem.bookings:
            shift_min = 5.0 * float(rng.integers(-6, 7))
            moved = replace(
                booking,
                id=f"{booking.id}-{copy}",
                pickup=booking.pickup + copy * len(network),
                dropoff=booking.dropoff + copy * len(network),
                earliest_min=booking.earliest_min + shift_min,
                latest_min=booking.latest_min + shift_min,
                max_ride_min=booking.max_ride_min + 10,
            )
            bookings.append(moved)
    return Problem(tuple(bookings), Network(lon, lat, network.gates), problem.settings)
