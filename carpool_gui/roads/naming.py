"""Gathers the addresses, streets and named places as an extract is read."""

from array import array
from collections import defaultdict
from itertools import product

import numpy as np

from carpool_gui.roads.arrays import Ints, offsets_of
from carpool_gui.roads.extract import Gazetteer, Named, Texts
from carpool_gui.roads.geometry import Points, degrees_of, metres_between
from carpool_gui.roads.profile import Tags
from carpool_gui.roads.spelling import search_key

_NAME_KEYS = (
    *("name", "alt_name", "short_name", "official_name", "old_name", "loc_name", "int_name"),
    *("name:en", "name:zh", "name:zh-Hans", "name:zh-Hant", "name:zh_pinyin", "iata"),
    "name:zh-Latn-pinyin",
)
_SETTLEMENTS = {
    **dict.fromkeys(("country", "state", "province", "region", "county"), Named.REGION),
    **dict.fromkeys(("city", "municipality"), Named.CITY),
    **dict.fromkeys(("town", "borough", "district"), Named.TOWN),
    **dict.fromkeys(("village", "suburb", "quarter"), Named.VILLAGE),
    **dict.fromkeys(("hamlet", "neighbourhood"), Named.HAMLET),
}
_NO_DESTINATIONS = ("waterway", "boundary", "route", "power")
_STREET_CELL = 100_000  # pieces of one name in touching cells of 0.01° are one street


def is_worth_finding(tags: Tags) -> bool:
    if "addr:housenumber" in tags:
        return True
    is_named = "name" in tags or "name:zh" in tags or "name:en" in tags
    is_track = tags.get("railway") in ("rail", "subway", "tram", "light_rail")
    return is_named and not is_track and not any(key in tags for key in _NO_DESTINATIONS)


def settlement_of(tags: Tags) -> Named | None:
    return _SETTLEMENTS.get(tags.get("place", ""))


class NameCollector:
    def __init__(self) -> None:
        self._names: dict[str, int] = {}
        self._numbers = {"": 0}
        # Rows of name, kind, house number, a point, and west, south, east and north.
        self._entries = array("i")

    def add(self, tags: Tags, points: Points) -> None:
        lons, lats = points.T.tolist()
        box = min(lons), min(lats), max(lons), max(lats)
        kind = settlement_of(tags)
        if kind is None:
            kind = Named.STREET if "highway" in tags and len(points) > 1 else Named.LANDMARK
        middle = (box[0] + box[2]) // 2, (box[1] + box[3]) // 2
        if kind is Named.STREET:
            before, after = (len(lons) - 1) // 2, len(lons) // 2
            middle = (lons[before] + lons[after]) // 2, (lats[before] + lats[after]) // 2
        names = (name for key in _NAME_KEYS if key in tags for name in tags[key].split(";"))
        for name in dict.fromkeys(filter(None, map(str.strip, names))):
            self._entries.extend((self._name(name), kind, 0, *middle, *box))
        if street := tags.get("addr:street") or tags.get("addr:place"):
            for number in filter(None, map(str.strip, tags.get("addr:housenumber", "").split(";"))):
                index = self._numbers.setdefault(number, len(self._numbers))
                self._entries.extend((self._name(street), Named.ADDRESS, index, *middle, *box))

    def finish(self) -> Gazetteer:
        entries = np.array(self._entries, np.int64).reshape(-1, 9)
        is_street = entries[:, 1] == Named.STREET
        entries = np.concatenate([entries[~is_street], *_whole_streets(entries[is_street])])
        entries = entries[np.argsort(entries[:, 0], kind="stable")]
        spans_m = metres_between(degrees_of(entries[:, 5:7]), degrees_of(entries[:, 7:]))
        names = list(self._names)
        return Gazetteer(
            names=Texts.of(names),
            keys=Texts.of([search_key(name) for name in names]),
            offsets=offsets_of(entries[:, 0], max(len(names), 1)),
            kinds=entries[:, 1].astype(np.int8),
            points=entries[:, 3:5].astype(np.int32),
            spans_m=spans_m.astype(np.float32),
            numbers=entries[:, 2],
            house_numbers=Texts.of(list(self._numbers)),
        )

    def _name(self, name: str) -> int:
        return self._names.setdefault(name, len(self._names))


def _whole_streets(pieces: Ints) -> list[Ints]:
    """One entry for each street, at the piece nearest its middle."""
    cells: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    for row, (name, across, up) in enumerate(pieces[:, (0, 3, 4)].tolist()):
        cells[name, across // _STREET_CELL, up // _STREET_CELL].append(row)
    streets = []
    while cells:
        cell, rows = cells.popitem()
        waiting = [cell]
        while waiting:
            name, across, up = waiting.pop()
            for each in product([name], range(across - 1, across + 2), range(up - 1, up + 2)):
                if each in cells:
                    rows += cells.pop(each)
                    waiting.append(each)
        own = pieces[rows]
        if len(rows) > 1:
            low, high = own[:, 5:7].min(axis=0), own[:, 7:].max(axis=0)
            own = own[[np.abs(own[:, 3:5] - (low + high) // 2).sum(axis=1).argmin()]]
            own[0, 5:] = *low, *high
        streets.append(own)
    return streets
