"""CPU time to check a large day, to apply a dense distance table, and to save and reopen."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from carpool_gui.day.checks import check_day
from carpool_gui.day.day import Day, Planning
from carpool_gui.day.distances import DistanceTable
from carpool_gui.day.fingerprint import fingerprint
from carpool_gui.day.rows import BookingRow
from carpool_gui.day.to_problem import build_problem
from carpool_gui.display import clock
from carpool_gui.files.examples import load_example
from carpool_gui.files.project import load_project, save_project
from solver.options import Result
from solver.plan import Plan, Trip

T = TypeVar("T")


def timed(label: str, work: Callable[[], T]) -> T:
    started = time.process_time()
    outcome = work()
    print(f"{label:<58}{time.process_time() - started:7.3f} s")
    return outcome


def generated_day(count: int, random: np.random.Generator) -> Day:
    points = random.normal((108.70, 34.33, 108.95, 34.26), 0.03, (count, 4)).round(5).tolist()
    rows = tuple(
        BookingRow(
            key=key,
            id=f"B{key}",
            earliest=clock(random.uniform(360, 1200)),
            pickup_lon=str(point[0]),
            pickup_lat=str(point[1]),
            dropoff_lon=str(point[2]),
            dropoff_lat=str(point[3]),
        )
        for key, point in enumerate(points)
    )
    return Day(rows, settings=load_example("day-60").settings)


def unrelated_plans(day: Day, count: int, random: np.random.Generator) -> Planning:
    """They share hardly a trip, which is the worst case for the project file."""
    plans = []
    for _ in range(count):
        ids = random.permutation([row.id for row in day.bookings]).tolist()
        groups = (tuple(ids[at : at + 3]) for at in range(0, len(ids), 3))
        plans.append(Plan(tuple(Trip(group, group) for group in groups), (), 0, 0, 0))
    return Planning(Result(tuple(plans), np.zeros((100, 3)), 0), "", 0)


def save_and_reopen(label: str, day: Day) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "day.carpool"
        timed(f"Save {label}", lambda: save_project(day, path))
        timed(f"Reopen it ({path.stat().st_size / 1e6:.1f} MB)", lambda: load_project(path))


def main() -> None:
    random = np.random.default_rng(0)
    large, day = generated_day(10_000, random), generated_day(1000, random)
    timed("Build the problem of 10,000 bookings", lambda: build_problem(large))
    edited = replace(large, bookings=(replace(large.bookings[0], party="2"), *large.bookings[1:]))
    timed("Build it again after an edit", lambda: build_problem(edited))
    names = [name for name in build_problem(day).stops if name.startswith("B")]
    timed("Check 1,000 bookings again", lambda: check_day(day))
    timed("Fingerprint them", lambda: fingerprint(day))
    planning = unrelated_plans(day, 100, random)
    save_and_reopen("1,000 bookings with 100 plans", replace(day, planning=planning))

    km = random.uniform(1, 40, (len(names), len(names))).round(2)
    table = timed("Make a 2,000 x 2,000 table", lambda: DistanceTable.from_matrix(names, names, km))
    timed("Change a pair in it", lambda: table.edited([(names[0], names[1], 1.0, None)]))
    timed("Add a pair to it", lambda: table.edited([(names[0], "exit", 1.0, None)]))
    timed("Build the problem with it", lambda: build_problem(replace(day, distances=table)))
    save_and_reopen("the day with it", replace(day, distances=table))


if __name__ == "__main__":
    main()
