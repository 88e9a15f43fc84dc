"""Small days, and ways to work a table as a person would."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from carpool_gui.day.day import Day
from carpool_gui.day.rows import BookingRow

Key = Qt.Key
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def booking(number, **cells):
    usual = {
        "id": str(number),
        "earliest": "08:00",
        "pickup_lon": f"108.7{number}",
        "pickup_lat": "34.3",
        "dropoff_lon": f"108.9{number}",
        "dropoff_lat": "34.2",
    }
    return BookingRow(key=number, **usual | cells)


def three_bookings(**parts):
    names = {1: "Cai", 2: "Abe", 3: "Bo"}
    return Day(bookings=tuple(booking(at, name=name) for at, name in names.items()), **parts)


def activate(qtbot, widget):
    widget.resize(1366, 700)
    widget.show()
    widget.activateWindow()
    qtbot.waitUntil(widget.isActiveWindow)
    return widget


def settle(qtbot, document):
    qtbot.waitUntil(lambda: not document.is_preparing, timeout=30_000)


def go(page, row, field):
    page.view.setFocus()
    page.view.go_to(row, page.menus.reveal(field))


def type_keys(text):
    """To whatever has the focus; a tab or a line break is that key."""
    for letter in text:
        press({"\t": Key.Key_Tab, "\n": Key.Key_Return}.get(letter, letter))


def press(key, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(QApplication.focusWidget(), key, modifier)


def paste(view, text):
    QGuiApplication.clipboard().setText(text)
    view.paste()


def column(document, field):
    return [getattr(row, field) for row in document.day.bookings]
