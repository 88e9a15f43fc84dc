"""The Plan page: puts its parts together, and keeps them in step with the document."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout, QWidget

from carpool_gui.ui.document import Document
from carpool_gui.ui.plan import planning
from carpool_gui.ui.plan.cards import Cards
from carpool_gui.ui.plan.comparison import comparison_of
from carpool_gui.ui.plan.empty import EmptyState
from carpool_gui.ui.plan.figures import Figures
from carpool_gui.ui.plan.header import Header
from carpool_gui.ui.plan.notices import Notices
from carpool_gui.ui.plan.picture import picture_of
from carpool_gui.ui.plan.runner import runner_of
from carpool_gui.ui.plan.shown import shown_of
from carpool_gui.ui.plan.trips_panel import TripsPanel


class PlanPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.header = Header(document)
        self.notices = Notices(document)
        self.empty = EmptyState(document)
        self.cards = Cards(document)
        self.panel = TripsPanel(document)
        self.figures = Figures(document)
        self._body = QWidget()
        self._stack = QStackedWidget()
        self._lay_out()
        self._listed: tuple[object, ...] = ()
        # Several signals announce one change, and it is drawn once.
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._refresh)
        runner = runner_of(document)
        for signal in (
            document.changed,
            document.plan_changed,
            runner.state_changed,
            runner.advanced,
            comparison_of(document).changed,
            shown_of(document).changed,
        ):
            signal.connect(self._refresh_soon)
        self.cards.picked.connect(self._choose)
        self.figures.picked.connect(self._choose)

    def start_finding(self) -> None:
        self.panel.start_finding()

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def _lay_out(self) -> None:
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(self.panel)
        splitter.addWidget(self.figures)
        splitter.setSizes([4700, 5300])
        body = QVBoxLayout(self._body)
        body.setContentsMargins(0, 0, 0, 0)
        body.setSpacing(8)
        body.addWidget(self.cards)
        body.addWidget(splitter, 1)
        self._stack.addWidget(self.empty)
        self._stack.addWidget(self._body)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 4)
        layout.setSpacing(8)
        layout.addWidget(self.header)
        layout.addWidget(self.notices)
        layout.addWidget(self._stack, 1)

    def _refresh_soon(self) -> None:
        if self.isVisible():
            self._timer.start()

    def _refresh(self) -> None:
        picture = picture_of(self._document)
        self.header.refresh()
        self.notices.refresh()
        self.empty.refresh()
        self.cards.show_picture(picture)
        self._stack.setCurrentWidget(self._body if picture.traces else self.empty)
        if picture.traces:
            self.figures.show_picture(picture)
        day = self._document.day
        listed = (shown_of(self._document).current, day.locked_trips, day.locked_vehicles)
        if listed != self._listed:
            self._listed = listed
            self.panel.refill()

    def _choose(self, index: int) -> None:
        planning.choose_plan(self._document, self, index)
        self._refresh_soon()  # if the choice was cancelled, the table goes back
