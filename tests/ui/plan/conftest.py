from types import SimpleNamespace

import pytest

from carpool_gui import compiling
from carpool_gui.ui.frame import Frame, Page
from carpool_gui.ui.plan import worker
from carpool_gui.ui.plan.actions import actions
from carpool_gui.ui.plan.page import PlanPage
from carpool_gui.ui.plan.runner import runner_of
from tests.ui.plan.days import HeldSearch, case_day, planned


@pytest.fixture
def open_page(qtbot, make_document):
    """open_page(day) shows the Plan page in a window that has its actions."""

    def open_(day):
        document = make_document(day)
        window = Frame(lambda _page: PlanPage(document))
        qtbot.addWidget(window)
        window.add_actions(actions(document, window))
        document.plan_changed.connect(window.refresh_actions)
        window.refresh_actions()
        page = window.show_page(Page.PLAN)
        window.resize(1366, 700)
        window.show()
        if document.plan is not None:
            qtbot.waitUntil(page.results.isVisible)
        return SimpleNamespace(
            document=document, window=window, page=page, runner=runner_of(document)
        )

    return open_


@pytest.fixture
def morning():
    """Nine bookings, with the 29 plans of their exact front."""
    return planned(case_day("morning-9"), "morning-9")


@pytest.fixture
def search(monkeypatch):
    """Takes the solver's place, so that a test can act in the middle of a run."""
    held = HeldSearch()
    monkeypatch.setattr(worker, "solve", held)
    monkeypatch.setattr(compiling, "needs_compiling", lambda: False)
    monkeypatch.setattr(compiling, "ensure_compiled", lambda _progress: None)
    yield held
    held.released.set()
