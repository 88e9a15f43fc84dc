"""Titled cards, in as many columns as the window has room for."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from carpool_gui.ui import widgets

_CARD_LETTERS = 44
_MOST_COLUMNS = 4


class CardBoard(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._cards: list[QFrame] = []
        self._column_count = 0
        self._board = QWidget()
        self.setWidget(self._board)
        self._across = QHBoxLayout(self._board)
        self._across.setContentsMargins(0, 0, 0, 8)
        self._across.setSpacing(0)
        self._columns = [QVBoxLayout() for _ in range(_MOST_COLUMNS)]
        for column in self._columns:
            column.setSpacing(10)
            column.addStretch(1)
            self._across.addLayout(column)

    def add_card(self, title: str, note: str = "") -> QGridLayout:
        """The card's form: a label, a field and a unit on each row."""
        card = QFrame(self._board)
        card.setProperty("role", "card")
        form = QGridLayout(card)
        form.setContentsMargins(14, 12, 14, 14)
        form.setColumnStretch(0, 1)
        form.addWidget(widgets.label(title, "heading"), 0, 0, 1, 3)
        if note:
            form.addWidget(widgets.label(note, "muted", wrap=True), 1, 0, 1, 3)
        self._cards.append(card)
        return form

    def resizeEvent(self, event: QResizeEvent) -> None:
        card_px = max(self.fontMetrics().averageCharWidth() * _CARD_LETTERS, 320)
        count = max(min(self.width() // card_px, _MOST_COLUMNS), 1)
        if count != self._column_count:
            self._column_count = count
            self._deal(count)
        super().resizeEvent(event)

    def _deal(self, count: int) -> None:
        for column in self._columns:
            for card in self._cards:
                column.removeWidget(card)
        heights = [0] * count
        for card in self._cards:
            shortest = heights.index(min(heights))
            self._columns[shortest].insertWidget(self._columns[shortest].count() - 1, card)
            heights[shortest] += card.sizeHint().height()
        for at, column in enumerate(self._columns):
            self._across.setStretch(at, at < count)
            column.setContentsMargins(10 if 0 < at < count else 0, 0, 0, 0)
