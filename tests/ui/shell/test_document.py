from dataclasses import replace

import numpy as np
import pytest

from carpool_gui.day.day import Planning
from carpool_gui.day.renaming import Renaming
from carpool_gui.day.rows import VehicleRow
from carpool_gui.ui import document as document_module
from solver.options import Result
from solver.plan import Trip
from tests.ui.shell.support import booking, settle, three_bookings

TOGETHER = (Trip(("1", "2"), ("1", "2"), "A"), Trip(("3",), ("3",), "B"))
APART = (Trip(("1",), ("1",), "A"), Trip(("2", "3"), ("2", "3"), "B"))


@pytest.fixture
def document(make_document):
    base = {"base_lon": "108.7", "base_lat": "34.3"}
    cars = tuple(VehicleRow(key=at, vehicle=name, **base) for at, name in enumerate("AB"))
    document = make_document(three_bookings(fleet=cars))
    plans = tuple(map(document.scorer.plan, (TOGETHER, APART)))
    planning = Planning(Result(plans, np.empty((0, 3)), 0.0), document.inputs.fingerprint, 0)
    document.edit("Plan", replace(document.day, planning=planning))
    return document


def test_a_run_of_choices_undoes_as_one_and_the_modified_mark_follows(document, tmp_path):
    document.mark_saved(document.day, tmp_path / "day.carpool")
    first, inputs = document.day.planning.chosen, document.inputs
    for index in (1 - first, first, 1 - first):
        document.choose(index)
    assert document.is_modified
    assert document.inputs is inputs
    document.undo()
    assert (document.day.planning.chosen, document.is_modified) == (first, False)


def test_the_timetable_does_without_bookings_and_cars_that_have_gone(qtbot, document):
    document.choose(0)
    day = document.day
    document.edit("", replace(day, bookings=day.bookings[1:], fleet=day.fleet[:1]))
    assert document.timetable is None
    settle(qtbot, document)
    trips = [each.trip for each in document.timetable.trips]
    assert trips == [Trip(("2",), ("2",), "A"), Trip(("3",), ("3",))]
    assert document.is_out_of_date
    document.undo()
    settle(qtbot, document)
    assert not document.is_out_of_date


def test_a_lock_reaches_the_problem_at_once_and_leaves_the_plan_current(document):
    document.edit("", replace(document.day, locked_trips=TOGETHER[:1]))
    assert document.inputs.problem.locked_trips == TOGETHER[:1]
    assert not document.is_out_of_date


def test_the_selection_follows_its_booking_into_another_plan(document):
    document.choose(0)
    document.selection.select_booking("2")
    document.choose(1)
    assert (document.selection.trip, document.selection.vehicle) == (APART[1], "B")


def test_a_renamed_booking_stays_in_its_trip(qtbot, document):
    document.choose(0)
    day = replace(document.day, bookings=(booking(1, id="X"), *document.day.bookings[1:]))
    document.edit("", Renaming({"1": "X"}).follow(day))
    settle(qtbot, document)
    assert document.timetable.trips[0].trip.pickups == ("X", "2")


def test_a_failure_to_prepare_is_told_and_leaves_the_day(qtbot, monkeypatch, document):
    monkeypatch.setattr(document_module, "build_problem", lambda *_: 1 / 0)
    document.edit("", replace(document.day, fleet=()))
    settle(qtbot, document)
    assert (document.inputs_error, document.timetable) == ("division by zero", None)
    assert len(document.day.bookings) == 3
