"""A planned day in the town of `small_maps`."""

from dataclasses import replace

import numpy as np

from carpool_gui.day.day import Day, Planning
from carpool_gui.day.rows import BookingRow, VehicleRow
from carpool_gui.day.to_problem import build_problem
from solver.options import Result
from solver.plan import Trip
from solver.scoring import Scorer
from solver.settings import Corridor, Point, Settings
from tests.roads.small_maps import degrees

FIRST, SECOND = Trip(("a", "b"), ("b", "a"), "van"), Trip(("c",), ("c",), "van")

_RIDES = {
    "a": ("08:00", (200, 0), (2000, 1800)),
    "b": ("08:00", (400, 200), (1600, 1800)),
    "c": ("10:00", (0, 1000), (1400, 2000)),
}


def planned_day(map_file=None):
    bookings = tuple(
        BookingRow(
            key=key,
            id=name,
            earliest=clock,
            pickup_address=f"Home of {name}",
            **_cells("pickup", pickup),
            **_cells("dropoff", dropoff),
        )
        for key, (name, (clock, pickup, dropoff)) in enumerate(_RIDES.items())
    )
    fleet = (VehicleRow(key=0, vehicle="van", seats="3", **_cells("base", (1200, 0))),)
    corridor = Corridor(Point(*degrees((800, 800))), Point(*degrees((1600, 1200))))
    day = Day(bookings, fleet, settings=Settings(corridor), map_file=map_file)
    inputs = build_problem(day)
    result = Result((Scorer(inputs.problem).plan([FIRST, SECOND]),), np.zeros((1, 3)), 0.0)
    return replace(day, planning=Planning(result, inputs.fingerprint, 0))


def _cells(place, position):
    lon, lat = degrees(position)
    return {f"{place}_lon": f"{lon:.7f}", f"{place}_lat": f"{lat:.7f}"}
