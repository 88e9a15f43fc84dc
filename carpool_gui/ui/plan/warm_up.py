"""Loads the plots and the compiled search ahead of need, so that the first Plan is quick."""

import logging
from importlib import import_module

from PySide6.QtCore import QObject

from carpool_gui.errors import Progress
from carpool_gui.ui.jobs import JobRunner

_SLOW_TO_IMPORT = ("plan.page", "plan.plots.front", "plan.plots.convergence", "map")

_log = logging.getLogger(__name__)


def warm_up(owner: QObject) -> None:
    """A failure is only logged: Plan meets it again, and then it is shown."""
    JobRunner(owner).start(
        load_planner,
        lambda _: None,
        on_error=lambda error: _log.warning("The planner did not load", exc_info=error),
    )


def load_planner(progress: Progress) -> None:
    """Blocks, for up to a minute on the very first start."""
    from carpool_gui.compiling import ensure_compiled

    for module in _SLOW_TO_IMPORT:
        import_module(f"carpool_gui.ui.{module}")
    ensure_compiled(progress)
