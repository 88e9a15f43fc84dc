"""Keeps, in the background, a copy of unsaved work and what tomorrow should start with."""

import logging
from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from carpool_gui.errors import UserError
from carpool_gui.files.autosave import Autosave
from carpool_gui.files.fleet_store import save_fleet, save_settings
from carpool_gui.ui.document import Document
from carpool_gui.ui.jobs import JobRunner

_AFTER_MS = 3000

_log = logging.getLogger(__name__)


class Keeper(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, autosave: Autosave) -> None:
        super().__init__(document)
        self._document, self.autosave = document, autosave
        self._seen = document.day
        self._to_remember: dict[str, Callable[[], None]] = {}
        self._runner = JobRunner(self)
        self._timer = QTimer(self, singleShot=True, interval=_AFTER_MS)
        self._timer.timeout.connect(self._keep)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self._note_change)
        document.saved.connect(self._note_change)
        self._timer.start()

    def keep_now(self) -> bool:
        """On this thread, for when the program may be about to end. False if it failed."""
        self._report(faults := _try_each([self._copying()]))
        return not faults

    def remember_now(self) -> None:
        """Before a new day is made from what is remembered."""
        self._report(_try_each(self._to_remember.values()))
        self._to_remember.clear()

    def _start_afresh(self) -> None:
        self._seen = self._document.day

    def _note_change(self) -> None:
        day = self._document.day
        # Trying things out on an example must not replace the operator's own fleet or fares.
        if not self._document.is_example:
            if day.fleet is not self._seen.fleet:
                self._to_remember["fleet"] = partial(save_fleet, day.fleet)
            if day.settings is not self._seen.settings:
                self._to_remember["settings"] = partial(save_settings, day.settings)
            self._seen = day
        if not self._timer.isActive():
            self._timer.start()

    def _copying(self) -> Callable[[], None]:
        document = self._document
        copy = partial(self.autosave.save, document.day, document.path)
        return copy if document.is_modified else self.autosave.discard

    def _keep(self) -> None:
        if self._runner.is_running:
            self._timer.start()
            return
        steps = [*self._to_remember.values(), self._copying()]
        self._to_remember.clear()
        self._runner.start(lambda _: _try_each(steps), self._report, on_error=self._fail)

    def _report(self, faults: list[str]) -> None:
        if faults:
            self.failed.emit(faults[0])

    def _fail(self, error: Exception) -> None:
        _log.error("The autosave failed", exc_info=error)
        self.failed.emit(str(error))


def _try_each(steps: Iterable[Callable[[], None]]) -> list[str]:
    faults = []
    for step in steps:
        try:
            step()
        except UserError as error:
            faults.append(str(error))
    return faults
