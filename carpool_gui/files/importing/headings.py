"""Which headings mean which field, for bookings, fleets and lists of distances."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from carpool_gui.files.importing.vocabulary import UNKNOWN, ideas_in

# Units and datums say how to read a column, and not what it is.
_MANNER = frozenset({"gcj02", "bd09", "minutes", "hours", "seconds"})
# A heading with one of these left over is about something else.
_MISLEADING = frozenset(
    {"other", "driver", "vehicle", "plate", "return", "cancelled", "status", "fare", "notes"}
    | {"pickup", "dropoff", "arrive", "duration", "max", "distance", "id", "phone", "type", "more"}
    | {"lon", "lat", "time", "date", "children", "early", "late", "town", "link"}
)
# Among words that are not understood, "time" or "count" proves nothing, but these do.
_TELLING_ALONE = frozenset(
    {
        "people",
        "seats",
        "phone",
        "notes",
        "pickup",
        "dropoff",
        "date",
        "status",
        "driver",
        "plate",
        "km",
        "miles",
        "distance",
    }
)
_ASIDE = re.compile(r"[(（\[【].*?(?:[)）\]】]|$)|\n.*", re.DOTALL)


class Match(NamedTuple):
    field: str
    rank: int  # among a field's patterns; the lowest is the likeliest
    is_loose: bool = False  # the heading has further words


@dataclass(frozen=True, eq=False)
class Patterns:
    """For each field, patterns of ideas, best first. `a|b` is either, and `a?` may be absent."""

    written: Mapping[str, str]

    @cached_property
    def _matches(self) -> dict[frozenset[str], list[Match]]:
        matches: dict[frozenset[str], list[Match]] = {}
        for field, patterns in self.written.items():
            for rank, pattern in enumerate(patterns.split(",")):
                slots = [
                    [*slot.rstrip("?").split("|"), *[""] * slot.endswith("?")]
                    for slot in pattern.split()
                ]
                for ideas in product(*slots):
                    matches.setdefault(frozenset(ideas) - {""}, []).append(Match(field, rank))
        matches.pop(frozenset(), None)
        return matches

    def exact(self, heading: str) -> list[Match]:
        for text in (heading, _ASIDE.sub("", heading)):
            ideas = ideas_in(text)
            if found := self._matches.get(ideas) or self._matches.get(ideas - _MANNER):
                return found
            if ideas & {"other", "driver", "return"}:
                break
        return []

    def matches(self, heading: str) -> list[Match]:
        """The exact meanings of a heading or, failing those, the most that its words allow."""
        if found := self.exact(heading):
            return found
        ideas = ideas_in(heading)
        within = [
            each for each in self._matches if each < ideas and not (ideas - each) & _MISLEADING
        ]
        within = [each for each in within if len(each) > 1 or each <= _TELLING_ALONE]
        most = max(map(len, within), default=0)
        return [
            match._replace(is_loose=True)
            for each in within
            if len(each) == most
            for match in self._matches[each]
        ]

    def count(self, headings: Iterable[str]) -> int:
        """How many different things these headings name."""
        meanings = set()
        for heading in headings:
            if heading and UNKNOWN not in ideas_in(heading) and self.exact(heading):
                meanings.add(ideas_in(heading))
            elif heading and not re.search("[0-9]{2}", heading) and self.matches(heading):
                meanings.add(ideas_in(heading) - {UNKNOWN})
        return len(meanings)


def _place(prefix: str, side: str, way: str) -> dict[str, str]:
    return {
        f"{prefix}_lon": f"{side} lon place? point?, {side} x place? point?",
        f"{prefix}_lat": f"{side} lat place? point?, {side} y place? point?",
        f"{prefix}_point": f"{side} point place? lon? lat?, {side} lon lat place?, {side} place?",
        f"{prefix}_address": f"{side} place name? person?, {side} name?, {side} point, {side} "
        f"{way}",
    }


_LEAVING = "pickup|depart"
_COMMON = {
    "notes": "notes more? booking? person?, notes driver",
    "status": "status booking|ride?",
    "cancelled": "cancelled booking?",
    "skip": "skip",
    # These take their side from the columns beside them.
    "lon": "lon, x",
    "lat": "lat, y",
    "point": "point lon? lat?, lon lat",
}

BOOKINGS = Patterns(
    {
        "id": "booking? id number?, booking number, ride|person id, ride number, booking, "
        "serial number? id?, number",
        "name": "name person|contact|booking?, person contact? name? booking|ride?, people name, "
        "first name, contact, people",
        "surname": "last name?",
        "phone": "phone contact? person? ride? number|id?, contact number, contact",
        "party": f"people number? count? person? total? ride|booking|{_LEAVING}?, "
        "person number|count total? ride|booking?, seats number|count? booking?, "
        "seat count, adults number|count?, count, person",
        "children": "children number|count?",
        "earliest": f"early {_LEAVING}|ride? time|window? date?, "
        f"window start|from {_LEAVING}? time?, {_LEAVING} from|start time date?, "
        "pickup time|window date? booking? time?, depart time|window date? booking? time?, "
        "window time? booking|ride?, "
        f"ride time date? booking?, {_LEAVING} start|from?, time date?, "
        "start|from time? date?, booking time date?, "
        f"date {_LEAVING}|ride?",
        "latest": f"late {_LEAVING}|ride? time|window? date?, window end|to {_LEAVING}? time?, "
        f"{_LEAVING} end|to|by time? date?, end|to time? date?",
        "date": f"date {_LEAVING}|ride|start, date, date booking",
        **_place("pickup", f"{_LEAVING}|from|start|ride", "from"),
        **_place("dropoff", "dropoff|arrive|to|end", "to"),
        "pickup_town": f"{_LEAVING}|from|start town",
        "dropoff_town": "dropoff|arrive|to|end town",
        "route": "route, from to, pickup dropoff place?, ride",
        "max_ride_min": "max ride time|duration?, max duration|time|minutes",
        "direction": "direction ride?, return",
        "private": "private ride|vehicle|booking? type?, private shared, ride|booking? type",
        "shared": "shared ride?",
        "arrive_by": "arrive|dropoff by|late time? date?, arrive|dropoff time? date?",
        "fare": "fare each? person|seats?",
        "fare_total": "total fare booking?, total booking?",
        "linked_to": "link return? to? booking|ride? id|number?, "
        "return booking|ride? id|number?, return to",
        **_COMMON,
    }
)

FLEET = Patterns(
    {
        "vehicle": "vehicle id|name?, vehicle number, plate vehicle? id|number?, id, name, "
        "serial|number",
        "driver": "driver name?, name",
        "phone": "phone driver? contact? number|id?, contact driver? number?",
        "seats": "seats number|count? person|people? vehicle? max? shift?, "
        "people|person max? number|count?, "
        "seats person number|count, seat seats|number|count?",
        **_place("base", "base|start|depart", "from"),
        "shift_start": "start|from|early|depart shift? time?, shift time|window|hours?, "
        "time? window?",
        "shift_end": "end|to|late shift? time?",
        "address": "place",
        **_COMMON,
    }
)

DISTANCES = Patterns(
    {
        "from": "from|pickup|start|depart place? name|id?",
        "to": "to|dropoff|end|arrive place? name|id?",
        "km": "distance? km|miles|metres? ride? number?",
        "minutes": "time|duration? minutes|hours|seconds? ride? number?",
        "impassable": "impassable, status|notes",
    }
)


def count_known(cells: list[str]) -> int:
    """How much a row looks like a header of any kind."""
    headings = [cell.strip() for cell in cells[:200]]
    return max(patterns.count(headings) for patterns in (BOOKINGS, FLEET, DISTANCES))
