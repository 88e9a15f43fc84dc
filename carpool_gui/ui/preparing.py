"""Shows in the status bar that the day is being checked, when that takes a while."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from carpool_gui.i18n import tr
from carpool_gui.ui import widgets
from carpool_gui.ui.document import Document

_SHOW_AFTER_MS = 700


class PreparingNote(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._words = widgets.label("", "muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(120)
        layout = widgets.row(self._words, self._bar)
        layout.setContentsMargins(0, 0, 8, 0)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._timer = QTimer(self, singleShot=True, interval=_SHOW_AFTER_MS)
        self._timer.timeout.connect(self.show)
        document.plan_changed.connect(self._follow)
        document.inputs_progress.connect(self._show_done)
        self.hide()

    def _follow(self) -> None:
        if not self._document.is_preparing:
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            has_map = self._document.day.map_file
            self._words.setText(tr("Finding road distances…") if has_map else tr("Checking…"))
            self._show_done(0.0)
            self._timer.start()

    def _show_done(self, done: float) -> None:
        self._bar.setMaximum(100 if done else 0)
        self._bar.setValue(round(done * 100))
