import pytest

from carpool_gui.files.autosave import Autosave
from carpool_gui.ui.history import History
from carpool_gui.ui.main_window import MainWindow
from tests.ui.dispatch.driving import Driver


@pytest.fixture
def open_day(qtbot, no_leaks):
    """open_day(day) shows the real window at its timeline, and gives the means to drive it."""
    opened = []

    def open_(day):
        autosave = Autosave()
        window = MainWindow(History(day), autosave)
        opened.append((window, autosave))
        return Driver(qtbot, window)

    yield open_
    for window, autosave in opened:
        window.hide()
        window.deleteLater()
        autosave.close()
