"""A place typed while on the phone: an address that is known, coordinates, or a point picked."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCompleter, QHBoxLayout, QLineEdit, QToolButton, QWidget

from carpool_gui.day.address_book import AddressBook, Entry
from carpool_gui.day.parsing.coordinates import degrees_text, parse_degrees, parse_point
from carpool_gui.i18n import tr
from carpool_gui.ui import icons, messages, theme
from carpool_gui.ui.document import Document
from solver.settings import Point


class PlaceField(QWidget):
    changed = Signal()

    def __init__(self, document: Document, title: str, book: AddressBook) -> None:
        super().__init__()
        self._document, self._title, self._book = document, title, book
        self._given = ("", "", "")  # the cells that came with a row, or from the map
        self.picked: Entry | None = None  # for the address book
        self.text = QLineEdit(placeholderText=tr("Address, coordinates or map link"))
        self.text.setAccessibleName(title)
        names = (entry.address for entry in book.entries.values())
        completer = QCompleter(sorted(names), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.text.setCompleter(completer)
        self.text.textChanged.connect(self._follow)
        self.on_map = QToolButton()
        self.on_map.setText(tr("Pick on the map…"))
        self.on_map.clicked.connect(self._pick)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.text)
        layout.addWidget(self.on_map)
        self.setFocusProxy(self.text)
        self._follow()

    def set_cells(self, address: str, lon: str, lat: str) -> None:
        self._given = address, lon, lat
        self.text.setText(_shown(*self._given))
        self._follow()

    def cells(self) -> tuple[str, str, str]:
        """The address, the longitude and the latitude."""
        text = self.text.text().strip()
        if text == _shown(*self._given):
            return self._given
        if point := self._book.find(text):
            return text, degrees_text(point.lon), degrees_text(point.lat)
        if point := parse_point(text, self._near()):
            return "", degrees_text(point.lon), degrees_text(point.lat)
        return text, "", ""

    def _near(self) -> Point | None:
        day = self._document.day
        points = (point_of(row.pickup_lon, row.pickup_lat) for row in day.bookings)
        return day.settings.corridor.entrance or next(filter(None, points), None)

    def _follow(self) -> None:
        is_located = point_of(*self.cells()[1:]) is not None
        colour = theme.colours().good if is_located else ""
        self.on_map.setIcon(icons.icon("tick" if is_located else "pin", colour))
        self.on_map.setToolTip(
            tr("Located. Show on the map…") if is_located else self.on_map.text()
        )
        self.changed.emit()

    def _pick(self) -> None:
        from carpool_gui.ui.map import pick_point

        address, lon, lat = self.cells()
        with messages.reporting(self):
            start = point_of(lon, lat)
            point = pick_point(
                self, self._document, self._title, start, search="" if start else address
            )
            if point is not None:
                self.picked = Entry(address, point) if address else None
                self.set_cells(address, degrees_text(point.lon), degrees_text(point.lat))


def point_of(lon: str, lat: str) -> Point | None:
    x, y = parse_degrees(lon), parse_degrees(lat)
    return None if x is None or y is None else Point(x, y)


def _shown(address: str, lon: str, lat: str) -> str:
    return address.strip() or (f"{lon}, {lat}" if lon or lat else "")
