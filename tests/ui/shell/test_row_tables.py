from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from carpool_gui.day.day import Day
from carpool_gui.day.distances import DistanceTable
from carpool_gui.day.rows import VehicleRow
from carpool_gui.errors import UserError
from carpool_gui.files.address_store import load_address_book
from carpool_gui.ui.bookings.page import BookingsPage
from carpool_gui.ui.fleet.page import FleetPage
from carpool_gui.ui.history import History
from carpool_gui.ui.tables.grid import Area
from solver.plan import Trip
from solver.settings import Point
from tests.ui.shell.support import (
    CTRL,
    Key,
    activate,
    booking,
    column,
    go,
    paste,
    press,
    settle,
    three_bookings,
    type_keys,
)


@pytest.fixture
def make_page(qtbot, make_document):
    def make(day, kind=BookingsPage):
        qtbot.addWidget(page := kind(make_document(day)))
        return activate(qtbot, page)

    return make


@pytest.fixture
def page(make_page):
    return make_page(three_bookings())


def shown(page, field):
    return [page.grid.text(row, page.menus.reveal(field)) for row in range(len(page.grid.keys))]


def test_typing_replaces_and_enter_returns_under_the_first_tab(page):
    go(page, 0, "name")
    type_keys("Dee\t0138\t2\nEve\n")
    first, second, _ = page.document.day.bookings
    assert (first.name, first.phone, first.party, second.name) == ("Dee", "0138", "2", "Eve")


def test_f2_edits_at_the_end_and_escape_gives_up(page):
    go(page, 0, "name")
    press(Key.Key_F2)
    press(Key.Key_Left)
    type_keys("r\nnever")
    press(Key.Key_Escape)
    assert column(page.document, "name") == ["Cari", "Abe", "Bo"]


def test_an_arrow_leaves_a_cell_that_was_typed_over(page):
    go(page, 0, "name")
    type_keys("Dee")
    press(Key.Key_Right)
    type_keys("7\n")
    assert column(page.document, "phone")[0] == "7"


def test_typing_survives_the_check_of_the_edit_before(qtbot, page):
    go(page, 0, "name")
    type_keys("Dee\nEv")
    settle(qtbot, page.document)
    type_keys("e\n")
    assert column(page.document, "name") == ["Dee", "Eve", "Bo"]


def test_cells_take_their_plain_form_and_may_fill_their_neighbour(page):
    go(page, 0, "earliest")
    type_keys("8:15 pm\n9:00-9:20\n")
    go(page, 0, "pickup_lat")
    type_keys("34.35, 108.75\n")
    first, second, _ = page.document.day.bookings
    assert (first.earliest, second.earliest, second.latest) == ("20:15", "09:00", "09:20")
    assert (first.pickup_lon, first.pickup_lat) == ("108.75", "34.35")


def test_a_bad_cell_is_kept_and_marked_with_a_sign_and_its_reason(qtbot, page):
    go(page, 1, "earliest")
    type_keys("<b>soon\n")
    settle(qtbot, page.document)
    at = page.menus.reveal("earliest")
    assert column(page.document, "earliest")[1] == "<b>soon"
    assert page.grid.look(1, at).icon == "error"
    assert "&lt;b&gt;soon" in page.grid.index(1, at).data(Qt.ItemDataRole.ToolTipRole)


def test_typing_in_the_last_row_adds_a_booking_with_the_next_id(make_page):
    page = make_page(Day(bookings=(booking(1, id="B009"), booking(2, id="B002"))))
    go(page, 2, "name")
    type_keys("Dee\n")
    assert column(page.document, "id") == ["B009", "B002", "B010"]


def test_a_new_booking_does_not_inherit_the_distances_of_a_deleted_one(make_page):
    table = DistanceTable.from_pairs([("3 pickup", "1 pickup", 5.0, 9.0)])
    page = make_page(three_bookings(distances=table))
    page.grid.delete_rows([2])
    page.add_row()
    assert column(page.document, "id") == ["1", "2", "4"]


def test_a_paste_grows_the_table_and_undoes_in_one_step(page):
    before = page.document.day
    go(page, 2, "name")
    paste(page.view, 'Dee\t01\r\n"Eve\nFay"\t02\r\nGil\t03\r\n')
    assert column(page.document, "name") == ["Cai", "Abe", "Dee", "Eve\nFay", "Gil"]
    page.document.undo()
    assert page.document.day is before
    assert shown(page, "name") == ["Cai", "Abe", "Bo"]


def test_a_large_paste_is_the_same_off_the_windows_thread(page):
    go(page, 3, "name")
    paste(page.view, "".join(f"N{at}\t0{at}\n" for at in range(1500)))
    assert column(page.document, "phone")[3:] == [f"0{at}" for at in range(1500)]
    assert len(set(column(page.document, "id"))) == 1503


def test_a_block_that_is_too_wide_is_refused_whole(page):
    go(page, 0, "notes")
    with pytest.raises(UserError, match="Nothing was pasted"):
        paste(page.view, "1\t2\t3\t4\n")
    assert not page.document.is_modified


def test_cut_fill_down_and_one_value_pasted_over_many(page):
    go(page, 0, "name")
    page.view.select(Area(range(3), range(1, 2)))
    page.view.fill_down()
    assert column(page.document, "name") == ["Cai"] * 3
    page.view.cut()
    assert QGuiApplication.clipboard().text() == "Cai\nCai\nCai\n"
    assert column(page.document, "name") == [""] * 3
    paste(page.view, "Dee\r\n")
    assert column(page.document, "name") == ["Dee"] * 3


def test_delete_over_everything_adds_no_row(page):
    page.view.setFocus()
    page.view.selectAll()
    press(Key.Key_Delete)
    assert column(page.document, "earliest") == [""] * 3


def test_sorting_leaves_the_data_in_order_and_edits_reach_the_right_row(page):
    header = page.view.horizontalHeader()
    spot = header.rect().center()
    spot.setX(header.sectionViewportPosition(1) + 20)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    assert shown(page, "name") == ["Abe", "Bo", "Cai"]
    assert not page.document.is_modified
    go(page, 0, "name")
    type_keys("Zoe\n")
    assert shown(page, "name") == ["Zoe", "Bo", "Cai"]
    assert column(page.document, "name") == ["Cai", "Zoe", "Bo"]


def test_numbers_in_ids_sort_by_value_and_empty_cells_go_last(make_page):
    ids = ("A10", "", "A2", "a3")
    page = make_page(Day(bookings=tuple(booking(at, id=each) for at, each in enumerate(ids))))
    page.grid.arrange(sort_by=page.grid.fields[0], descending=True)
    assert shown(page, "id") == ["A10", "a3", "A2", ""]


def test_rows_that_a_filter_hides_are_not_deleted(qtbot, page):
    page.search.setText("b")
    qtbot.waitUntil(lambda: shown(page, "name") == ["Abe", "Bo"])
    page.view.selectAll()
    page.menus.delete_rows()
    assert column(page.document, "name") == ["Cai"]
    page.document.undo()
    page.show_cell(1, "phone")
    assert shown(page, "name") == ["Cai", "Abe", "Bo"]


def test_rows_are_inserted_above_the_selection(page):
    page.view.select(Area(range(1, 3), range(1)))
    page.menus.insert_rows()
    assert column(page.document, "id") == ["1", "4", "5", "2", "3"]


def test_space_ticks_and_control_leaps_and_f6_leaves(page):
    go(page, 0, "skip")
    press(Key.Key_Space)
    assert column(page.document, "skip") == ["yes", "", ""]
    go(page, 0, "name")
    press(Key.Key_Down, CTRL)
    assert page.view.currentIndex().row() == 2
    press(Key.Key_F6)
    assert QApplication.focusWidget() is not page.view


def test_rare_and_carried_columns_show_only_when_they_hold_something(page):
    assert "fare" not in [field.name for field in page.grid.fields]
    page.document.open(History(Day(bookings=(booking(1, fare="9", extra=(("fare", "cash"),)),))))
    last = page.grid.column_count - 1
    assert (shown(page, "fare"), page.grid.text(0, last)) == (["9"], "cash")
    page.grid.write("", [(0, last, "card")], 1)
    assert page.document.day.bookings == (booking(1, fare="9", extra=(("fare", "card"),)),)


@pytest.mark.parametrize("steps", [["X"], ["", "X"], ["2", "X"]])
def test_a_renamed_booking_keeps_its_distances_links_and_locks(make_page, steps):
    day = Day(
        bookings=(booking(1), booking(2), booking(3, linked_to="1")),
        distances=DistanceTable.from_pairs([("1 pickup", "2 pickup", 5.0, 9.0)]),
        locked_trips=(Trip(("1", "2"), ("2", "1")),),
    )
    page = make_page(day)
    for text in steps:
        page.grid.write("", [(0, 0, text)], 1)
    day = page.document.day
    assert day.distances.look_up("X pickup", "2 pickup") == (5.0, 9.0)
    assert day.bookings[2].linked_to == "X"
    assert day.locked_trips == (Trip(("X", "2"), ("2", "X")),)


def test_swapped_ids_swap_their_distances_but_a_booking_pasted_over_takes_none(make_page):
    table = DistanceTable.from_pairs([("1 pickup", "2 pickup", 5.0, 9.0)])
    page = make_page(three_bookings(distances=table))
    page.grid.write("", [(0, 0, "2"), (1, 0, "1")], 2)
    assert page.document.day.distances.names == ("2 pickup", "1 pickup")
    page.grid.write("", [(0, 0, "X"), (0, 1, "Dee")], 2)
    assert page.document.day.distances.names == ("2 pickup", "1 pickup")


def test_an_address_is_located_once(page):
    go(page, 0, "pickup_address")
    type_keys("North Gate\n")
    assert load_address_book().find("north gate") == Point(108.71, 34.3)
    page.grid.write("", [(3, page.menus.reveal("dropoff_address"), "north gate")], 1)
    assert column(page.document, "dropoff_lon")[3] == "108.71"


def test_naming_a_place_does_not_move_it(page):
    at = page.menus.reveal("pickup_address")
    for row in (0, 1):
        page.grid.write("", [(row, at, "Station")], 1)
    assert column(page.document, "pickup_lon") == ["108.71", "108.72", "108.73"]


def test_filling_a_whole_column_adds_no_booking(page):
    page.view.selectColumn(page.menus.reveal("name"))
    page.view.fill_down()
    assert column(page.document, "name") == ["Cai"] * 3


def test_an_address_is_completed_and_enter_still_moves_on(make_page):
    page = make_page(
        Day(bookings=(booking(1, pickup_address="North Gate"), booking(2, dropoff_address="Quay")))
    )
    go(page, 1, "dropoff_address")
    type_keys("gat")
    for key in (Key.Key_Down, Key.Key_Return):
        QTest.keyClick(QApplication.activePopupWidget(), key)
    assert column(page.document, "dropoff_address") == ["", "North Gate"]
    assert (column(page.document, "dropoff_lon")[1], page.view.currentIndex().row()) == (
        "108.71",
        2,
    )


def test_a_car_has_costs_of_its_own_and_keeps_its_lock_when_renamed(qtbot, make_page):
    car = VehicleRow(key=0, vehicle="A", base_lon="108.7", base_lat="34.3")
    day = replace(three_bookings(), fleet=(car,), locked_vehicles=frozenset("A"))
    page = make_page(day, FleetPage)
    page.show_costs()
    go(page, 0, "fuel_per_km")
    type_keys("0,8\n")
    go(page, 0, "vehicle")
    type_keys("B\n")
    settle(qtbot, page.document)
    problem = page.document.inputs.problem
    assert (problem.fleet[0].costs.fuel_per_km, problem.locked_vehicles) == (0.8, {"B"})


def test_the_empty_fleet_page_leads_to_a_first_car(make_page):
    page = make_page(Day(), FleetPage)
    assert not page.view.isVisible()
    page.add_row()
    type_keys("Dee\n")
    assert [(car.vehicle, car.driver) for car in page.document.day.fleet] == [("1", "Dee")]
