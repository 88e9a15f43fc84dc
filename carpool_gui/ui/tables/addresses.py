"""A known address brings its coordinates, and an address given coordinates becomes known."""

from collections.abc import Sequence
from contextlib import suppress

from carpool_gui.day.address_book import AddressBook, Entry
from carpool_gui.day.columns import cell
from carpool_gui.day.rows import Row
from carpool_gui.errors import UserError
from carpool_gui.files.address_store import load_address_book, save_address_book
from carpool_gui.i18n import tr
from carpool_gui.ui.tables.entry import point_of, with_point
from solver.settings import Point


class AddressEdit:
    """Follows one edit of a table. The address book is read only if the edit needs it."""

    def __init__(self, places: Sequence[str], rows: Sequence[Row]) -> None:
        self._places, self._rows = places, rows
        self._book: AddressBook | None = None
        self._in_table: dict[str, tuple[Row, str]] = {}
        self._learned: list[Entry] = []
        self._is_doubtful = False

    def follow(self, old: Row, new: Row) -> Row:
        for place in self._places:
            address, was = cell(new, f"{place}_address"), cell(old, f"{place}_address")
            moved = any(
                cell(old, f"{place}_{x}") != cell(new, f"{place}_{x}") for x in ("lon", "lat")
            )
            if not address or (address == was and not moved):
                continue
            point, known = point_of(new, place), None if moved else self._find(address)
            # Naming a place that has coordinates does not move it; changing its name does.
            if known and (was or not point):
                new = with_point(new, place, known)
            elif point and was and not moved:
                self._is_doubtful = True
            elif point and not known:
                self._learned.append(Entry(address, point))
        return new

    def finish(self) -> str:
        """Stores what was learned. Returns what the user should hear, if anything."""
        if self._learned:
            try:
                save_address_book(load_address_book().with_entries(self._learned))
            except UserError as error:
                return str(error)
        if self._is_doubtful:
            return tr("The new address kept the old coordinates. Change them if it is elsewhere.")
        return ""

    def _find(self, address: str) -> Point | None:
        if self._book is None:
            self._book = _book()
            self._in_table = {
                cell(row, f"{place}_address"): (row, place)
                for row in self._rows
                for place in self._places
                if cell(row, f"{place}_lon")
            }
        other = self._in_table.get(address)
        return self._book.find(address) or (point_of(*other) if other else None)


def known_addresses(places: Sequence[str], rows: Sequence[Row]) -> list[str]:
    in_table = {cell(row, f"{place}_address") for row in rows for place in places}
    return sorted(in_table.union(each.address for each in _book().entries.values()) - {""})


def _book() -> AddressBook:
    with suppress(UserError):
        return load_address_book()
    return AddressBook()
