import math
from dataclasses import replace

import pytest

from carpool_gui import display
from carpool_gui.day.day import Day
from carpool_gui.day.distances import DistanceTable
from carpool_gui.day.rows import BookingRow
from carpool_gui.errors import UserError
from carpool_gui.ui.distances.page import DistancesPage
from solver.network import Source
from tests.ui.shell.support import Key, activate, paste, press, settle, three_bookings, type_keys


@pytest.fixture
def make_page(qtbot, make_document):
    def make(day):
        qtbot.addWidget(page := DistancesPage(make_document(day)))
        activate(qtbot, page).view.setFocus()
        return page

    return make


@pytest.fixture
def page(make_page):
    return make_page(three_bookings())


def planned_leg(qtbot, page, origin, target):
    settle(qtbot, page.document)
    inputs = page.document.inputs
    return inputs.problem.leg(inputs.stops[origin], inputs.stops[target])


def test_a_typed_distance_looks_given_reaches_the_solver_and_clears(qtbot, page):
    estimate = page.grid.look(0, 1)
    type_keys("7,5\n")
    given = page.grid.look(0, 1)
    assert (estimate.text[0], estimate.bold, given.text, given.bold) == ("≈", False, "7.5", True)
    assert planned_leg(qtbot, page, "2 pickup", "1 pickup")[::2] == (7.5, Source.GIVEN)
    page.view.go_to(0, 1)
    press(Key.Key_Delete)
    settle(qtbot, page.document)
    assert (page.grid.look(0, 1), len(page.document.day.distances)) == (estimate, 0)


def test_opening_an_estimate_and_leaving_it_gives_nothing(page):
    press(Key.Key_F2)
    press(Key.Key_Return)
    assert not page.document.is_modified


def test_a_way_back_with_its_own_value_keeps_it(make_page):
    table = DistanceTable.from_pairs([("2 pickup", "1 pickup", 9.0, math.nan)])
    page = make_page(three_bookings(distances=table))
    type_keys("4\n")
    assert (page.grid.text(0, 1), page.grid.text(1, 0)) == ("4", "9")


def test_minutes_open_a_pair_that_was_marked_impassable(qtbot, page):
    page.both_ways.setChecked(False)
    page.mark_impassable()
    assert planned_leg(qtbot, page, "1 pickup", "2 pickup").km == math.inf
    assert planned_leg(qtbot, page, "2 pickup", "1 pickup").km < math.inf
    page.measure.setCurrentIndex(1)
    assert page.grid.text(0, 1) == "x"
    type_keys("12\n")
    assert planned_leg(qtbot, page, "1 pickup", "2 pickup").minutes == 12


def test_text_that_is_no_distance_stays_in_its_cell_and_is_not_used(page):
    type_keys("-3\n")
    assert (page.grid.look(0, 1).text, page.grid.look(0, 1).icon) == ("-3", "error")
    assert not page.document.is_modified
    page.view.go_to(0, 1)
    press(Key.Key_Delete)
    assert not page.grid.look(0, 1).icon


def test_a_pasted_block_keeps_both_its_triangles_and_must_fit(page):
    page.view.go_to(0, 0)
    paste(page.view, "0\t2\n3\t0\n")
    assert (page.grid.text(0, 1), page.grid.text(1, 0)) == ("2", "3")
    page.view.go_to(5, 0)
    with pytest.raises(UserError, match="more rows"):
        paste(page.view, "1\n2\n")
    page.view.selectAll()
    page.view.clear()
    assert len(page.document.day.distances) == 0


def test_miles_are_stored_as_kilometres(monkeypatch, page):
    monkeypatch.setattr(display, "_miles", True)
    type_keys("10\n")
    assert page.document.day.distances.look_up("1 pickup", "2 pickup")[0] == 16.09344
    assert page.grid.text(0, 1) == "10"


def test_named_places_are_planned_once_their_distance_is_typed(qtbot, make_page):
    row = BookingRow(key=0, id="1", earliest="08:00", pickup_address="Mill", dropoff_address="Quay")
    page = make_page(Day(bookings=(row, replace(row, key=1, id="2"))))
    assert [stop.label for stop in page.grid.stops] == ["Mill", "Quay"]
    assert page.grid.look(0, 1).text == "?"
    type_keys("20\n")
    assert planned_leg(qtbot, page, "2 pickup", "2 dropoff").km == 20


def test_finding_a_pair_goes_to_its_cell(page):
    page.search.setText("3 > 1 drop")
    page.find_stop()
    assert (page.view.currentIndex().row(), page.view.currentIndex().column()) == (2, 3)
