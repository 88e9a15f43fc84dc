"""One setting's label, field, unit and, when it cannot be used, the reason."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from carpool_gui.day.parsing.coordinates import degrees_text, parse_pair, parse_point
from carpool_gui.day.parsing.numbers import number_text, parse_money
from carpool_gui.day.setting_labels import SettingLabel
from carpool_gui.day.wording import invalid_setting_text
from carpool_gui.errors import UserError
from carpool_gui.i18n import tr
from carpool_gui.ui import theme, widgets
from carpool_gui.ui.document import Document
from carpool_gui.ui.messages import plain_tip
from carpool_gui.ui.tables.entry import some_point
from solver.settings import InvalidSetting, Point


class _Entry(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Once what was typed has been taken, Undo is the day's and no longer this field's."""
        is_claim = event.type() == QEvent.Type.ShortcutOverride
        if is_claim and isinstance(event, QKeyEvent) and not self.isModified():
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)


class SettingField(QObject):
    """Text that cannot be used stays in the field, and the day keeps its last good value."""

    refusal_changed = Signal()

    def __init__(self, document: Document, setting: SettingLabel, form: QGridLayout) -> None:
        super().__init__(form)
        self.document, self.setting = document, setting
        self.refusal = ""
        self.reason = widgets.label("", "error", wrap=True)
        self.editor: QCheckBox | QLineEdit
        row = form.rowCount()
        if setting.type is bool:
            self.editor = QCheckBox(tr(setting.label))
            self.editor.clicked.connect(self._put)
            form.addWidget(self.editor, row, 0, 1, 3)
        else:
            self.editor = self._line_edit(form, row)
        self.editor.setToolTip(plain_tip(tr(setting.tooltip)))
        self.editor.setAccessibleDescription(tr(setting.tooltip))
        form.addWidget(self.reason, form.rowCount(), 0, 1, 3)
        self._value: Any = None
        self.show_value()

    def follow_day(self) -> None:
        if self.setting.value_in(self.document.day.settings) != self._value:
            self.show_value()

    def show_value(self) -> None:
        self._value = self.setting.value_in(self.document.day.settings)
        if isinstance(self.editor, QCheckBox):
            self.editor.setChecked(self._value)
        else:
            self.editor.setText(self._text(self._value))
            self.editor.setCursorPosition(0)
        self._refuse("")

    def pick_on_map(self) -> None:
        from carpool_gui.ui.map.picker import pick_point

        if point := pick_point(self.editor, self.document, tr(self.setting.label), self._value):
            self._put(point)

    def _line_edit(self, form: QGridLayout, row: int) -> QLineEdit:
        setting = self.setting
        editor = _Entry()
        editor.setAccessibleName(tr(setting.label))
        editor.editingFinished.connect(self._take_text)
        name = widgets.label(tr(setting.label), wrap=True)
        name.setBuddy(editor)
        name.setToolTip(plain_tip(tr(setting.tooltip)))
        beside: QWidget
        if setting.type is Point:
            editor.setPlaceholderText(tr("Longitude, latitude, or a map link"))
            beside = widgets.tool(tr("Map…"), "pin", self.pick_on_map, tr("Pick on the map"))
            form.addWidget(name, row, 0, 1, 3)
            form.addWidget(editor, row + 1, 0, 1, 2)
            form.addWidget(beside, row + 1, 2)
            return editor
        if setting.optional:
            editor.setPlaceholderText(
                tr("Automatic") if setting.name == "freeway_km" else tr("No limit")
            )
        editor.setAlignment(Qt.AlignmentFlag.AlignRight)
        editor.setFixedWidth(editor.fontMetrics().averageCharWidth() * 11 + 16)
        for column, part in enumerate((name, editor, widgets.label(setting.unit.text, "muted"))):
            form.addWidget(part, row, column)
        return editor

    def _text(self, value: Any) -> str:
        if isinstance(value, Point):
            return f"{degrees_text(value.lon)}, {degrees_text(value.lat)}"
        if value is None or math.isinf(value):
            return ""
        return number_text(float(f"{self.setting.unit.to_display(value):.7g}"))

    def _take_text(self) -> None:
        text = self.editor.text().strip()
        if text == self._text(self._value):
            self._refuse("")
            return
        try:
            self._put(self._read(text))
        except InvalidSetting as error:
            self._refuse(invalid_setting_text(error))
        except UserError as error:
            self._refuse(str(error))

    def _read(self, text: str) -> Any:
        setting, day = self.setting, self.document.day
        if not text and setting.optional:
            return setting.empty
        if setting.type is Point:
            gates = day.settings.corridor
            near = some_point(day.bookings, "pickup") or gates.entrance or gates.exit
            if (point := _read_point(text, near)) is None:
                raise UserError(tr("Type a longitude and a latitude, such as 108.94, 34.26."))
            return point
        # Not a number breaks every setting's own rule, which then says what is wanted.
        number = parse_money(text) if text else None
        value = math.nan if number is None else setting.unit.from_display(number)
        return int(value) if setting.type is int and value.is_integer() else value

    def _put(self, value: Any) -> None:
        day = self.document.day
        settings = self.setting.set_in(day.settings, value)
        if settings != day.settings:
            self.document.edit(tr(self.setting.label), replace(day, settings=settings))
        self.show_value()

    def _refuse(self, cause: str) -> None:
        kept = self._text(self._value) if cause else ""
        still = tr("{value} is still in use.").format(value=kept) if kept else ""
        was, self.refusal = self.refusal, f"{cause} {still}".strip()
        self.reason.setText(self.refusal)
        self.reason.setVisible(bool(cause))
        if was != self.refusal:
            theme.set_role(self.editor, "error" if cause else "")
            self.refusal_changed.emit()


def _read_point(text: str, near: Point | None) -> Point | None:
    """With nothing else to go by, the longitude comes first, as the field shows it."""
    pair = parse_pair(text)
    return parse_point(text, near or (pair and Point(pair[0], pair[1])))
