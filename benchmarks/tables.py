"""How soon the window is up, and how its tables answer on a large day.

    python -m benchmarks.tables [BOOKINGS ...]

Stalls are measured as in `benchmarks.window`, and this needs a display too.
"""

import argparse
import gc
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from benchmarks.day import generated_day
from benchmarks.window import pause, report, settle, watching
from carpool_gui.ui.app import Program, make_application
from carpool_gui.ui.bookings.page import BookingsPage
from carpool_gui.ui.distances.page import DistancesPage
from carpool_gui.ui.frame import Page
from carpool_gui.ui.history import History
from carpool_gui.ui.main_window import MainWindow
from carpool_gui.ui.tables.view import GridView

STARTS = 5
START = """
from carpool_gui.ui.app import Program, make_application
application = make_application()
program = Program(application)
program.start()
application.processEvents()
program.window.repaint()
print(flush=True)
program.end()
"""


def seconds_to_start() -> float:
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", START], stdout=subprocess.PIPE) as process:
        if process.stdout is None or not process.stdout.readline():
            raise SystemExit("the window did not start")
        return time.perf_counter() - started


def watch(what: str, steps: Sequence[Callable[[], object]], gap_s: float = 0.2) -> None:
    with watching(what):
        for step in steps:
            step()
            pause(gap_s)
        pause(1)  # the check of a large day starts only after a while


def scrolling(view: GridView) -> list[Callable[[], object]]:
    bar = view.verticalScrollBar()
    return [partial(bar.setValue, bar.maximum() * step // 20) for step in range(20, -1, -1)]


def typing(view: GridView, column: int) -> list[Callable[[], object]]:
    return [partial(view.grid.write, "", [(row, column, str(row))], 1) for row in range(8)]


def measure(window: MainWindow, count: int) -> None:
    print(f"{count} bookings")
    day, page = generated_day(count, np.random.default_rng(0)), window.show_page(Page.BOOKINGS)
    assert isinstance(page, BookingsPage)
    gc.collect()
    settle()
    watch("opening", [partial(window.document.open, History(day))])
    watch("scrolling the bookings", scrolling(page.view), 0.03)
    watch("typing, and undoing", [*typing(page.view, 3), window.document.undo])
    watch("selecting all and copying", [page.view.selectAll, page.view.copy])
    by_time = partial(page.grid.arrange, sort_by=page.grid.fields[4])
    watch("sorting and filtering", [by_time, partial(page.search.setText, "08:"), page.show_all], 1)
    watch("opening the matrix", [partial(window.show_page, Page.DISTANCES)])
    distances = window.page(Page.DISTANCES)
    assert isinstance(distances, DistancesPage)
    matrix = distances.view
    watch("scrolling the matrix", scrolling(matrix), 0.03)
    watch("typing in the matrix", typing(matrix, 9))
    watch("selecting all of it and clearing", [matrix.selectAll, matrix.clear])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("counts", nargs="*", type=int, default=[1000, 20_000])
    counts = parser.parse_args().counts
    with tempfile.TemporaryDirectory() as home:
        os.environ["CARPOOL_HOME"] = home
        starts = [seconds_to_start() for _ in range(STARTS)]
        report(f"window up, median of {STARTS}", statistics.median(starts))
        program = Program(make_application())
        program.start()
        program.window.showNormal()
        program.window.resize(1366, 740)
        gc.freeze()
        settle()
        for count in counts:
            measure(program.window, count)
        program.end()


if __name__ == "__main__":
    main()
