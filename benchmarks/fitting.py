"""How long the best places for a phone booking take to find: python -m benchmarks.fitting

Each day is planned by fitting its bookings one by one. Then a sample of them is asked for again,
each as a new booking. "Fit" is the search for places alone. "Dialog" is all that the phone dialog
does for one answer at 08:00, from the typed row on.
"""

import math
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from carpool_gui.day.day import Day
from carpool_gui.day.dispatch import phone
from carpool_gui.day.dispatch.told import as_told
from solver.dispatch.fitting import Fitter
from solver.dispatch.standing import Situation
from tests.dispatch.days import case_day, planned

SAMPLE = 40


def days() -> Iterator[tuple[str, Day]]:
    for name in ("day-300", "day-300-van", "day-1000"):
        yield name, case_day(name)
    day = case_day("two-way-240")
    more = (replace(row, key=1000 + row.key, id=f"{row.id}+") for row in day.bookings[:60])
    cars = (replace(row, key=100 + row.key, vehicle=f"{row.vehicle}+") for row in day.fleet[:10])
    fleet_day = replace(day, bookings=(*day.bookings, *more), fleet=(*day.fleet, *cars))
    yield "300 bookings, 50 cars", fleet_day
    for name, day in (("day-300-van", case_day("day-300-van")), ("50 cars", fleet_day)):
        service = replace(day.settings.service, max_late_min=math.inf, enforce_max_ride=False)
        yield f"{name}, no limits", replace(day, settings=replace(day.settings, service=service))


def milliseconds(work: Callable[[], object]) -> float:
    start_s = time.process_time()
    work()
    return (time.process_time() - start_s) * 1000


def measure(day: Day) -> tuple[list[float], list[float]]:
    told, blank, fit_ms, dialog_ms = as_told(day), phone.blank_row(day), [], []
    for model in day.bookings[:: len(day.bookings) // SAMPLE]:
        row = replace(model, key=blank.key, id=blank.id)
        dialog_ms.append(milliseconds(partial(phone.offer, day, told, row, Situation(480, 10))))
        offer = phone.offer(day, told, row, Situation())
        fitter = Fitter(offer.draft.problem, offer.timetable)
        fit_ms.append(milliseconds(partial(fitter.places, blank.id, phone.PLACES_OFFERED)))
    return fit_ms, dialog_ms


def main() -> None:
    print("| Day | Fit, median ms | Fit, worst ms | Dialog, median ms | Dialog, worst ms |")
    print("|---|---|---|---|---|")
    for name, day in days():
        cells = [f"{statistics.median(ms):.0f} | {max(ms):.0f}" for ms in measure(planned(day))]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
