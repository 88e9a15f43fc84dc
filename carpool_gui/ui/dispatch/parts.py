"""Small widgets that the dispatcher's dialogs share."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QPushButton, QTreeWidget

from carpool_gui.i18n import tr
from carpool_gui.ui import widgets


def note(text: str = "", role: str = "muted") -> QLabel:
    return widgets.label(text, role, wrap=True)


def flat_table(name: str, headings: Sequence[str]) -> QTreeWidget:
    table = QTreeWidget()
    table.setRootIsDecorated(False)
    table.setAlternatingRowColors(True)
    table.setAllColumnsShowFocus(True)
    table.setAccessibleName(name)
    table.setHeaderLabels(list(headings))
    table.setStyleSheet("QTreeView::item { padding: 3px 6px 3px 0; }")
    return table


def fit_columns(table: QTreeWidget, widest_px: int = 200) -> None:
    """The last column takes what is left."""
    for column in range(table.columnCount() - 1):
        table.resizeColumnToContents(column)
        table.setColumnWidth(column, min(table.columnWidth(column) + 6, widest_px))


def buttons(dialog: QDialog, accept_text: str) -> tuple[QDialogButtonBox, QPushButton]:
    box = QDialogButtonBox()
    accept = box.addButton(accept_text, QDialogButtonBox.ButtonRole.AcceptRole)
    accept.setDefault(True)
    box.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, accept


def is_accepted(dialog: QDialog) -> bool:
    """Run a dialog once. It can still be read until the event loop next turns."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted
