import os
import subprocess
import sys
from typing import NamedTuple

import pytest

from carpool_gui import log, preferences
from carpool_gui.cli import main
from carpool_gui.preferences import Preferences
from tests.translation_check import ROOT


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def carpool(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in English and in an empty folder."""
    english = Preferences(language="en")
    preferences.save(english)
    monkeypatch.chdir(tmp_path)
    yield lambda *words: Outcome(main(list(map(str, words))), *capsys.readouterr())
    preferences.apply(english)
    log.stop()


@pytest.fixture
def start(carpool):
    """Starts Python on main.py, or on other code, as a process of its own with no display."""

    def start_process(*words, code=None, **variables):
        hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        environment = {name: text for name, text in os.environ.items() if name not in hidden}
        program = ("-c", code) if code else (ROOT / "main.py",)
        return subprocess.Popen(
            [sys.executable, *program, *map(str, words)],
            env=environment | {"PYTHONPATH": str(ROOT)} | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )

    return start_process
