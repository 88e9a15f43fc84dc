"""Every window test fails if it leaks a thread or a widget, or meets a dialog unprepared."""

import gc
import time
from collections import deque

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMenu, QMessageBox

from carpool_gui import i18n
from carpool_gui.ui import jobs
from carpool_gui.ui.document import Document


class Dialogs:
    """Answers for the modal dialogs to come, each kind in order."""

    def __init__(self):
        self.messages = []  # the text of every message box shown
        self.presses = deque()  # the text of the button to press in a box that asks
        self.files = deque()  # for file dialogs; None cancels
        self.handlers = deque()  # for other dialogs: called with the dialog, to fill and accept it

    def run(self, dialog):
        if isinstance(dialog, QMessageBox):
            return self._answer(dialog)
        assert self.handlers, f"unexpected dialog: {dialog.windowTitle()}"
        dialog.show()
        self.handlers.popleft()(dialog)
        dialog.hide()
        return dialog.result()

    def choose_file(self, _parent, title="", *_more, **_options):
        assert self.files, f"unexpected file dialog: {title}"
        return str(self.files.popleft() or ""), ""

    def _answer(self, box):
        self.messages.append(box.text())
        if box.icon() == QMessageBox.Icon.Question:
            assert self.presses, f"unexpected question: {box.text()}"
            buttons = {each.text().replace("&", ""): each for each in box.buttons()}
            buttons[self.presses.popleft()].click()
        return box.result()


@pytest.fixture(autouse=True)
def dialogs(monkeypatch):
    answers = Dialogs()
    for kind in (QDialog, QMessageBox):
        monkeypatch.setattr(kind, "exec", lambda dialog: answers.run(dialog))
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, answers.choose_file)
    return answers


@pytest.fixture(autouse=True)
def no_leaks(qapp, dialogs, own_home):
    gc.disable()  # as in the program, where only the window's thread collects
    before = set(QApplication.topLevelWidgets())
    yield
    _settle()
    deadline = time.monotonic() + 20
    while jobs.any_running() and time.monotonic() < deadline:
        time.sleep(0.005)
    thread_leaked = jobs.any_running()
    jobs.end_all()
    _settle()
    gc.collect(1)
    leaked = [each for each in _windows() if each not in before]
    names = [type(each).__name__ for each in leaked]
    for each in leaked:
        each.deleteLater()
    _settle()
    i18n.set_language("en")
    gc.enable()
    assert not thread_leaked, "a job is still running"
    assert not names, f"widgets left behind: {names}"


@pytest.fixture
def make_document(qtbot, no_leaks):
    """make_document(day) gives a Document whose inputs are ready."""
    made = []

    def make(day=None):
        made.append(document := Document(day))
        qtbot.waitUntil(lambda: not document.is_preparing, timeout=30_000)
        return document

    yield make
    for each in made:
        each.deleteLater()


def _windows():
    # pyqtgraph keeps hidden menus with no parent, which only Python's collector frees.
    return [
        each
        for each in QApplication.topLevelWidgets()
        if each.parent() is None and (each.isVisible() or _is_ours(each))
    ]


def _is_ours(widget):
    return type(widget).__module__.startswith("carpool_gui") and not isinstance(widget, QMenu)


def _settle():
    for _ in range(2):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        QCoreApplication.processEvents()
