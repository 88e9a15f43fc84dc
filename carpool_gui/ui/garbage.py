"""Keeps Python's cycle collector on the window's thread.

Left alone, it runs on whichever thread happens to allocate, and a Qt object destroyed on a
worker's thread crashes the program.
"""

import gc

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

from carpool_gui.ui import jobs

_EVERY_MS = 200
_YOUNG_OBJECTS = 2000


class Collector(QObject):
    """Sweeps young objects often, which is quick, and all of them when nobody is looking."""

    def __init__(self, application: QGuiApplication) -> None:
        super().__init__(application)
        gc.disable()
        timer = QTimer(self, interval=_EVERY_MS)
        timer.timeout.connect(self._sweep_young)
        timer.start()
        application.applicationStateChanged.connect(self._sweep_all)

    def _sweep_young(self) -> None:
        if gc.get_count()[0] > _YOUNG_OBJECTS:
            gc.collect(1)

    def _sweep_all(self, state: Qt.ApplicationState) -> None:
        if state != Qt.ApplicationState.ApplicationActive:
            QTimer.singleShot(2000, self, self._sweep_all_if_still_away)

    def _sweep_all_if_still_away(self) -> None:
        is_away = QGuiApplication.applicationState() != Qt.ApplicationState.ApplicationActive
        if is_away and not jobs.any_running():
            gc.collect()
