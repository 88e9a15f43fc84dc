"""The Plan menu."""

from collections.abc import Callable
from functools import partial

from carpool_gui.day.wording import name_of
from carpool_gui.i18n import tr
from carpool_gui.ui.actions import ActionSpec, Menu
from carpool_gui.ui.document import Document
from carpool_gui.ui.frame import Frame, Page
from carpool_gui.ui.plan import planning
from carpool_gui.ui.plan.comparison import comparison_of
from carpool_gui.ui.plan.runner import runner_of
from carpool_gui.ui.plan.words import compare_tip
from solver.plan import Choice, choose


def actions(document: Document, window: Frame) -> list[ActionSpec]:
    runner, comparison = runner_of(document), comparison_of(document)
    runner.state_changed.connect(window.refresh_actions)

    def on_the_page(run: Callable[[], None]) -> None:
        window.show_page(Page.PLAN)
        run()

    def choose_named(choice: Choice) -> None:
        if document.day.planning is not None:
            index = choose(document.day.planning.result.plans, choice)
            planning.choose_plan(document, window, index)

    return [
        ActionSpec(
            "plan",
            tr("Plan"),
            partial(on_the_page, partial(planning.plan, document, window)),
            Menu.PLAN,
            "F5",
            "plan",
            tr("Find the best plans for the day's bookings"),
            enabled=lambda: bool(document.day.bookings) and not runner.is_running,
        ),
        ActionSpec(
            "stop",
            tr("Stop"),
            runner.stop,
            Menu.PLAN,
            "Shift+F5",
            "stop",
            tr("End the search and keep the best plans so far"),
            enabled=lambda: runner.is_running,
        ),
        ActionSpec(
            "compare",
            tr("Compare methods"),
            partial(on_the_page, comparison.start),
            Menu.PLAN,
            tip=compare_tip(),
            enabled=lambda: comparison.can_start,
        ),
        *(
            ActionSpec(
                f"choose_{choice.value}",
                name_of(choice),
                partial(on_the_page, partial(choose_named, choice)),
                Menu.PLAN,
                enabled=lambda: document.plan is not None and not runner.is_running,
                group=1,
            )
            for choice in Choice
        ),
    ]
