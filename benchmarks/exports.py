"""CPU time and file size of each export, on generated days with a front of 100 plans."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.day import generated_day
from carpool_gui.day.day import Day, Planning
from carpool_gui.day.inputs import Inputs
from carpool_gui.day.to_problem import build_problem
from carpool_gui.files.exporting import write_json, write_pdf, write_workbook
from solver.options import Result
from solver.plan import Trip
from solver.scoring import Scorer

PLANS = 100


def planned_day(count: int) -> tuple[Day, Inputs]:
    """Bookings share in threes by time; each further plan lets more of them ride alone."""
    day = generated_day(count, np.random.default_rng(0))
    inputs = build_problem(day)
    ids = [each.id for each in sorted(inputs.problem.bookings, key=lambda each: each.earliest_min)]
    shared = [Trip(tuple(ids[at : at + 3]), tuple(ids[at : at + 3])) for at in range(0, count, 3)]
    alone = [Trip((each,), (each,)) for each in ids]
    scorer, splits = Scorer(inputs.problem), np.linspace(0, len(shared) / 2, PLANS).astype(int)
    plans = tuple(scorer.plan(alone[: 3 * split] + shared[split:]) for split in splits)
    result = Result(plans, np.zeros((1, 3)), 0.0)
    return replace(day, planning=Planning(result, inputs.fingerprint, 0)), inputs


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for count in (300, 1000, 10_000):
            day, inputs = planned_day(count)
            for suffix, write in (
                ("json", write_json),
                ("xlsx", write_workbook),
                ("pdf", write_pdf),
            ):
                path, started = Path(folder) / f"plan.{suffix}", time.process_time()
                write(path, day, inputs)
                seconds, megabytes = time.process_time() - started, path.stat().st_size / 1e6
                print(f"{count:>6} bookings  {suffix:<5}{seconds:7.2f} s {megabytes:7.1f} MB")


if __name__ == "__main__":
    main()
