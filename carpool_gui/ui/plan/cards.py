"""The named choices, each with what it saves against everyone riding alone."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from carpool_gui import display
from carpool_gui.day.wording import name_of
from carpool_gui.i18n import tr, tr_later
from carpool_gui.ui import theme, widgets
from carpool_gui.ui.document import Document
from carpool_gui.ui.jobs import Control, JobRunner
from carpool_gui.ui.plan import words
from carpool_gui.ui.plan.picture import Picture
from carpool_gui.ui.plan.traces import SHOWN_ORDER, objective_texts
from solver.options import Result
from solver.plan import Choice, choose
from solver.scoring import Scorer
from solver.timetable import Totals

Savings = dict[Choice, tuple[Totals, Totals]]  # each plan's totals, and those of riding alone

_ROOMY_DIGITS = 40
_TIPS = {
    Choice.BALANCED: tr_later("The least passenger cost, minus revenue, plus carbon cost"),
    Choice.MOST_REVENUE: tr_later("The most left of the fares after the cost of driving"),
    Choice.BEST_FOR_PASSENGERS: tr_later("The least that passengers spend in fares and time"),
    Choice.LEAST_CARBON: tr_later("The least fuel burnt"),
}
_STYLE = """
QPushButton {{ background: {base}; border: 1px solid {line}; border-radius: 8px; padding: 0; }}
QPushButton:hover {{ border-color: {accent}; }}
QPushButton:checked {{ background: {accent_fill}; border: 2px solid {accent}; }}
QPushButton:focus {{ border: 2px dashed {accent}; }}
QLabel[role="good"] {{ color: {good}; }}
"""


class Card(QPushButton):
    def __init__(self, choice: Choice) -> None:
        super().__init__()
        self._name = name_of(choice)
        self.setCheckable(True)
        self.setAccessibleName(self._name)
        self.setToolTip(tr(_TIPS[choice]))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.title = widgets.label(self._name, "strong")
        self.caption = widgets.OneLine(role="muted")
        self.values = {each: widgets.label("") for each in SHOWN_ORDER}
        self.savings = {each: widgets.OneLine(role="muted") for each in SHOWN_ORDER}
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(12, 7, 12, 7)
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(8)
        grid.setColumnStretch(2, 1)
        top = widgets.row(self.title, self.caption)
        top.setStretch(1, 1)
        grid.addLayout(top, 0, 0, 1, 3)
        for row, objective in enumerate(SHOWN_ORDER, 1):
            grid.addWidget(widgets.label(objective.label, "muted"), row, 0)
            grid.addWidget(self.values[objective], row, 1, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(self.savings[objective], row, 2)
        for label in (self.caption, *self.savings.values()):
            label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        for child in self.findChildren(QLabel):
            child.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def sizeHint(self) -> QSize:
        return self._grid.sizeHint()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit()

    def nextCheckState(self) -> None:
        """A click only asks: the tick follows the document."""

    def show_plan(self, values: Sequence[float], *, chosen: bool) -> None:
        self.setChecked(chosen)
        self.title.setText(f"✓ {self._name}" if chosen else self._name)
        self.setAccessibleDescription(", ".join(objective_texts(values)))
        for objective, label in self.values.items():
            label.setText(display.money(values[objective]))

    def show_savings(self, totals: tuple[Totals, Totals] | None) -> None:
        self.caption.setText(tr("vs riding alone") if totals else "")
        for objective, label in self.savings.items():
            text, is_better = words.saving(objective, *totals) if totals else ("", False)
            label.setText(text)
            if label.property("role") != (role := "good" if is_better else "muted"):
                theme.set_role(label, role)
        self._fit()

    def _fit(self) -> None:
        """In a narrow window the savings stay; the figures themselves are under All plans."""
        is_narrow = self.width() < _ROOMY_DIGITS * self.fontMetrics().horizontalAdvance("0")
        for label in self.values.values():
            label.setVisible(not (is_narrow and self.caption.text()))


class Cards(QWidget):
    picked = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.cards = {choice: Card(choice) for choice in Choice}
        self._document = document
        self._indices: dict[Choice, int] = {}
        self._savings_of: Result | None = None
        self._jobs = JobRunner(self)
        self.setStyleSheet(_STYLE.format(**vars(theme.colours())))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(8)
        for choice, card in self.cards.items():
            layout.addWidget(card, 1)
            card.clicked.connect(partial(self._pick, choice))

    def show_picture(self, picture: Picture) -> None:
        self.setEnabled(picture.can_choose)
        if picture.traces:
            self._indices = picture.traces[0].choices()
            for choice, index in self._indices.items():
                chosen = index == picture.chosen and picture.edited is None
                self.cards[choice].show_plan(picture.traces[0].front[index], chosen=chosen)
        self._follow_savings(picture)

    def _pick(self, choice: Choice, _checked: bool = False) -> None:
        self.picked.emit(self._indices[choice])

    def _follow_savings(self, picture: Picture) -> None:
        """They can be worked out only on the inputs that the plans were made from."""
        document, result = self._document, None
        planning, inputs, scorer = document.day.planning, document.inputs, document.scorer
        if picture.can_choose and document.is_preparing and planning is not None:
            if planning.result is self._savings_of:
                return
        elif picture.can_choose and planning and inputs:
            result = planning.result if planning.fingerprint == inputs.fingerprint else None
        if result is not self._savings_of:
            self._savings_of = result
            self._jobs.cancel()
            self._show_savings({})
            if result is not None and scorer is not None:
                self._jobs.start(partial(_savings, scorer, result), self._show_savings)

    def _show_savings(self, savings: Savings) -> None:
        for choice, card in self.cards.items():
            card.show_savings(savings.get(choice))


def _savings(scorer: Scorer, result: Result, control: Control) -> Savings:
    """The scorer remembers these plans, so that choosing one of them is then instant."""
    savings = {}
    for choice in Choice:
        control(0)
        trips = result.plans[choose(result.plans, choice)].trips
        savings[choice] = scorer.timetable(trips).totals, scorer.riding_alone(trips)
    return savings
