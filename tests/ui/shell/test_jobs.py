import gc
import threading
import time

import pytest
from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from carpool_gui.errors import Cancelled, UserError
from carpool_gui.ui import jobs
from carpool_gui.ui.garbage import Collector


def until_stopped(control):
    control.partial("so far")
    assert control.stop.wait(20)
    return "best"


def test_a_stopped_job_still_delivers_on_the_windows_thread(qtbot):
    runner, heard = jobs.JobRunner(), []

    def hear(value):
        heard.append((value, threading.current_thread() is threading.main_thread()))
        runner.stop()

    runner.start(until_stopped, hear, on_partial=hear)
    qtbot.waitUntil(lambda: not runner.is_running)
    assert heard == [("so far", True), ("best", True)]


def test_a_newer_job_drops_the_older(qtbot):
    runner, heard = jobs.JobRunner(), []
    runner.start(until_stopped, heard.append, on_partial=heard.append)
    runner.start(lambda _: "newer", heard.append)
    qtbot.waitUntil(lambda: not runner.is_running and not jobs.any_running())
    qtbot.wait(10)
    assert heard == ["newer"]


def test_deleting_the_owner_ends_its_job(qtbot):
    owner, heard = QObject(), []
    jobs.JobRunner(owner).start(until_stopped, heard.append)
    owner.deleteLater()
    qtbot.waitUntil(lambda: not jobs.any_running())
    qtbot.wait(10)
    assert heard == []


def test_a_failure_becomes_a_message(qtbot, dialogs):
    runner = jobs.JobRunner()
    runner.start(lambda _: 1 / 0, print)
    qtbot.waitUntil(lambda: not runner.is_running)
    assert "Something went wrong" in dialogs.messages[0]


def test_waiting_for_a_job_gives_its_value_or_its_error():
    def refuse(_control):
        raise UserError("no")

    assert jobs.run_with_progress(None, "", lambda _: None) is None
    with pytest.raises(UserError):
        jobs.run_with_progress(None, "", refuse)


@pytest.mark.parametrize("seconds", [0, 0.009, 0.01, 0.011, 0.05])
def test_the_value_arrives_whether_or_not_the_dialog_came_up(monkeypatch, seconds):
    monkeypatch.setattr(jobs, "_DIALOG_AFTER_MS", 10)
    assert jobs.run_with_progress(None, "", lambda _: time.sleep(seconds) or 7) == 7


def test_the_progress_dialog_cancels():
    def endless(progress):
        while True:
            progress(0.5)
            time.sleep(0.005)

    timer = QTimer(interval=20)
    timer.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.reject())
    timer.start()
    with pytest.raises(Cancelled):
        jobs.run_with_progress(None, "", endless)
    timer.stop()


def test_cycles_are_collected_only_on_the_windows_thread(qtbot, qapp):
    threads = set()

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            threads.add(threading.current_thread())

    gc.enable()
    collector, runner = Collector(qapp), jobs.JobRunner()
    runner.start(lambda _: all(Cycle() for _ in range(20_000)), lambda _: None)
    qtbot.waitUntil(lambda: bool(threads) and not runner.is_running)
    collector.deleteLater()
    assert threads == {threading.main_thread()}
