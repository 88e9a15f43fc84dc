"""What the window offers before there is a day."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from carpool_gui.files.examples import EXAMPLES
from carpool_gui.i18n import tr
from carpool_gui.ui import icons, messages, theme, widgets
from carpool_gui.ui.day_files import DayFiles
from carpool_gui.ui.frame import Frame

_WIDTH_PX = 860
_RECENT_SHOWN = 5


class StartPage(QScrollArea):
    def __init__(self, window: Frame, files: DayFiles) -> None:
        super().__init__(widgetResizable=True)
        self._frame, self._files = window, files
        self.buttons: dict[str, QPushButton] = {}
        middle = QWidget(maximumWidth=_WIDTH_PX)
        layout = QVBoxLayout(middle)
        layout.setSpacing(14)
        layout.addStretch(2)
        layout.addLayout(self._title())
        layout.addWidget(self._drop_zone())
        cards = widgets.row(self._examples(), self._others())
        cards.setSpacing(14)
        cards.setStretch(0, 1)
        cards.setStretch(1, 1)
        layout.addLayout(cards)
        layout.addStretch(3)
        whole, across = QWidget(), widgets.row(None, middle, None)
        across.setStretch(1, 100)
        whole.setLayout(across)
        self.setWidget(whole)
        self.setFocusProxy(self.buttons["import"])

    def _title(self) -> QVBoxLayout:
        logo = QLabel()
        logo.setPixmap(icons.application_icon().pixmap(QSize(44, 44)))
        layout = QVBoxLayout()
        layout.setSpacing(4)
        layout.addLayout(widgets.row(None, logo, widgets.label("Carpool", "title"), None))
        line = widgets.label(tr("Import the day's bookings, press Plan, press Export."), "muted")
        layout.addWidget(line, alignment=Qt.AlignmentFlag.AlignHCenter)
        return layout

    def _drop_zone(self) -> QFrame:
        zone = QFrame()
        zone.setProperty("role", "drop")
        layout = QVBoxLayout(zone)
        layout.setContentsMargins(20, 22, 20, 24)
        layout.setSpacing(8)
        for part in (
            widgets.picture("import", 36, theme.colours().accent),
            widgets.label(tr("Drop a spreadsheet of bookings here"), "heading"),
            widgets.label(tr("Excel, OpenDocument or CSV, with columns in any order"), "muted"),
        ):
            layout.addWidget(part, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addSpacing(4)
        importing = self._action_button("import", tr("Import bookings…"), "primary")
        opening = self._action_button("open", tr("Open a saved day…"))
        layout.addLayout(widgets.row(None, importing, opening, None))
        return zone

    def _examples(self) -> QFrame:
        parts: list[QWidget] = [widgets.label(tr("Examples"), "strong")]
        for example in EXAMPLES:
            run = partial(self._files.open_example, example)
            self.buttons[example.name] = widgets.button(tr(example.title), run, "link", "table")
            about = widgets.label(tr(example.description), "muted", wrap=True)
            about.setContentsMargins(31, 0, 0, 4)
            parts += (self.buttons[example.name], about)
        return _card(parts)

    def _others(self) -> QFrame:
        parts: list[QWidget] = [
            widgets.label(tr("Start from scratch"), "strong"),
            self._action_button("new", tr("A blank day"), "link", "new"),
            self._action_button("template", tr("Save a template workbook…"), "link", "save"),
        ]
        if recent := self._files.document.preferences.recent_files[:_RECENT_SHOWN]:
            parts.append(widgets.label(tr("Recent days"), "strong"))
            parts[-1].setContentsMargins(0, 8, 0, 0)
        for path in map(Path, recent):
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, 240)
            parts.append(widgets.button(name, partial(self._files.open, path), "link", "open"))
            parts[-1].setToolTip(messages.plain_tip(str(path)))
        return _card(parts)

    def _action_button(self, key: str, text: str, role: str = "", icon: str = "") -> QPushButton:
        self.buttons[key] = widgets.button(text, self._frame.action[key].trigger, role, icon)
        return self.buttons[key]


def _card(parts: Iterable[QWidget]) -> QFrame:
    card = QFrame()
    card.setProperty("role", "card")
    layout = QVBoxLayout(card)
    layout.setContentsMargins(16, 14, 16, 12)
    layout.setSpacing(1)
    for part in parts:
        layout.addWidget(part)
    layout.addStretch(1)
    return card
