"""The list of what changed and whom to call."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidgetItem, QVBoxLayout, QWidget

from carpool_gui.day.day import Day
from carpool_gui.day.dispatch.report import Line, Report, Topic, report
from carpool_gui.day.dispatch.told import as_told
from carpool_gui.day.to_problem import build_problem
from carpool_gui.i18n import tr, tr_count, tr_later
from carpool_gui.ui import icons, messages, theme
from carpool_gui.ui.dispatch import parts
from carpool_gui.ui.document import Document
from carpool_gui.ui.jobs import Control, run_with_progress

_TOPICS = {
    Topic.ABOARD: tr_later("Was aboard"),
    Topic.UNSERVED: tr_later("No ride"),
    Topic.NEW_TIME: tr_later("New time"),
    Topic.NEWLY_SERVED: tr_later("New ride"),
    Topic.NEW_CAR: tr_later("Another car"),
    Topic.DRIVER: tr_later("Driver"),
    Topic.CANCELLED: tr_later("Cancelled"),
}


def changes_since(document: Document, parent: QWidget, since: Day) -> Report:
    day = document.day

    def work(control: Control) -> Report:
        return report(as_told(since, control), day, build_problem(day, control))

    return run_with_progress(parent, tr("Comparing the plans…"), work)


def show_changes(document: Document, parent: QWidget, changes: Report) -> bool:
    """True if the dispatcher has dealt with them."""
    if not changes.lines:
        messages.show_note(parent, tr("Nothing has changed for any passenger or driver."))
        return True
    return parts.is_accepted(ChangesDialog(document, parent, changes))


class ChangesDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget, changes: Report) -> None:
        super().__init__(parent)
        self._document, self._changes = document, changes
        self.setWindowTitle(tr("What changed"))
        self.resize(1100, 480)
        headings = (tr("Change"), tr("Booking or car"), tr("Name"), tr("Phone"), tr("What to say"))
        self.table = parts.flat_table(tr("What changed"), headings)
        self.table.setWordWrap(True)
        self.table.addTopLevelItems([_item(line) for line in changes.lines])
        parts.fit_columns(self.table)
        layout = QVBoxLayout(self)
        layout.addWidget(parts.note(_summary(changes), "heading"))
        if stranded := [line for line in changes.lines if line.topic is Topic.ABOARD]:
            names = tr(", ").join(f"{line.id} {line.name}".strip() for line in stranded)
            text = tr(
                "Call these first. They were aboard when the car broke down: {names}.\n"
                "Then use Find a place to give each the place where they are and a new pickup time."
            )
            layout.addWidget(parts.note(text.format(names=names), "warning"))
        layout.addWidget(self.table, stretch=1)
        layout.addWidget(self._buttons())

    def _buttons(self) -> QDialogButtonBox:
        box, role, sheets = QDialogButtonBox(), QDialogButtonBox.ButtonRole, self._changes.sheets
        text = tr_count("Print {count} changed sheet…", "Print {count} changed sheets…", sheets)
        self.reprint = box.addButton(text.format(count=sheets), role.ActionRole)
        self.reprint.setEnabled(sheets > 0)
        self.reprint.clicked.connect(self._print)
        self.copy = box.addButton(tr("Copy the list"), role.ActionRole)
        self.copy.clicked.connect(self._copy)
        box.addButton(tr("Keep for later"), role.RejectRole)
        box.addButton(tr("Done"), role.AcceptRole).setDefault(True)
        box.accepted.connect(self.accept)
        box.rejected.connect(self.reject)
        return box

    def _print(self) -> None:
        from carpool_gui.ui.exporting.printing import print_sheets

        changes = self._changes
        with messages.reporting(self):
            print_sheets(self._document, self, vehicles=changes.vehicles, bookings=changes.bookings)

    def _copy(self) -> None:
        """As sentences that begin with our own words, so that Excel finds no formula in them."""
        lines = (" · ".join(filter(None, _cells(line))) for line in self._changes.lines)
        QGuiApplication.clipboard().setText("\n".join(lines))


def _summary(changes: Report) -> str:
    drivers = sum(line.topic is Topic.DRIVER for line in changes.calls)
    text = tr("To call: passengers {passengers}, drivers {drivers}")
    return text.format(passengers=len(changes.calls) - drivers, drivers=drivers)


def _cells(line: Line) -> list[str]:
    cells = (tr(_TOPICS[line.topic]), line.id, line.name, line.phone, line.text)
    return [" ".join(cell.split()) for cell in cells]


def _item(line: Line) -> QTreeWidgetItem:
    item = QTreeWidgetItem(_cells(line))
    item.setToolTip(4, messages.plain_tip(line.text))
    if line.topic is not Topic.CANCELLED:
        item.setCheckState(0, Qt.CheckState.Unchecked)  # to tick off each call
    if line.topic <= Topic.UNSERVED:
        item.setIcon(0, icons.icon("warning", theme.colours().error))
    return item
