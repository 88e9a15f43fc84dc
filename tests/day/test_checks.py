from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from carpool_gui import i18n
from carpool_gui.day.checks import check_day
from carpool_gui.day.columns import BOOKING_COLUMNS, FLEET_COLUMNS, OWN_SETTING_COLUMNS, with_cell
from carpool_gui.day.distances import DistanceTable
from carpool_gui.day.flags import Part, Severity, describe
from carpool_gui.day.rows import BookingRow, Origin
from carpool_gui.day.to_problem import build_problem
from solver.settings import Corridor, Point, Settings
from tests.day.rows import booking, car, day_of, named

OTHERS = tuple(booking(key) for key in range(10, 16))


def in_new_york(key, **cells):
    places = {"pickup_lon": "-73.98", "pickup_lat": f"40.7{key}"}
    return booking(key, **places | {"dropoff_lon": "-73.78", "dropoff_lat": "40.64"} | cells)


@pytest.mark.parametrize(
    ("cells", "field", "cause"),
    [
        ({"id": " "}, "id", "needs an id"),
        ({"id": "10"}, "id", "already used"),
        ({"party": "0"}, "party", "whole number"),
        ({"party": "1.5"}, "party", "whole number"),
        ({"party": "13800138000"}, "party", "whole number"),
        ({"party": "=B2+C2"}, "party", "formula with no saved value"),
        ({"earliest": "soon"}, "earliest", "“soon” is not a time"),
        ({"earliest": "", "latest": ""}, "earliest", "needs a pickup time"),
        ({"latest": "07:55"}, "latest", "07:55, is before the earliest, 08:00"),
        ({"arrive_by": "07:30"}, "arrive_by", "before the pickup"),
        ({"pickup_lon": "34.33", "pickup_lat": "108.7"}, "pickup_lat", "swapped"),
        ({"pickup_lat": "3433"}, "pickup_lat", "between -90 and 90"),
        ({"dropoff_lon": "1089.4"}, "dropoff_lon", "between -180 and 180"),
        ({"dropoff_lat": ""}, "dropoff_lat", "no latitude"),
        ({"dropoff_lon": "#N/A"}, "dropoff_lon", "not a coordinate"),
        ({"pickup_lon": "0", "pickup_lat": "0"}, "pickup_lon", "ocean"),
        ({"pickup_lon": "", "pickup_lat": ""}, "pickup_address", "place is missing"),
        (
            {"pickup_lon": "", "pickup_lat": "", "pickup_address": "北站"},
            "pickup_address",
            "“北站” has no coordinates",
        ),
        ({"max_ride_min": "0"}, "max_ride_min", "0 minutes"),
        ({"fare": "-3"}, "fare", "0 or more"),
        ({"direction": "north"}, "direction", "neither out nor back"),
        ({"private": "maybe"}, "private", "neither yes nor no"),
    ],
)
def test_a_bad_cell_is_flagged_and_only_its_row_is_left_out(cells, field, cause):
    bad = booking(1, **cells)
    inputs = build_problem(day_of(*OTHERS, bad))
    (flag,) = inputs.flags
    assert (flag.part, flag.key, flag.field) == (Part.BOOKINGS, 1, field)
    assert flag.severity is Severity.ERROR
    assert cause in flag.cause
    assert inputs.not_planned == ((bad, flag.cause),)
    assert tuple(inputs.rows.values()) == OTHERS
    assert not inputs.blockers


@pytest.mark.parametrize(
    ("cells", "field", "cause"),
    [
        ({"pickup_lat": "31.2"}, "pickup_lat", "from the other stops"),
        ({"linked_to": "99"}, "linked_to", "no booking 99"),
        ({"linked_to": "1"}, "linked_to", "itself"),
    ],
)
def test_a_doubtful_cell_is_flagged_and_its_row_is_planned(cells, field, cause):
    inputs = build_problem(day_of(*OTHERS, booking(1, **cells)))
    (flag,) = inputs.flags
    assert (flag.key, flag.field, flag.severity) == (1, field, Severity.WARNING)
    assert cause in flag.cause
    assert "1" in inputs.problem.booking_by_id


def test_a_swap_is_found_where_both_orders_are_on_the_globe():
    swapped = in_new_york(
        0, pickup_lon="40.7", pickup_lat="-73.98", dropoff_lon="40.64", dropoff_lat="-73.78"
    )
    flags = check_day(day_of(swapped, *map(in_new_york, range(1, 6)), settings=Settings()))
    assert [(flag.key, flag.severity) for flag in flags] == [(0, Severity.ERROR)] * 2
    assert all("swapped" in flag.cause for flag in flags)


def test_gates_left_over_from_another_town_are_flagged():
    flags = check_day(day_of(*map(in_new_york, range(6))))
    assert [(flag.part, flag.field) for flag in flags] == [
        (Part.SETTINGS, "entrance"),
        (Part.SETTINGS, "exit"),
    ]


@pytest.mark.parametrize("count", [1, 2, 3, 40, 256])
def test_two_towns_far_apart_are_not_strays(count):
    rows = [booking(key, dropoff_lon="112.4") for key in range(count)]
    assert check_day(day_of(*rows, settings=Settings())) == ()


def test_a_skipped_row_says_why_and_frees_its_id():
    cancelled = booking(1, id="2", party="?", skip="yes", skip_cause="cancelled")
    inputs = build_problem(day_of(cancelled, booking(2)))
    assert [flag.severity for flag in inputs.flags] == [Severity.SKIPPED]
    assert inputs.not_planned == ((cancelled, "Skipped, because it looks cancelled."),)
    assert inputs.rows["2"].key == 2


def test_a_link_to_a_row_that_is_left_out_is_flagged():
    flags = check_day(day_of(booking(1, linked_to="2"), booking(2, skip="yes")))
    assert flags[0].cause == "Booking 2 is left out, so this one is planned without it."


def test_an_empty_row_and_a_large_party_are_no_fault():
    assert check_day(day_of(BookingRow(key=0), booking(1, party="9"))) == ()


def test_one_gate_alone_stops_planning():
    settings = Settings(Corridor(entrance=Point(108.745, 34.335)))
    (flag,) = build_problem(day_of(booking(1), settings=settings)).blockers
    assert flag.field == "exit"


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({"vehicle": "V1"}, "vehicle"),
        ({"seats": "0"}, "seats"),
        ({"shift_start": "08:00", "shift_end": "07:00"}, "shift_end"),
        ({"own_settings": (("fuel_per_km", "a lot"),)}, "fuel_per_km"),
    ],
)
def test_a_bad_car_is_left_out(cells, field):
    inputs = build_problem(day_of(booking(2), fleet=(car(1), car(2, **cells))))
    assert [(flag.part, flag.key, flag.field) for flag in inputs.flags] == [(Part.FLEET, 2, field)]
    assert (list(inputs.cars), list(inputs.rows)) == (["V1"], ["2"])


def test_a_fleet_with_no_usable_car_is_not_taken_for_no_fleet():
    assert build_problem(day_of(booking(1), fleet=(car(1, skip="yes"),))).blockers


def test_a_name_in_the_table_that_matches_nothing_is_flagged():
    table = DistanceTable.from_pairs([("1 pickup", "2 pikup", 3, None)])
    (flag,) = check_day(day_of(booking(1), booking(2), distances=table))
    assert (flag.part, flag.severity) == (Part.DISTANCES, Severity.WARNING)
    assert flag.cause.endswith("2 pikup")


def test_ids_that_the_table_cannot_tell_apart_are_flagged():
    table = DistanceTable.from_pairs([("a1 pickup", "a1 dropoff", 3, None)])
    (flag,) = check_day(day_of(booking(1, id="a1"), booking(2, id="A1"), distances=table))
    assert (flag.key, flag.severity) == (2, Severity.ERROR)


def test_addresses_that_need_locating_are_listed():
    assert build_problem(day_of(named(1, "A", "B"), named(2, "A", "C"))).unplaced == ("A", "B", "C")


def test_a_description_names_file_row_column_and_cause():
    origin = Origin("C:\\Users\\me\\monday.xlsx", "Orders", 7, (("party", "PAX"),))
    day = day_of(booking(5, party="0", origin=origin))
    assert describe(check_day(day), day) == [
        "monday.xlsx, sheet Orders, row 7, column “PAX”, booking 5: "
        "“0” is not a whole number from 1 to 999."
    ]


def test_remembered_readings_follow_the_language():
    day = day_of(booking(1, id=""))
    assert check_day(day)[0].cause == "The booking needs an id."
    i18n.set_language("zh_CN")
    try:
        assert check_day(day)[0].cause == "缺少预约号。"
    finally:
        i18n.set_language("en")


TEXTS = st.text(max_size=8) | st.sampled_from(["", "1", "-1", "1e308", "yes", "23:50", "{0}", "89"])


def edits(columns):
    fields = st.sampled_from([column.field for column in columns])
    return st.lists(st.tuples(st.integers(0, 2), fields, TEXTS), max_size=6)


@given(edits(BOOKING_COLUMNS), edits(FLEET_COLUMNS + OWN_SETTING_COLUMNS))
def test_whatever_is_typed_no_booking_vanishes(booking_edits, car_edits):
    rows, cars = [booking(key) for key in range(3)], [car(key) for key in range(3)]
    for table, changes in ((rows, booking_edits), (cars, car_edits)):
        for at, field, text in changes:
            table[at] = with_cell(table[at], field, text)
    inputs = build_problem(replace(day_of(*rows), fleet=tuple(cars)))
    found = [*inputs.rows.values(), *(each.row for each in inputs.not_planned)]
    assert sorted(row.key for row in found) == [0, 1, 2]
    assert all(each.earliest_min <= each.latest_min for each in inputs.problem.bookings)
