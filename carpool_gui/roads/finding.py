"""Finds an address, a street or a named place, and says how sure the match is."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process

from carpool_gui.roads.answers import Suggestion
from carpool_gui.roads.arrays import Floats, Ints
from carpool_gui.roads.extract import Gazetteer, Named
from carpool_gui.roads.geometry import degrees_of, metres_between
from carpool_gui.roads.spelling import Reading, readings, search_key, telling_words
from solver.settings import Point

SURE_SCORE = 93  # one wrong letter in fifteen
_DOUBTFUL_SCORE = 85  # the most that a match gets when a part of the query is not accounted for
_LEAST_SCORE = 55
_LEAST_LIKE = 70  # of the letters; below this, names are alike by chance
_SETTLEMENT_SHARE = 0.75
_CLEAR_LEAD = 6  # over the best match elsewhere
_SAME_PLACE_M = 300
_LARGEST_SURE_M = {Named.STREET: 400, Named.LANDMARK: 1000, Named.ADDRESS: 1000}
_REACH_M = np.array([500_000, 50_000, 20_000, 5_000, 2_000])  # of each kind of settlement
_NAMES_TRIED = 30
_LONGEST_QUERY = 200


class _Match(NamedTuple):
    score: float
    entry: int
    name: int


class Finder:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._degrees = degrees_of(gazetteer.points)
        self._keys = gazetteer.keys.all
        self._joined = [key.replace(" ", "") for key in self._keys]
        self._in_any_order = [_in_any_order(key) for key in self._keys]
        self._by_key: dict[str, list[int]] = defaultdict(list)
        for name, key in enumerate(self._joined):
            self._by_key[key].append(name)
        self._numbers = np.array([search_key(each) for each in gazetteer.house_numbers.all])
        self._towns = np.flatnonzero(
            np.isin(gazetteer.kinds, (Named.CITY, Named.TOWN, Named.VILLAGE))
        )

    def find(self, query: str, near: Point | None, limit: int) -> list[Suggestion]:
        matches = [
            match
            for reading in readings(query[:_LONGEST_QUERY])
            for name in self._candidates(reading.key)
            for match in self._matches(reading, name, near, limit + 1)
        ]
        matches.sort(key=lambda match: (-match.score, self._gazetteer.kinds[match.entry]))
        best = self._distinct(matches, limit + 1)
        return [
            Suggestion(
                self._label(match),
                Point(*self._degrees[match.entry].tolist()),
                round(match.score),
                sure=match is best[0] and self._is_sure(best),
            )
            for match in best[:limit]
        ]

    def _candidates(self, key: str) -> list[int]:
        """Names that are like the key, lie within it, or hold it."""
        joined = key.replace(" ", "")
        names = [
            name
            for wanted, keys in ((joined, self._joined), (_in_any_order(key), self._in_any_order))
            for _, _, name in process.extract(
                wanted, keys, scorer=fuzz.ratio, limit=_NAMES_TRIED, score_cutoff=_LEAST_LIKE
            )
        ]
        words = key.split()
        for start in range(len(words)):
            for end in range(start + 1, len(words) + 1):
                names += self._by_key.get("".join(words[start:end]), ())
        if len(joined) > 1:
            longest = max(words, key=len) if key.isascii() else joined
            holding = [
                name
                for name, each in enumerate(self._joined)
                if longest in each and (joined in each or _has_words(self._keys[name], key))
            ]
            names += sorted(holding, key=lambda name: len(self._joined[name]))[:_NAMES_TRIED]
        return list(dict.fromkeys(names))

    def _matches(
        self, reading: Reading, name: int, near: Point | None, limit: int
    ) -> Iterator[_Match]:
        gazetteer = self._gazetteer
        likeness = _likeness(reading.key, self._keys[name])
        if likeness < _LEAST_SCORE:
            return
        entries = np.arange(gazetteer.offsets[name], gazetteer.offsets[name + 1])
        is_address = gazetteer.kinds[entries] == Named.ADDRESS
        same_number = self._numbers[gazetteer.numbers[entries]] == reading.number
        # Without the number asked for, the street will do, or failing that any house in it.
        stands_in = np.arange(len(entries)) == 0 if is_address.all() else ~is_address
        scores = np.where(same_number, likeness, likeness * _DOUBTFUL_SCORE / 100)
        entries, scores = entries[same_number | stands_in], scores[same_number | stands_in]
        if reading.areas:  # of "12 High Street, Oxford", Oxford is the least that is meant
            scores *= np.where(gazetteer.kinds[entries] < Named.LANDMARK, _SETTLEMENT_SHARE, 1)
        for area in reading.areas:
            scores -= self._area_penalty(area, entries)
        if near is not None:
            metres = metres_between(self._degrees[entries], np.array([near.lon, near.lat]))
            scores -= np.interp(metres, (0, 60_000, 160_000), (0, 0.4, 10))
        for at in np.argsort(-scores)[:limit]:
            if scores[at] >= _LEAST_SCORE:
                yield _Match(float(scores[at]), int(entries[at]), name)

    def _area_penalty(self, area: str, entries: Ints) -> Floats:
        """None near the place that is named, more elsewhere, and some if the map lacks it."""
        offsets, joined = self._gazetteer.offsets, area.replace(" ", "")
        keys = {joined, joined.rstrip("市区县镇"), f"{joined}市"}
        names = (name for key in keys for name in self._by_key.get(key, ()))
        named = np.array([at for each in names for at in range(*offsets[each : each + 2])], int)
        if not len(named):
            return np.full(len(entries), 100.0 - SURE_SCORE + 1)
        named = named[:: len(named) // 500 + 1]
        reach_m = _REACH_M[np.minimum(self._gazetteer.kinds[named], Named.HAMLET)]
        metres = metres_between(self._degrees[entries, None], self._degrees[named])
        return np.asarray(np.interp((metres / reach_m).min(axis=1), (0, 1, 1.01), (0, 0.4, 16)))

    def _distinct(self, matches: list[_Match], limit: int) -> list[_Match]:
        """A station, its stops and its entrances share a name, and are one place."""
        kept: list[_Match] = []
        for match in matches:
            if len(kept) < limit and not any(self._is_same(match, each) for each in kept):
                kept.append(match)
        return kept

    def _is_same(self, match: _Match, other: _Match) -> bool:
        metres = self._metres_apart(match, other)
        same_name = self._joined[match.name] == self._joined[other.name]
        return metres < 1 or (same_name and metres < _SAME_PLACE_M)

    def _is_sure(self, best: list[_Match]) -> bool:
        first, gazetteer = best[0], self._gazetteer
        largest_m = _LARGEST_SURE_M.get(Named(gazetteer.kinds[first.entry]), -1)
        has_rival = any(
            first.score - each.score < _CLEAR_LEAD
            and self._metres_apart(first, each) > _SAME_PLACE_M
            for each in best[1:]
        )
        is_one_spot = bool(gazetteer.spans_m[first.entry] <= largest_m)
        return first.score >= SURE_SCORE and is_one_spot and not has_rival

    def _metres_apart(self, match: _Match, other: _Match) -> float:
        return float(metres_between(self._degrees[match.entry], self._degrees[other.entry]))

    def _label(self, match: _Match) -> str:
        """With the nearest settlement, which tells namesakes apart."""
        gazetteer = self._gazetteer
        number = gazetteer.house_numbers.all[gazetteer.numbers[match.entry]]
        label = f"{gazetteer.names.all[match.name]} {number}".strip()
        if len(self._towns) and gazetteer.kinds[match.entry] > Named.TOWN:
            metres = metres_between(self._degrees[self._towns], self._degrees[match.entry])
            nearest = int(np.where(metres > 0, metres, np.inf).argmin())
            name = int(gazetteer.offsets.searchsorted(self._towns[nearest], "right")) - 1
            if 0 < metres[nearest] < _REACH_M[Named.TOWN]:
                return f"{label}, {gazetteer.names.all[name]}"
        return label


def _in_any_order(key: str) -> str:
    """Chinese characters keep their order: 南京路 is not 京南路."""
    words = key.split()
    return "".join(sorted(words) if key.isascii() else words)


def _has_words(key: str, wanted: str) -> bool:
    """Each wanted word begins one of the key's, as while a name is being typed."""
    return wanted.isascii() and all(f" {word}" in f" {key}" for word in wanted.split())


def _likeness(wanted: str, key: str) -> float:
    first, second = wanted.replace(" ", ""), key.replace(" ", "")
    if first == second:
        return 100.0
    reordered = fuzz.ratio(_in_any_order(wanted), _in_any_order(key)) - 2
    likeness = max(fuzz.ratio(first, second), reordered)
    likeness *= likeness >= _LEAST_LIKE
    shorter, longer = sorted((first, second), key=len)
    is_part = shorter in longer or _has_words(key, wanted)
    if is_part and len(shorter.encode("utf-8")) > 3:
        likeness = max(likeness, 66 + 24 * len(shorter) / len(longer))
    # One Chinese character is a whole word, so no difference is small enough to be sure of.
    if telling_words(wanted) != telling_words(key) or not first.isascii():
        return float(np.interp(likeness, (0, 75, 100), (0, 75, _DOUBTFUL_SCORE)))
    return likeness
