"""Every plan of the front as a row. Selecting one chooses it."""

from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSortFilterProxyModel,
    Qt,
    Signal,
)
from PySide6.QtWidgets import QHeaderView, QTableView

from carpool_gui import display
from carpool_gui.i18n import tr
from carpool_gui.ui.document import Document
from carpool_gui.ui.plan.picture import Picture
from carpool_gui.ui.plan.traces import SHOWN_ORDER, Trace, objectives
from solver.options import Result

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_SORT_ROLE = Role.UserRole
_NAME_COLUMN = 1


class PlanModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.result: Result | None = None
        self._rows: list[list[tuple[str, Any]]] = []  # each cell's text, and what it sorts by
        self._headings = [tr("No."), tr("Choice"), *(each.label for each in SHOWN_ORDER)]
        self._headings += [tr("Trips"), tr("Unserved")]

    def show_result(self, result: Result | None) -> None:
        self.beginResetModel()
        self.result, self._rows = result, []
        names = Trace.of(result, None).names() if result else {}
        for index, plan in enumerate(result.plans if result else ()):
            money = (objectives(plan)[each] for each in SHOWN_ORDER)
            self._rows.append(
                [
                    (str(index + 1), index),
                    (names.get(index, ""), index not in names),
                    *((display.money(each), float(each)) for each in money),
                    *((str(len(each)), len(each)) for each in (plan.trips, plan.unserved)),
                ]
            )
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, _SORT_ROLE):
            return self._rows[index.row()][index.column()][role == _SORT_ROLE]
        return _alignment(index.column()) if role == Role.TextAlignmentRole else None

    def headerData(self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if side is Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return self._headings[section]
        return _alignment(section) if role == Role.TextAlignmentRole else None


class PlanTable(QTableView):
    picked = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._following = False
        self._plans = PlanModel(self)
        self._sorted = QSortFilterProxyModel(self, sortRole=_SORT_ROLE)
        self._sorted.setSourceModel(self._plans)
        self.setModel(self._sorted)
        self.setAccessibleName(tr("All plans"))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setSortingEnabled(True)
        self.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionResizeMode(_NAME_COLUMN, QHeaderView.ResizeMode.Stretch)
        digit_px = self.fontMetrics().horizontalAdvance("0")
        for column, digits in ((0, 8), (2, 15), (3, 17), (4, 15), (5, 9), (6, 12)):
            header.resizeSection(column, digits * digit_px)
        self.selectionModel().selectionChanged.connect(self._pick)

    def show_picture(self, picture: Picture) -> None:
        planning = self._document.day.planning if picture.can_choose else None
        self._following = True
        if (result := planning.result if planning else None) is not self._plans.result:
            self._plans.show_result(result)
        if planning is None or planning.edited:
            self.clearSelection()
        else:
            self.selectRow(self._sorted.mapFromSource(self._plans.index(planning.chosen, 0)).row())
        self._following = False

    def _pick(self) -> None:
        rows = self.selectionModel().selectedRows()
        if rows and not self._following:
            self.picked.emit(self._sorted.mapToSource(rows[0]).row())


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignLeft if column == _NAME_COLUMN else Qt.AlignmentFlag.AlignRight
    return side | Qt.AlignmentFlag.AlignVCenter
