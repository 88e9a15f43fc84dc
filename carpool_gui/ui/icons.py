"""Line icons from resources/icons, in the theme's colours."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

import resources
from carpool_gui.ui import theme

_SIZES_PX = (16, 32, 48, 96)


def icon(name: str, colour: str = "") -> QIcon:
    return _icon(name, colour or theme.colours().text, theme.colours().border)


def application_icon() -> QIcon:
    result = QIcon()
    for size_px in (*_SIZES_PX, 256):
        result.addPixmap(_pixmap("carpool", "", size_px))
    return result


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    result = QIcon()
    for size_px in _SIZES_PX:
        for mode in (QIcon.Mode.Normal, QIcon.Mode.Selected):
            result.addPixmap(_pixmap(name, colour, size_px), mode)
        result.addPixmap(_pixmap(name, disabled, size_px), QIcon.Mode.Disabled)
    return result


def _pixmap(name: str, colour: str, size_px: int) -> QPixmap:
    drawing = (resources.FOLDER / "icons" / f"{name}.svg").read_bytes()
    pixmap = QPixmap(size_px, size_px)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing.replace(b"currentColor", colour.encode())).render(painter)
    return pixmap
