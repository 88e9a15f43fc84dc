"""The `carpool` command: opens the window, or plans without one."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from carpool_gui import log, preferences
from carpool_gui.cli import console
from carpool_gui.cli.arguments import plan_parser, window_parser
from carpool_gui.i18n import tr


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0, or 2 after a message."""
    words = list(sys.argv[1:] if argv is None else argv)
    if words and words[0].startswith("--"):
        from carpool_gui.roads import process

        # A frozen program has no interpreter to start, so it is its own child process.
        if words == [process.FLAG]:
            return process.serve()
    if words[:1] == ["--self-test"]:
        from carpool_gui.cli.self_test.run import run as run_self_test

        return run_self_test(words[1:])
    console.prepare()
    chosen = preferences.load()
    preferences.apply(chosen)
    log.start()
    is_plan = words[:1] == ["plan"]
    try:
        arguments = (plan_parser() if is_plan else window_parser()).parse_args(words[is_plan:])
    except SystemExit as stop:
        return console.FAILURE if stop.code else console.SUCCESS
    if not is_plan:
        return _open_window(arguments.file)
    try:
        from carpool_gui.cli.plan import run

        return run(arguments, chosen)
    except KeyboardInterrupt:
        console.error(tr("Stopped before the work was done."))
        return console.FAILURE


def _open_window(path: Path | None) -> int:
    # Qt would abort the process.
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        console.error(tr("There is no display. To plan without one, see: carpool plan --help"))
        return console.FAILURE
    log.record_hard_crashes()
    from carpool_gui.ui.app import run

    return run(path)
