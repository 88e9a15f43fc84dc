"""Places that were located once, so that their addresses are recognised on later days."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, TypeVar

from carpool_gui.day.parsing.coordinates import degrees_text
from carpool_gui.day.parsing.text import folded
from carpool_gui.day.rows import BookingRow, Row, VehicleRow
from solver.settings import Point

AnyRow = TypeVar("AnyRow", bound=Row)

# Between two digits a sign or a space matters: 1-23 High Street is not 12-3 High Street.
_BETWEEN_DIGITS = re.compile(r"(?<=[0-9])[\W_]+(?=[0-9])")


@lru_cache(maxsize=1 << 16)
def address_key(address: str) -> str:
    """The same for addresses that differ only in case, width, spacing or punctuation."""
    parts = _BETWEEN_DIGITS.split(folded(address))
    return "-".join(re.sub(r"[\W_]+", "", part) for part in parts)


@dataclass(frozen=True)
class Entry:
    address: str
    point: Point


@dataclass(frozen=True)
class AddressBook:
    entries: Mapping[str, Entry] = field(default_factory=dict)  # by address_key

    def find(self, address: str) -> Point | None:
        entry = self.entries.get(address_key(address))
        return entry.point if entry else None

    def with_entries(self, entries: Iterable[Entry]) -> "AddressBook":
        added = {key: entry for entry in entries if (key := address_key(entry.address))}
        return AddressBook({**self.entries, **added})

    def locate_bookings(self, rows: Sequence[BookingRow]) -> tuple[BookingRow, ...]:
        """The rows, with the coordinates of known addresses filled in where they are empty."""
        return tuple(map(self._located, rows))

    def locate_fleet(self, rows: Sequence[VehicleRow]) -> tuple[VehicleRow, ...]:
        return tuple(map(self._located, rows))

    def _located(self, row: AnyRow) -> AnyRow:
        changes: dict[str, Any] = {}
        for side, address, lon, lat in places_of(row):
            if address and not (lon or lat) and (point := self.find(address)):
                changes[f"{side}_lon"] = degrees_text(point.lon)
                changes[f"{side}_lat"] = degrees_text(point.lat)
        return replace(row, **changes) if changes else row


def places_of(row: Row) -> Iterator[tuple[str, str, str, str]]:
    """The prefix of the fields, the address, the longitude and the latitude of each place."""
    if isinstance(row, BookingRow):
        yield "pickup", row.pickup_address, row.pickup_lon, row.pickup_lat
        yield "dropoff", row.dropoff_address, row.dropoff_lon, row.dropoff_lat
    elif isinstance(row, VehicleRow):
        yield "base", row.base_address, row.base_lon, row.base_lat
