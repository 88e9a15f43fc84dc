"""The distances and travel times that the user gives."""

import hashlib
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

ENTRANCE = "entrance"
EXIT = "exit"

_GATE_SPELLINGS = {
    **dict.fromkeys(("freewayentrance", "高速入口", "入口"), ENTRANCE),
    **dict.fromkeys(("freewayexit", "高速出口", "出口"), EXIT),
}
_STOP_ENDING = re.compile(
    r"[-_]?(?:(?P<pickup>pick[-_]?up|上车点?)|(?P<dropoff>drop[-_]?off|下车点?)|(?P<base>base|驻地))$"
)

# A name, another name, kilometres and minutes. None keeps the present value; NaN clears it.
Edit = tuple[str, str, float | None, float | None]


def pickup_name(booking_id: str) -> str:
    return f"{booking_id} pickup"


def dropoff_name(booking_id: str) -> str:
    return f"{booking_id} dropoff"


def base_name(vehicle_id: str) -> str:
    return f"{vehicle_id} base"


@lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """The same for names that differ only in case, spacing, width or the word for a stop."""
    key = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    if ending := _STOP_ENDING.search(key):
        return f"{key[: ending.start()]}{ending.lastgroup}"
    return _GATE_SPELLINGS.get(key, key)


@dataclass(frozen=True, eq=False)
class DistanceTable:
    """Only the pairs given. NaN is a value not given; infinity is an impassable pair.

    A name is `<id> pickup`, `<id> dropoff`, `<vehicle> base`, `entrance`, `exit`, or an address.
    Make one with `build`, which keeps the pairs sorted and distinct and every name in use.
    """

    names: tuple[str, ...] = ()
    origins: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32))
    targets: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32))
    km: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    minutes: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))

    @classmethod
    def build(
        cls,
        names: Sequence[str],
        origins: ArrayLike,
        targets: ArrayLike,
        km: ArrayLike | None = None,
        minutes: ArrayLike | None = None,
    ) -> "DistanceTable":
        """From pairs in any order, as indices into `names`. Of repeated values the last wins."""
        first_of: dict[str, int] = {}
        same = [first_of.setdefault(name_key(name), at) for at, name in enumerate(names)]
        first, count = np.array(same, np.int64), max(len(names), 1)
        keys = first[np.asarray(origins, np.intp)] * count + first[np.asarray(targets, np.intp)]
        keys, all_km, all_minutes = last_values(keys, _filled(km, keys), _filled(minutes, keys))
        ends = np.divmod(keys, count)
        used = np.zeros(len(names), bool)
        used[ends[0]] = used[ends[1]] = True
        number = np.cumsum(used, dtype=np.int32) - np.int32(1)
        kept = tuple(name for name, is_used in zip(names, used, strict=True) if is_used)
        return cls(kept, number[ends[0]], number[ends[1]], all_km, all_minutes)

    @classmethod
    def from_matrix(
        cls,
        origins: Sequence[str],
        targets: Sequence[str],
        km: ArrayLike | None = None,
        minutes: ArrayLike | None = None,
    ) -> "DistanceTable":
        """From a row for each origin and a column for each target."""
        rows, columns = np.indices((len(origins), len(targets)), np.int32).reshape(2, -1)
        return cls.build([*origins, *targets], rows, columns + len(origins), km, minutes)

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[str, str, float, float]]) -> "DistanceTable":
        """From rows of origin, target, kilometres and minutes."""
        return cls().edited(pairs)

    def __len__(self) -> int:
        return len(self.km)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, DistanceTable)
            and len(self) == len(other)
            and self.names == other.names
            and self.digest == other.digest
        )

    def __hash__(self) -> int:
        return hash((self.names, len(self)))

    def index_of(self, name: str) -> int | None:
        return self._index_by_key.get(name_key(name)) if self.names else None

    def look_up(self, origin: str, target: str) -> tuple[float, float]:
        """The kilometres and minutes given under exactly these two names."""
        at = self._position(origin, target)
        return (math.nan, math.nan) if at is None else (self.km.item(at), self.minutes.item(at))

    def edited(self, edits: Iterable[Edit]) -> "DistanceTable":
        """A table with these changes. Pass a pasted block in one call: each call copies."""
        km, minutes = self.km.copy(), self.minutes.copy()
        added: dict[tuple[str, str], list[float]] = {}
        emptied = False
        for origin, target, new_km, new_minutes in edits:
            if (at := self._position(origin, target)) is None:
                values = added.setdefault((origin, target), [math.nan, math.nan])
                values[0] = values[0] if new_km is None else new_km
                values[1] = values[1] if new_minutes is None else new_minutes
            else:
                km[at] = km[at] if new_km is None else new_km
                minutes[at] = minutes[at] if new_minutes is None else new_minutes
                emptied |= math.isnan(km[at]) and math.isnan(minutes[at])
        table = replace(self, km=km, minutes=minutes)
        if not added and not emptied:
            return table
        number = {name: at for at, name in enumerate(dict.fromkeys(n for p in added for n in p))}
        ends = np.array([(number[a], number[b]) for a, b in added], np.int32).reshape(-1, 2).T
        new = np.array(list(added.values()), np.float64).reshape(-1, 2).T
        return table.merged(DistanceTable(tuple(number), ends[0], ends[1], new[0], new[1]))

    def merged(self, newer: "DistanceTable") -> "DistanceTable":
        """Both tables. A value that `newer` gives wins, so minutes can be added to kilometres."""
        return self.build(
            self.names + newer.names,
            np.concatenate((self.origins, newer.origins + len(self.names))),
            np.concatenate((self.targets, newer.targets + len(self.names))),
            np.concatenate((self.km, newer.km)),
            np.concatenate((self.minutes, newer.minutes)),
        )

    @cached_property
    def digest(self) -> str:
        """Of the names and values; the same on every platform."""
        digest = hashlib.sha256("\n".join(self._index_by_key).encode("utf-8", "replace"))
        for ends in (self.origins, self.targets):
            digest.update(np.ascontiguousarray(ends, "<i4").data)
        for values in (self.km, self.minutes):
            # NaN has many bit patterns.
            digest.update(np.ascontiguousarray(np.where(np.isnan(values), -1, values), "<f8").data)
        return digest.hexdigest()

    @cached_property
    def _index_by_key(self) -> dict[str, int]:
        return {name_key(name): at for at, name in enumerate(self.names)}

    def _position(self, origin: str, target: str) -> int | None:
        row, column = self.index_of(origin), self.index_of(target)
        if row is None or column is None:
            return None
        # With a wider type than the array's, searchsorted would first copy the array.
        start, end = self.origins.searchsorted(np.array((row, row + 1), np.int32))
        at = int(start + self.targets[start:end].searchsorted(np.int32(column)))
        return at if at < end and self.targets[at] == column else None


def last_values(
    keys: NDArray[np.int64], km: NDArray[np.float64], minutes: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.float64], NDArray[np.float64]]:
    """The distinct keys that have a value, ascending, each with the last values given for it."""
    given = ~(np.isnan(km) & np.isnan(minutes))
    if not given.all():
        keys, km, minutes = keys[given], km[given], minutes[given]
    if (keys[1:] > keys[:-1]).all():
        return keys, km, minutes
    order = keys.argsort(kind="stable")
    keys, km, minutes = keys[order], km[order], minutes[order]
    repeats = np.flatnonzero(keys[1:] == keys[:-1])
    if not len(repeats):
        return keys, km, minutes
    for values in (km, minutes):
        while len(gaps := repeats[np.isnan(values[repeats + 1]) & ~np.isnan(values[repeats])]):
            values[gaps + 1] = values[gaps]
    return np.delete(keys, repeats), np.delete(km, repeats), np.delete(minutes, repeats)


def _filled(values: ArrayLike | None, like: NDArray[np.int64]) -> NDArray[np.float64]:
    return np.full(len(like), np.nan) if values is None else np.asarray(values, np.float64).ravel()
