"""Runs the other method on the same day with the same budget, to draw one over the other."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from threading import Event

from PySide6.QtCore import QObject, Signal

from carpool_gui.day.inputs import Inputs
from carpool_gui.i18n import tr, tr_count
from carpool_gui.ui.document import Document
from carpool_gui.ui.plan import worker
from carpool_gui.ui.plan.runner import runner_of
from carpool_gui.ui.plan.traces import Trace
from solver.options import Generation, Method, Options, Result

_LEAST_BUDGET_S = 0.1


@dataclass(frozen=True, eq=False)
class Run:
    inputs: Inputs
    options: Options
    result: Result

    def rival_options(self) -> Options:
        """The paper gives both methods the same generations; otherwise they get the same time."""
        method = next(each for each in Method if each is not self.options.method)
        if self.options.plain:
            return replace(self.options, method=method, generations=len(self.result.history))
        seconds = max(self.result.seconds, _LEAST_BUDGET_S)
        return replace(self.options, method=method, seconds=seconds)


class Comparison(QObject):
    """Belongs to one result of the day, and is not shown beside any other."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._own: Run | None = None
        self._beside: Result | None = None
        self._rivals: list[Trace] = []

    @property
    def can_start(self) -> bool:
        document = self._document
        return bool(document.plan) and not (
            document.is_out_of_date or runner_of(document).is_running
        )

    @property
    def own_options(self) -> Options | None:
        """How the day's plans were found. Not known of a reopened or re-planned day."""
        return self._own.options if self._own and self._own.result is self._result else None

    @property
    def rivals(self) -> list[Trace]:
        return self._rivals if self._beside is self._result else []

    def remember(self, run: Run) -> None:
        self._own = run

    def start(self) -> None:
        """Where it is not known how the day's plans were found, both methods are run."""
        self.clear()
        if self._own is not None and self.own_options is not None:
            self._start(self._own.inputs, self._own.rival_options(), is_last=True)
        else:
            options = replace(runner_of(self._document).options, method=Method.PSO_NSGA2)
            self._start(None, options, is_last=False)

    def clear(self) -> None:
        self._beside, self._rivals = self._result, []
        self.changed.emit()

    @property
    def _result(self) -> Result | None:
        planning = self._document.day.planning
        return planning.result if planning else None

    def _start(self, inputs: Inputs | None, options: Options, *, is_last: bool) -> None:
        runner_of(self._document).start(
            partial(_search, inputs), partial(self._take, is_last), options=options, comparing=True
        )

    def _take(self, is_last: bool, run: Run) -> None:
        stopped = runner_of(self._document).stopped
        self._rivals.append(self._trace(run, stopped))
        self.changed.emit()
        if not is_last and not stopped:
            self._start(run.inputs, run.rival_options(), is_last=True)

    def _trace(self, run: Run, stopped: bool) -> Trace:
        """The legend says what would make the comparison unfair."""
        trace = Trace.of(run.result, run.options)
        notes = [tr("stopped early")] if stopped else []
        served = _passengers(run.inputs, run.result)
        if self._beside is not None and served != _passengers(run.inputs, self._beside):
            text = tr_count("serves {count} passenger", "serves {count} passengers", served)
            notes.append(text.format(count=served))
        return replace(trace, name=" · ".join([trace.name, *notes]))


def comparison_of(document: Document) -> Comparison:
    return document.findChild(Comparison) or Comparison(document)


def _search(
    same_inputs: Inputs | None,
    inputs: Inputs,
    options: Options,
    on_generation: Callable[[Generation], None],
    stop: Event,
) -> Run:
    inputs = same_inputs or inputs
    return Run(inputs, options, worker.solve(inputs, options, on_generation, stop))


def _passengers(inputs: Inputs, result: Result) -> int:
    served = {each for trip in result.plans[0].trips for each in trip.pickups}
    return sum(each.party for each in inputs.problem.bookings if each.id in served)
