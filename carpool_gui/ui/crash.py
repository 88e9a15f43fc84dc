"""What happens on an error that nobody foresaw: the day is saved, and the user is told."""

import logging
import sys
import threading
import time
import traceback
from collections.abc import Callable
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from carpool_gui import log
from carpool_gui.errors import Cancelled
from carpool_gui.i18n import tr

_COMES_BACK_S = 0.7

_log = logging.getLogger(__name__)


class Catcher(QObject):
    """Takes what no `except` took, on any thread, for as long as the program runs."""

    _caught = Signal(object)

    def __init__(
        self,
        application: QApplication,
        save_day: Callable[[], bool],
        tell: Callable[[QWidget | None, Exception], None],
    ) -> None:
        super().__init__(application)
        self._save_day, self._tell = save_day, tell
        self._muted: set[object] = set()
        self._last_place: object = None
        self._closed_s = 0.0
        self._is_showing = False
        # Queued, because a dialog opened from within a repaint would end the process.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        _log.info("The window opens")
        sys.excepthook = self._catch
        threading.excepthook = lambda of: self._catch(of.exc_type, of.exc_value, of.exc_traceback)

    def save_day(self) -> bool:
        try:
            return self._save_day()
        except Exception as error:
            _log.error("The day could not be saved for recovery", exc_info=error)
            return False

    def _catch(
        self, _kind: type[BaseException], error: BaseException | None, _trace: TracebackType | None
    ) -> None:
        if not isinstance(error, Exception) or isinstance(error, Cancelled):
            return
        _log.error("An unexpected error", exc_info=error)
        self._caught.emit(error)

    def _show(self, error: Exception) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        place = type(error), *((frame.filename, frame.lineno) for frame in frames[-1:])
        # A fault in painting comes back as the dialog closes, and would leave no time to save.
        if place == self._last_place and time.monotonic() - self._closed_s < _COMES_BACK_S:
            self._muted.add(place)
        if self._is_showing or place in self._muted:
            return
        self._is_showing = True
        try:
            self._tell(QApplication.activeWindow(), error)
        finally:
            self._is_showing, self._last_place, self._closed_s = False, place, time.monotonic()


def show_unexpected(parent: QWidget | None, error: Exception) -> None:
    application = QApplication.instance()
    catcher = application.findChild(Catcher) if application else None
    if catcher is not None and catcher.save_day():
        advice = tr(
            "Your work is safe: should Carpool close, it offers any unsaved changes when it next "
            "starts. If you report this, include the details, which may quote your bookings."
        )
    else:
        advice = tr(
            "No copy of your day could be kept for recovery. Save it now, under a new name."
        )
    text = tr("Something went wrong, and this step was not finished.")
    details = "\n".join([log.about_program(), str(log.log_file()), "", ""])
    details += "".join(traceback.format_exception(error))
    box = QMessageBox(QMessageBox.Icon.Critical, "Carpool", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{advice}")
    box.setDetailedText(details)
    close = box.addButton(tr("Close"), QMessageBox.ButtonRole.RejectRole)
    copy = box.addButton(tr("Copy the details"), QMessageBox.ButtonRole.ActionRole)
    copy.clicked.disconnect()  # or it would close the box
    copy.clicked.connect(lambda: QApplication.clipboard().setText(details))
    box.setDefaultButton(close)
    box.setEscapeButton(close)
    box.exec()
    box.deleteLater()
