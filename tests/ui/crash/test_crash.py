import sys
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from carpool_gui import log
from carpool_gui.errors import UserError
from carpool_gui.ui import crash, messages

pytestmark = pytest.mark.qt_no_exception_capture


@pytest.fixture
def catch(qapp, monkeypatch, no_leaks):
    """catch(save_day) installs the hooks until the test ends."""
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    log.start()
    yield lambda save_day: crash.Catcher(qapp, save_day, messages.show_failure)
    qapp.findChild(crash.Catcher).deleteLater()
    log.stop()


def fail():
    raise ValueError("<b>张伟</b>")


@pytest.mark.parametrize(
    "start", [lambda: QTimer.singleShot(0, fail), lambda: threading.Thread(target=fail).start()]
)
def test_the_day_is_saved_and_the_error_shown_and_logged(qtbot, dialogs, catch, start):
    saved_on = []
    catch(lambda: saved_on.append(threading.current_thread()) or True)
    start()
    qtbot.waitUntil(lambda: bool(dialogs.messages))
    assert saved_on == [threading.main_thread()]
    assert "Your work is safe" in dialogs.messages[0]
    text = log.log_file().read_text(encoding="utf-8")
    assert "ValueError" in text
    assert "张伟" not in text


@pytest.mark.parametrize("save_day", [lambda: False, fail])
def test_no_safety_is_claimed_when_saving_failed(dialogs, catch, save_day):
    catch(save_day)
    messages.show_failure(None, ValueError())
    assert "Save it now" in dialogs.messages[0]


@pytest.mark.parametrize(("comes_back_s", "shown"), [(1000, 2), (0, 4)])
def test_a_fault_is_shown_again_unless_it_comes_back_at_once(
    qtbot, dialogs, catch, monkeypatch, comes_back_s, shown
):
    def refuse():
        raise UserError("The file is locked.")

    monkeypatch.setattr(crash, "_COMES_BACK_S", comes_back_s)
    catch(lambda: True)
    for slot in (fail, fail, fail, refuse):
        QTimer.singleShot(0, slot)
    qtbot.waitUntil(lambda: "The file is locked." in dialogs.messages)
    assert len(dialogs.messages) == shown


def test_copying_the_details_leaves_the_dialog_open(catch, monkeypatch):
    still_open = []

    def copy(box):
        box.show()
        next(each for each in box.buttons() if each.text() == "Copy the details").click()
        still_open.append(box.isVisible())

    catch(lambda: True)
    monkeypatch.setattr(QMessageBox, "exec", copy)
    messages.show_failure(None, ValueError("the cause"))
    assert still_open == [True]
    assert "ValueError: the cause" in QApplication.clipboard().text()
    assert "Carpool 1." in QApplication.clipboard().text()
