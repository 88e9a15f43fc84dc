"""The base map's shapes, and the map on a route sheet."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from carpool_gui import display
from carpool_gui.day.to_problem import build_problem
from carpool_gui.errors import no_progress
from carpool_gui.files import map_painting
from carpool_gui.files.map_painting import can_paint, paint_trips
from carpool_gui.files.map_painting.base import paint_base
from carpool_gui.files.map_painting.furniture import scale_bar
from carpool_gui.files.map_painting.scene import route_of
from carpool_gui.files.map_painting.style import LIGHT, PRINT
from carpool_gui.files.map_painting.viewport import Viewport
from carpool_gui.roads.service import base_map
from solver.scoring import Scorer
from tests.roads.small_days import FIRST, planned_day
from tests.roads.small_maps import degrees

VIEW = Viewport.fitting(np.array([degrees((0, 0)), degrees((2000, 2000))]), 400, 400, 0)

pytestmark = pytest.mark.usefixtures("qapp")


def blank():
    image = QImage(400, 400, QImage.Format.Format_RGB32)
    image.fill(QColor("magenta"))
    return image


def wet(map_file, *positions):
    image = blank()
    with QPainter(image) as painter:
        paint_base(painter, VIEW, base_map(map_file), LIGHT, no_progress)
    pixels = (VIEW.pixel(*degrees(each)).toPoint() for each in positions)
    return [image.pixelColor(each) == QColor(LIGHT.water) for each in pixels]


def test_a_lake_of_several_ways_with_an_island(sketch, extract):
    sketch.road((0, 0), (2000, 0), (2000, 2000))
    north = sketch.way((200, 200), (200, 1800), (1800, 1800))
    south = sketch.way((200, 200), (1800, 200), (1800, 1800))
    island = sketch.way((800, 800), (1200, 800), (1200, 1200), (800, 1200), (800, 800))
    members = [("w", north, "outer"), ("w", south, "outer"), ("w", island, "inner")]
    sketch.relation(members, type="multipolygon", natural="water")
    places = (400, 1600), (1600, 400), (1000, 1000), (100, 1000)
    assert wet(sketch.write(extract), *places) == [True, True, False, False]


@pytest.mark.parametrize(("step", "expected"), [(1, [False, True]), (-1, [False, False])])
def test_the_sea_is_right_of_the_coast_unless_that_drowns_the_roads(
    sketch, extract, step, expected
):
    sketch.road((0, 0), (0, 2000), (900, 2000))
    sketch.way(*[(1000, 0), (1000, 1000)][::step], natural="coastline")
    sketch.way(*[(1000, 1000), (1000, 2000)][::step], natural="coastline")
    assert wet(sketch.write(extract), (500, 1000), (1200, 1000)) == expected


@pytest.mark.parametrize(
    ("miles", "text", "metres"), [(False, "500 m", 500), (True, "1,000 ft", 304.8)]
)
def test_the_scale_bar_is_as_long_as_it_says(monkeypatch, miles, text, metres):
    monkeypatch.setattr(display, "_miles", miles)
    assert scale_bar(VIEW) == (pytest.approx(metres / 2000 * 400, rel=0.002), text)


def test_a_sheets_map_fills_its_frame_and_no_more(town_file):
    problem, image = build_problem(planned_day(town_file)).problem, blank()
    with QPainter(image) as painter:
        trips = [Scorer(problem).trip(FIRST)]
        assert paint_trips(painter, QRectF(0, 0, 400, 300), problem, trips, town_file)
    inside, outside = (
        {image.pixelColor(x, y).name() for x in range(0, 400, 2) for y in rows}
        for rows in (range(0, 300, 2), range(301, 400, 9))
    )
    assert inside >= {PRINT.water, PRINT.series[0]} and "#ff00ff" not in inside
    assert outside == {"#ff00ff"}


@pytest.mark.parametrize(("freeway_m", "panels"), [(0, 1), (60_000, 2)])
def test_a_long_freeway_gives_each_town_its_own_panel(town_file, monkeypatch, freeway_m, panels):
    problem, views, image = build_problem(planned_day()).problem, [], blank()
    timed = Scorer(problem).trip(FIRST)
    problem.network.lon[[stop.place for stop in timed.stops[3:]]] += freeway_m / 92_000
    monkeypatch.setattr(map_painting, "paint_base", lambda _painter, view, *_: views.append(view))
    with QPainter(image) as painter:
        paint_trips(painter, QRectF(0, 0, 400, 300), problem, [timed], town_file)
    places = np.column_stack((problem.network.lon, problem.network.lat))
    assert len(views) == panels
    assert all(views[0].box.holds(places[stop.place]) for stop in timed.stops[:3])
    assert all(views[-1].box.holds(places[stop.place]) for stop in timed.stops[3:])


def test_stops_without_coordinates_are_left_out_and_the_rest_keep_their_numbers():
    problem = build_problem(planned_day()).problem
    timed, lon = Scorer(problem).trip(FIRST), problem.network.lon.copy()
    problem = replace(problem, network=replace(problem.network, lon=lon))
    lon[timed.stops[0].place] = np.nan
    assert route_of(problem, timed).stop_numbers == (2, 0, 0, 3, 4)
    lon[:] = np.nan
    assert not can_paint(problem, [timed])
