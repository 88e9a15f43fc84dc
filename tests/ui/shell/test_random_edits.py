"""Whatever is done to a table, in whatever order, it shows the day, and undo restores it."""

import random

import pytest

from carpool_gui.day.day import Day
from carpool_gui.ui import messages
from carpool_gui.ui.bookings.page import BookingsPage
from carpool_gui.ui.distances.page import DistancesPage
from carpool_gui.ui.history import History
from carpool_gui.ui.tables.grid import Area
from tests.ui.shell.support import Key, activate, booking, paste, press, settle, type_keys

TEXTS = ("", "1", "2", "8:15", "108.7", "x", "yes", "<b>", "9-10am", "108.7, 34.3", "-1", "1e999")
KEYS = (Key.Key_Up, Key.Key_Right, Key.Key_Tab, Key.Key_Delete, Key.Key_Space, Key.Key_Escape)


def select_some(view, choose):
    if view.grid.row_count:
        row, column = choose(range(view.grid.row_count)), choose(range(view.grid.column_count))
        view.go_to(row, column)
        last = min(column + choose((1, 2)), view.grid.column_count)
        view.select(Area(range(row, row + choose((1, 3))), range(column, last)))


def steps(page, matrix, choose):
    view, grid, document = page.view, page.grid, page.document
    block = f"{choose(TEXTS)}\t{choose(TEXTS)}\n{choose(TEXTS)}\n"
    return (
        lambda: type_keys(choose(TEXTS) + choose("\t\n")),
        lambda: press(choose(KEYS)),
        lambda: paste(view, block),
        lambda: paste(matrix, "1\t2\nx\t\n"),
        matrix.clear,
        view.cut,
        view.fill_down,
        page.menus.insert_rows,
        page.menus.delete_rows,
        page.show_all,
        lambda: grid.arrange(sort_by=choose(grid.fields), descending=choose((True, False))),
        lambda: grid.arrange(words=choose(TEXTS)),
        lambda: page.menus.reveal(choose(grid.sheet.fields).name),
        document.undo,
        document.redo,
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_table_shows_the_day_and_everything_undoes(qtbot, make_document, seed):
    day = Day(bookings=tuple(booking(at, extra=(("Via", "web"),)) for at in range(6)))
    document, choose = make_document(day), random.Random(seed).choice
    page, distances = BookingsPage(document), DistancesPage(document)
    for each in (distances, page):
        qtbot.addWidget(activate(qtbot, each))
    for count in range(120):
        if not document.day.bookings:
            page.add_row()
        page.view.setFocus()
        select_some(page.view, choose)
        select_some(distances.view, choose)
        with messages.reporting(page):
            choose(steps(page, distances.view, choose))()
        if count % 40 == 0:
            settle(qtbot, document)
        rows = {row.key: row for row in document.day.bookings}
        assert len(rows) == len(document.day.bookings)
        assert [page.grid.row(at) for at in range(len(page.grid.keys))] == [
            rows[key] for key in page.grid.keys
        ]
        assert page.grid.arrangement.is_filtered or sorted(page.grid.keys) == sorted(rows)
    press(Key.Key_Escape)
    while document.history.undo_label is not None:
        document.undo()
    assert document.day is day
    document.open(History(Day()))
    assert (page.grid.keys, distances.grid.stops) == ([], [])
