"""The choices for route sheets. They are preferences, and hold from day to day."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QVBoxLayout,
    QWidget,
)

from carpool_gui.files.exporting.navigation import APPS
from carpool_gui.files.exporting.options import PAPER_MM
from carpool_gui.i18n import tr
from carpool_gui.preferences import Preferences
from carpool_gui.ui.document import Document


class OptionsForm(QWidget):
    changed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.paper = QComboBox()
        self.paper.addItems(list(PAPER_MM))
        self.paper.setCurrentText(preferences.paper)
        self.navigation = QComboBox()
        self.navigation.addItem(tr("Automatic"), "auto")
        for key, app in APPS.items():
            self.navigation.addItem(tr(app.name), key)
        self.navigation.addItem(tr("No QR codes"), "none")
        self.navigation.setCurrentIndex(self.navigation.findData(preferences.navigation))
        self.navigation.setToolTip(
            tr("Automatic is Amap in mainland China, Google Maps elsewhere.")
        )
        self.with_map = QCheckBox(tr("A map of each trip"))
        self.with_map.setChecked(preferences.sheet_map)
        self.with_extra_columns = QCheckBox(tr("Other imported columns"))
        self.with_extra_columns.setChecked(preferences.sheet_extra_columns)
        self.with_extra_columns.setToolTip(
            tr("Show drivers the columns that Carpool only carries along, such as a flight number.")
        )
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow(tr("Paper"), self.paper)
        layout.addRow(tr("QR codes open"), self.navigation)
        layout.addRow(self.with_map)
        layout.addRow(self.with_extra_columns)
        for combo in (self.paper, self.navigation):
            combo.currentIndexChanged.connect(self.changed)
        for box in (self.with_map, self.with_extra_columns):
            box.toggled.connect(self.changed)

    def applied_to(self, preferences: Preferences) -> Preferences:
        return replace(
            preferences,
            paper=self.paper.currentText(),
            navigation=self.navigation.currentData(),
            sheet_map=self.with_map.isChecked(),
            sheet_extra_columns=self.with_extra_columns.isChecked(),
        )


def edit_sheet_options(document: Document, parent: QWidget) -> None:
    dialog, form = QDialog(parent), OptionsForm(document.preferences)
    dialog.setWindowTitle(tr("Route sheet options"))
    dialog.setMinimumWidth(340)
    buttons = QDialogButtonBox()
    buttons.addButton(tr("Save"), QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(form)
    layout.addWidget(buttons)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if is_accepted:
        document.set_preferences(form.applied_to(document.preferences))
