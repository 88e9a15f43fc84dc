"""Days from the test cases, and a search whose answer and pace a test decides."""

import csv
import json
import threading
from dataclasses import replace

import numpy as np

from carpool_gui.day.day import Day, Planning
from carpool_gui.day.rows import BookingRow, VehicleRow
from carpool_gui.day.to_problem import build_problem
from carpool_gui.files.settings_file import read_settings
from solver.options import Generation, Result
from solver.plan import Choice, Trip, choose
from solver.scoring import Scorer
from tests.plain_cases import CASES


def case_day(name):
    return Day(
        bookings=_rows(BookingRow, CASES / name / "bookings.csv"),
        fleet=_rows(VehicleRow, CASES / name / "fleet.csv"),
        settings=read_settings(CASES / name / "settings.toml"),
    )


def known_result(name, problem):
    """The case's best known plans, scored on this problem less the bookings that it lacks."""
    (path,) = (each for each in (CASES / name).glob("*.json") if each.name != "reference.json")
    stored, scorer = json.loads(path.read_text(encoding="utf-8")), Scorer(problem)
    plans = [scorer.plan(_trips(plan, problem)) for plan in stored.get("plans", [stored])]
    plans.sort(key=lambda plan: -plan.revenue)
    return Result(tuple(plans), np.array([_best(plans[-1:]), _best(plans)]), seconds=1.5)


def planned(day, name):
    inputs = build_problem(day)
    result = known_result(name, inputs.problem)
    chosen = choose(result.plans, Choice.BALANCED)
    return replace(day, planning=Planning(result, inputs.fingerprint, chosen))


def with_booking(day, index, **cells):
    rows = list(day.bookings)
    rows[index] = replace(rows[index], **cells)
    return replace(day, bookings=tuple(rows))


class HeldSearch:
    """Reports one generation of morning-9, and ends when it is released or stopped."""

    def __init__(self):
        self.released = threading.Event()
        self.calls = []
        self.error = None

    def __call__(self, inputs, options, on_generation, stop):
        self.calls.append((inputs, options))
        result = known_result("morning-9", inputs.problem)
        early = result.plans[-5:]
        front = np.array([(each.passenger_cost, each.revenue, each.carbon_cost) for each in early])
        on_generation(Generation(1, 0.1, 0.25, front, 0, early[0]))
        while not self.released.wait(0.002):
            if stop.is_set():
                return replace(result, plans=early)
        if self.error:
            raise self.error
        return result


def _rows(kind, path):
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return tuple(kind(key=key, **cells) for key, cells in enumerate(csv.DictReader(lines)))


def _trips(plan, problem):
    def known(bookings):
        return tuple(each for each in bookings if each in problem.booking_by_id)

    trips = (
        Trip(known(each["pickups"]), known(each["dropoffs"]), each.get("vehicle"))
        for each in plan["trips"]
    )
    return [each for each in trips if each.pickups]


def _best(plans):
    return (
        min(each.passenger_cost for each in plans),
        max(each.revenue for each in plans),
        min(each.carbon_cost for each in plans),
    )
