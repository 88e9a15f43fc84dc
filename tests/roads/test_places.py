"""Where the car stops for a place, and what is said of places that it cannot reach."""

import math

import numpy as np
import pytest

from carpool_gui.errors import UserError
from carpool_gui.roads.answers import MOST_PLACES, Cause
from carpool_gui.roads.service import road_tables
from tests.roads.small_maps import answer_for, drive_m


def test_a_stop_is_at_the_nearest_point_not_the_nearest_junction(sketch, extract):
    sketch.road((0, 0), (5000, 0))
    assert drive_m(sketch.write(extract), (0, 0), (2340, 60)) == 2340


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway", "oneway": "no"},
        {"highway": "primary", "bridge": "yes"},
        {"highway": "primary", "tunnel": "yes"},
    ],
)
def test_a_stop_is_not_on_the_road_overhead_or_underfoot(sketch, extract, tags):
    sketch.road((0, 0), (1000, 0), (1000, 1000), (500, 1000))
    sketch.road((500, 1000), (500, -500), **tags)
    assert drive_m(sketch.write(extract), (0, 0), (500, 30)) == 500


def test_a_stop_is_not_on_a_scrap_of_road_that_leads_nowhere(sketch, extract):
    sketch.road((0, 0), (500, 0))
    sketch.road((500, 0), (1000, 0))
    sketch.road((600, 50), (700, 50), highway="service")
    assert drive_m(sketch.write(extract), (0, 0), (650, 45)) == 650


def test_a_street_that_can_only_be_left_is_still_left(sketch, extract):
    sketch.road((0, 0), (1000, 0))
    sketch.road((200, 100), (1000, 100), (1000, 0), oneway="yes")
    file = sketch.write(extract)
    assert drive_m(file, (300, 100), (0, 0)) == 700 + 100 + 1000
    assert drive_m(file, (0, 0), (300, 100)) == 300


def test_gates_on_a_divided_motorway_serve_both_directions(sketch, extract):
    sketch.road((0, 0), (9000, 0), highway="motorway")
    sketch.road((9000, 40), (0, 40), highway="motorway")
    for east in (0, 9000):
        sketch.road((east, 0), (east, 40), (east, 500))
    answer = answer_for(sketch.write(extract), (3000, -5), (8000, -5), gates=(0, 1))
    assert not answer.problems
    assert answer.tables.km[[0, 1], [1, 0]] == pytest.approx([5, 5], abs=0.005)


def test_each_troubled_place_is_named_with_its_cause_and_gets_no_estimate(sketch, extract):
    sketch.road((0, 0), (4000, 0))
    sketch.road((4000, 0), (9000, 0), (9000, 9000))
    sketch.road((0, 9000), (500, 9000))
    places = (0, 0), (900, 0), (2000, 600), (4000, 5000), (200, 9000), (50_000, 0), (math.nan,) * 2
    answer = answer_for(sketch.write(extract), *places)
    assert {at: (each.cause, each.blocks) for at, each in answer.problems.items()} == {
        2: (Cause.FAR_FROM_ROAD, False),
        3: (Cause.FAR_FROM_ROAD, True),
        4: (Cause.UNREACHABLE, True),
        5: (Cause.OFF_MAP, True),
    }
    assert "0.6 km from the nearest road" in answer.problems[2].text()
    expected = [0, 0.9, 2, math.inf, math.inf, math.inf, math.nan]
    for km in (answer.tables.km[0], answer.tables.km[:, 0]):
        assert km == pytest.approx(expected, abs=0.003, nan_ok=True)


def test_a_table_that_grows_by_edits_equals_one_made_at_once(town_file, tmp_path, monkeypatch):
    places = np.random.default_rng(1).uniform(0, 2000, (30, 2)).tolist()
    final = [*places[20:], places[3], *places[:5]]
    for step in (places[:10], places[2:25], final):
        grown = answer_for(town_file, *step).tables
    monkeypatch.setenv("CARPOOL_HOME", str(tmp_path / "another"))
    whole = answer_for(town_file, *final).tables
    assert grown is not whole
    assert (grown.km == whole.km).all() and (grown.minutes == whole.minutes).all()


def test_no_places_give_an_empty_table(town_file):
    assert road_tables(town_file, np.empty(0), np.empty(0)).tables.km.shape == (0, 0)


def test_too_many_places_are_refused(town_file):
    with pytest.raises(UserError, match=f"up to {MOST_PLACES}"):
        road_tables(town_file, np.zeros(MOST_PLACES + 1), np.zeros(MOST_PLACES + 1))
