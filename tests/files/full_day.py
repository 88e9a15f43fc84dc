"""A day in which every stored field is used. tests/samples/project-1.carpool holds it."""

import datetime
import math
from dataclasses import replace

import numpy as np

from carpool_gui.day.day import Day, Planning, UnderWay
from carpool_gui.day.distances import DistanceTable
from carpool_gui.day.fingerprint import fingerprint
from carpool_gui.day.rows import BookingRow, Origin
from solver.options import Result
from solver.plan import Plan, Reason, Trip, Unserved
from solver.problem import Hold
from solver.settings import Algorithm, Carbon, Corridor, Costs, Point, Service, Settings
from tests.day.rows import booking, car
from tests.plain_cases import CASES

SAMPLES = CASES.parent / "samples"
SETTINGS = Settings(
    Corridor(Point(108.745, 34.335), Point(108.87, 34.3), 16.0, 1.25, 32.0, 90.0, 1.1),
    Service(4, 9, 1.5, math.inf, False, 5.0, 240.0, 25.0, 10.0, 30.0, 50.0),
    Costs(35.0, 0.25, 0.45, 12.0, 0.35, 0.55, 0.3, 20.0, True),
    Carbon(60.0, 2.3, 0.07, 0.09, 1e-06),
    Algorithm(40, 0.7, 0.2, 0.95, 0.5, 1.4, 1.3),
)
FLEET = (
    car(
        0,
        driver="司机甲",
        phone="029-0000",
        seats="6",
        base_address="Depot",
        shift_start="18:00",
        shift_end="04:00+1",
        own_settings=(("fuel_per_km", "0.2"),),
        notes="Electric",
        extra=(("Colour", "white"),),
    ),
    car(1, skip="yes", skip_cause="hidden"),
)


def full_day():
    first = booking(
        0,
        id="007",
        name="=乘客 <b>",
        phone="00123",
        party="2",
        pickup_address="北站",
        dropoff_address="Airport\nGate 2",
        max_ride_min="90",
        direction="out",
        private="yes",
        arrive_by="10:00",
        fare="45.5",
        linked_to="1",
        notes="Two cases",
        extra=(("Agent", "web"),),
        origin=Origin("monday.xlsx", "Orders", 4, (("party", "PAX"),)),
    )
    cancelled = booking(2, skip="yes", skip_cause="cancelled")
    pairs = [("北站", "entrance", 3.25, math.nan), ("007 pickup", "1 pickup", math.inf, math.inf)]
    trips = Trip(("007",), ("007",), "V0"), Trip(("1", "2"), ("2", "1"), "V0")
    day = Day(
        bookings=(first, booking(1), cancelled, BookingRow(key=9, earliest="soon")),
        fleet=FLEET,
        distances=DistanceTable.from_pairs(pairs),
        settings=SETTINGS,
        date=datetime.date(2025, 3, 14),
        map_file="D:\\maps\\shaanxi.osm.pbf",
        locked_trips=trips[:1],
        locked_vehicles=frozenset(["V0"]),
        holds={"007": Hold(478.5, 484.0, 450.0), "1": Hold(not_before_min=470.0)},
        under_way=UnderWay(450.0, trips[:1], frozenset(["V1"])),
    )
    basis = replace(
        day,
        bookings=(first, booking(1), booking(2)),
        distances=DistanceTable.from_pairs(pairs[:1]),
    )
    plans = Plan(trips, (), 190.1, 80.2, 0.3), Plan(trips[::-1], (), 180.0, 70.0, 1 / 3)
    result = Result(plans, np.array([[200, 60, 0.5], [180, 80.2, 0.3]]), 1.5, 81.0, True)
    edited = Plan(trips[:1], (Unserved("1", Reason.LEFT_OUT),), 100.0, 40.0, 0.2)
    return replace(
        day, planning=Planning(result, fingerprint(basis), 1, edited, fingerprint(day), basis)
    )
