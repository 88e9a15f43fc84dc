import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from carpool_gui.day.distances import DistanceTable
from carpool_gui.day.flags import Part, Severity
from carpool_gui.day.to_problem import build_problem
from solver.network import Source
from solver.plan import Trip
from solver.problem import Direction, Hold
from solver.scoring import Scorer
from solver.settings import Settings
from tests.day.rows import GATES, booking, car, day_of, named


def only_booking(**cells):
    (found,) = build_problem(day_of(booking(1, **cells))).problem.bookings
    return found


def table_of(*pairs):
    return DistanceTable.from_pairs((origin, target, km, None) for origin, target, km in pairs)


def leg(inputs, origin, target):
    return inputs.problem.leg(inputs.stops[origin], inputs.stops[target])


def alone(inputs, name="1"):
    return Scorer(inputs.problem).trip(Trip((name,), (name,)))


@pytest.mark.parametrize(
    ("earliest", "latest", "window"),
    [
        ("08:00", "", (480, 495)),
        ("", "08:00", (465, 480)),
        ("08:00", "08:00", (480, 480)),
        ("23:50", "00:10", (1430, 1450)),
        ("23:50", "00:10+1", (1430, 1450)),
        ("00:00", "", (0, 15)),
    ],
)
def test_windows(earliest, latest, window):
    found = only_booking(earliest=earliest, latest=latest)
    assert (found.earliest_min, found.latest_min) == window


def test_cells_reach_the_booking():
    assert (only_booking().party, only_booking().fare) == (1, None)
    found = only_booking(party="2", fare="0", private="yes", max_ride_min="50", direction="back")
    assert (found.party, found.fare, found.private, found.max_ride_min) == (2, 0, True, 50)
    assert found.direction is Direction.BACK


def test_an_arrival_after_midnight_is_on_the_next_day():
    assert only_booking(earliest="23:30", latest="", arrive_by="01:00").arrive_by_min == 1500


@pytest.mark.parametrize("settings", [GATES, Settings()])
def test_an_arrive_by_window_ends_when_a_direct_ride_just_arrives(settings):
    row = booking(1, earliest="", latest="", arrive_by="10:00")
    inputs = build_problem(day_of(row, settings=settings))
    (found,) = inputs.problem.bookings
    assert found.latest_min + alone(inputs).rides[0].ride_min == pytest.approx(600)
    assert found.latest_min - found.earliest_min == pytest.approx(45)


def test_a_booking_without_a_ride_limit_gets_a_direct_ride_plus_the_extra():
    settings = replace(GATES, service=replace(GATES.service, max_extra_ride_min=25))
    inputs = build_problem(day_of(booking(1), booking(2, max_ride_min="70"), settings=settings))
    unlimited, limited = inputs.problem.bookings
    assert unlimited.max_ride_min == pytest.approx(alone(inputs).rides[0].ride_min + 25)
    assert limited.max_ride_min == 70


def test_the_direction_is_the_shorter_way_unless_it_is_given():
    homeward = {"pickup_lon": "108.94", "dropoff_lon": "108.70"}
    assert only_booking().direction is Direction.OUT
    assert only_booking(**homeward).direction is Direction.BACK
    assert only_booking(**homeward, direction="out").direction is Direction.OUT


LONGITUDES = st.integers(10860, 10900).map(lambda hundredths: str(hundredths / 100))


@given(st.lists(st.tuples(LONGITUDES, LONGITUDES), max_size=5))
def test_directions_found_all_at_once_are_the_solvers_own(ends):
    rows = (
        booking(key, pickup_lon=start, dropoff_lon=end, dropoff_lat="34.33")
        for key, (start, end) in enumerate(ends)
    )
    problem = build_problem(day_of(*rows)).problem
    expected = [problem.likely_direction(each.pickup, each.dropoff) for each in problem.bookings]
    assert [each.direction for each in problem.bookings] == expected


def test_cars():
    own = (("fuel_per_km", "0.1"), ("toll_on_freeway_only", "yes"))
    night = car(1, shift_start="18:00", shift_end="04:00", seats="6", own_settings=own)
    inputs = build_problem(day_of(booking(1), fleet=(night, car(2, base_lon="", base_lat=""))))
    first, second = inputs.problem.fleet
    assert (first.seats, first.shift_start_min, first.shift_end_min) == (6, 1080, 1680)
    assert first.costs == replace(GATES.costs, fuel_per_km=0.1, toll_on_freeway_only=True)
    assert first.carbon is None
    assert (second.seats, second.shift_end_min) == (3, math.inf)
    assert second.base == inputs.stops["entrance"]
    assert [(flag.key, flag.severity) for flag in inputs.flags] == [(2, Severity.WARNING)]


def test_stops_share_a_place_until_the_table_tells_them_apart():
    day = day_of(booking(1), booking(2, dropoff_lon="108.941"))
    stops = build_problem(day).stops
    assert stops["1 dropoff"] == stops["2 dropoff"]
    inputs = build_problem(replace(day, distances=table_of(("exit", "2 dropoff", 99))))
    assert leg(inputs, "exit", "2 dropoff").km == 99
    assert leg(inputs, "exit", "1 dropoff").km_source is Source.ESTIMATED
    assert leg(inputs, "2 dropoff", "exit").km_source is Source.ESTIMATED


def test_a_stop_at_a_gate_does_not_take_the_freeways_length():
    inputs = build_problem(day_of(booking(1, pickup_lon="108.745", pickup_lat="34.335")))
    assert leg(inputs, "1 pickup", "entrance").km == 0
    assert leg(inputs, "1 pickup", "exit").km != 16


NAMES = ["1 pickup", "2 pickup", "3 pickup", "A", "B"]


@given(st.dictionaries(st.tuples(*[st.sampled_from(NAMES)] * 2), st.integers(1, 99)))
def test_a_stops_own_name_wins_over_its_address(km):
    addresses = {"1 pickup": "A", "2 pickup": "A", "3 pickup": "B"}
    rows = [booking(int(stop[0]), pickup_address=address) for stop, address in addresses.items()]
    table = table_of(*((*pair, value) for pair, value in km.items()))
    inputs = build_problem(day_of(*rows, distances=table))
    for origin in addresses:
        for target in addresses:
            ways = [
                (a, b) for a in (origin, addresses[origin]) for b in (target, addresses[target])
            ]
            found = leg(inputs, origin, target)
            expected = next((km[way] for way in ways if way in km), None)
            assert (found.km if found.km_source is Source.GIVEN else None) == expected


def test_named_places_alone_are_planned_and_a_pair_holds_both_ways():
    table = table_of(("Mill", "Port", 40), ("Mill", "Inn", 2), ("Inn", "Mill", 3))
    rows = named(1, "ＭＩＬＬ", "port"), named(2, "Port", "Mill"), named(3, "Inn", "Port")
    inputs = build_problem(day_of(*rows, settings=Settings(), distances=table))
    assert len(inputs.problem.network) == 3
    assert alone(inputs, "1").totals.km == alone(inputs, "2").totals.km == 40
    assert (leg(inputs, "1 pickup", "3 pickup").km, leg(inputs, "3 pickup", "1 pickup").km) == (
        2,
        3,
    )
    (flag,) = inputs.flags
    assert (flag.key, flag.cause) == (3, "The distance table has nothing from “Inn” to “Port”.")


def test_gates_can_be_names_in_the_table():
    table = table_of(("Mill", "entrance", 2), ("entrance", "exit", 30), ("exit", "Port", 5))
    rows = named(1, "Mill", "Port"), named(2, "Port", "Mill")
    inputs = build_problem(day_of(*rows, settings=Settings(), distances=table))
    assert inputs.flags == ()
    assert [each.direction for each in inputs.problem.bookings] == [Direction.OUT, Direction.BACK]
    assert alone(inputs, "1").totals.km == alone(inputs, "2").totals.km == 37


def test_stops_at_one_address_are_no_distance_apart():
    table = table_of(("Mill", "Port", 40), ("2 pickup", "Port", 41), ("Mill", "Mill", math.inf))
    rows = named(1, "Mill", "Port"), named(2, "Mill", "Port")
    inputs = build_problem(day_of(*rows, settings=Settings(), distances=table))
    assert leg(inputs, "1 pickup", "2 pickup").km == leg(inputs, "1 pickup", "1 pickup").km == 0
    assert [alone(inputs, name).totals.km for name in "12"] == [40, 41]


def test_minutes_alone_give_kilometres_with_a_warning():
    table = DistanceTable.from_pairs([("Mill", "Port", math.nan, 20)])
    inputs = build_problem(day_of(named(1, "Mill", "Port"), settings=Settings(), distances=table))
    assert leg(inputs, "1 pickup", "1 dropoff")[:2] == (10, 20)
    assert [flag.part for flag in inputs.flags] == [Part.DISTANCES]


def test_locks_and_holds_that_name_what_is_gone_are_trimmed_with_a_flag():
    locks = (
        Trip(("1", "9"), ("9", "1"), "V1"),
        Trip(("2",), ("2",), "V7"),
        Trip(("1", "3"), ("1", "3"), "V1"),
    )
    day = day_of(
        *map(booking, (1, 2, 3)),
        fleet=(car(1),),
        locked_trips=locks,
        locked_vehicles=frozenset(("V1", "V7")),
        holds={"2": Hold(481, 485), "8": Hold(0, 1)},
    )
    inputs = build_problem(day)
    assert inputs.problem.locked_trips == (Trip(("1",), ("1",), "V1"), Trip(("3",), ("3",), "V1"))
    assert inputs.problem.locked_vehicles == {"V1"}
    assert inputs.problem.booking_by_id["2"].hold == Hold(481, 485)
    assert [flag.cause.split()[-1] for flag in inputs.flags] == ["9", "8", "V7"]
    assert not inputs.blockers
