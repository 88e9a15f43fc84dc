"""Carries out the dispatcher's edits on a document, each as one undo step."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from carpool_gui.day.day import Day
from carpool_gui.day.dispatch import locks
from carpool_gui.day.dispatch.basis import has_news_for_drivers
from carpool_gui.day.dispatch.effect import Effect, effect_of
from carpool_gui.day.dispatch.replanning import Replanned
from carpool_gui.day.dispatch.report import Report
from carpool_gui.day.dispatch.wording import lock_warnings
from carpool_gui.errors import UserError
from carpool_gui.i18n import tr
from carpool_gui.ui import messages
from carpool_gui.ui.dispatch.changes import changes_since, show_changes
from carpool_gui.ui.dispatch.spots import Move
from carpool_gui.ui.document import Document
from carpool_gui.ui.frame import say
from carpool_gui.ui.plan.shown import shown_of
from solver.plan import Trip
from solver.scoring import Scorer


class Desk(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._unreviewed: Day | None = None  # the day before the first edit not yet listed
        self._planning = document.day.planning
        document.changed.connect(self._follow_plan)

    @property
    def scorer(self) -> Scorer | None:
        """None while the plan on show is not one that can be edited."""
        shown, document = shown_of(self._document).current, self._document
        editable = shown is not None and not shown.provisional and document.plan is not None
        return document.scorer if editable else None

    @property
    def has_fleet(self) -> bool:
        return self.scorer is not None and bool(self.scorer.problem.fleet)

    def preview(self, move: Move) -> Effect:
        if (scorer := self.scorer) is None:
            return Effect("", ())
        day = self._document.day
        try:
            return effect_of(day, move.apply(day, scorer), scorer, move.booking)
        except UserError as error:
            return Effect("", (str(error),))

    def make(self, move: Move | None, parent: QWidget) -> None:
        if move is None or (scorer := self.scorer) is None:
            return
        with messages.reporting(parent):
            old = self._document.day
            new = move.apply(old, scorer)
            effect = effect_of(old, new, scorer, move.booking)
            self._unreviewed = self._unreviewed or old
            self._document.edit(move.label, new)
            say(parent, " ".join((*(f"⚠ {each}." for each in effect.broken), effect.figures)))
            if has_news_for_drivers(old):
                self.review(parent)  # the edit has taken it in, so no re-plan would list it

    def toggle_trip_lock(self, trip: Trip, parent: QWidget) -> None:
        day = self._document.day
        if trip in day.locked_trips:
            self._document.edit(tr("Unlock the trip"), locks.unlock_trip(day, trip))
        elif scorer := self.scorer:
            self._lock(tr("Lock the trip"), locks.lock_trip(day, scorer, trip), parent)

    def toggle_car_lock(self, vehicle: str, parent: QWidget) -> None:
        day = self._document.day
        if vehicle in day.locked_vehicles:
            self._document.edit(tr("Unlock the car's day"), locks.unlock_car(day, vehicle))
        elif scorer := self.scorer:
            self._lock(tr("Lock the car's day"), locks.lock_car(day, scorer, vehicle), parent)

    def review(self, parent: QWidget, changes: Report | None = None) -> None:
        """List these changes, or else all since the plan was made or the list last dealt with."""
        since = self._unreviewed or self._document.day
        changes = changes or changes_since(self._document, parent, since)
        if show_changes(self._document, parent, changes):
            self._unreviewed = None

    def take(self, label: str, outcome: Replanned) -> None:
        """A re-plan or a phone booking."""
        old = self._document.day
        since = self._unreviewed if old.holds or old.under_way else None
        self._planning = outcome.day.planning
        self._document.edit(label, outcome.day)
        self._unreviewed = since or old

    def _follow_plan(self) -> None:
        """Changes are counted anew from a plan that came from a search, a choice or an undo."""
        known, now = self._planning, self._document.day.planning
        if not (known and now and known.result is now.result and known.chosen == now.chosen):
            self._planning, self._unreviewed = now, None

    def _lock(self, label: str, day: Day, parent: QWidget) -> None:
        known = lock_warnings(self.scorer.problem) if self.scorer else []
        self._document.edit(label, day)
        warnings = lock_warnings(self.scorer.problem) if self.scorer else []
        fine = tr("Locked. Planning will keep this as it is.")
        say(parent, " ".join(f"⚠ {each}" for each in warnings if each not in known) or fine)


def desk_of(document: Document) -> Desk:
    return document.findChild(Desk) or Desk(document)
