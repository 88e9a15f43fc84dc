import subprocess
import sys

from carpool_gui.files.autosave import Autosave, find_recoverable
from carpool_gui.files.examples import load_example
from tests.day.rows import booking, day_of
from tests.translation_check import ROOT

WINDOW = """
import os, pathlib, sys
from carpool_gui.files.autosave import Autosave
from carpool_gui.files.examples import load_example
autosave = Autosave()
autosave.save(load_example("day-60"), pathlib.Path("a longer name than the next.carpool"))
autosave.save(load_example("xian-xianyang-8"), pathlib.Path("\\u5468\\u4e00.carpool"))
print("saved", flush=True)
sys.stdin.read()
os._exit(1)
"""


def test_a_copy_is_offered_only_once_its_window_has_died():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WINDOW], cwd=ROOT, **pipes) as window:
        assert window.stdout.readline().strip() == b"saved"
        assert find_recoverable() == []
    (found,) = find_recoverable()
    assert found.load() == load_example("xian-xianyang-8")
    assert found.project_path.name == "周一.carpool"
    found.discard()
    assert not list(found.path.parent.iterdir())


def test_two_windows_leave_each_other_alone_and_a_clean_exit_leaves_nothing():
    first, second, day = Autosave(), Autosave(), day_of(booking(1))
    first.save(day)
    second.save(day)
    assert find_recoverable() == []
    first.discard()
    assert (first.path.exists(), second.path.exists()) == (False, True)
    first.close()
    second.close()
    second.save(day)
    assert not list(first.path.parent.iterdir())
