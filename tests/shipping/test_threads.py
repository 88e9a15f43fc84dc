import os
import subprocess
import sys
from pathlib import Path

TWO_THREADS = """
import sys, threading
import carpool_gui
from PySide6 import QtCore, QtGui, QtWidgets

def use_every_class():
    together.wait()
    for module in (QtCore, QtGui, QtWidgets):
        for name in dir(module):
            getattr(module, name)

sys.setswitchinterval(1e-6)
together = threading.Barrier(2)
threading.Thread(target=use_every_class).start()
use_every_class()
"""


def test_two_threads_may_be_the_first_to_use_a_qt_class():
    fresh = {name: text for name, text in os.environ.items() if not name.startswith("PYSIDE")}
    command = [sys.executable, "-c", TWO_THREADS]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], env=fresh, check=False)
    assert run.returncode == 0
