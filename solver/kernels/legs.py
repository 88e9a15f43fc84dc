"""Kilometres, minutes and cost of a drive."""

import math

from solver.kernels.jit import entry, inline, kernel
from solver.kernels.records import BLOCKED, Array, Model, Record, Records
from solver.network import EARTH_RADIUS_KM


@kernel
def estimate_km(points: Array, detour_factor: float, origin: int, target: int) -> float:
    if origin == target:
        return 0.0
    squared = 0.0
    for axis in range(3):
        squared += (points[origin, axis] - points[target, axis]) ** 2
    if math.isnan(squared):
        return BLOCKED
    return 2 * EARTH_RADIUS_KM * math.asin(min(math.sqrt(squared) / 2, 1.0)) * detour_factor


@kernel
def given_at(given: Records, key: int) -> int:
    """Where the key is, or would be."""
    low, high = 0, len(given) - 1
    while low < high:
        middle = (low + high) // 2
        if given[middle].key < key:
            low = middle + 1
        else:
            high = middle
    return low


@entry
def fill_estimates(table: Array, points: Array, detour_factor: float) -> None:
    for origin in range(len(table)):
        for target in range(len(table)):
            if math.isnan(table[origin, target, 0]):
                table[origin, target, 0] = estimate_km(points, detour_factor, origin, target)


@kernel
def _work_out_leg(
    rules: Record, points: Array, given: Records, origin: int, target: int
) -> tuple[float, float]:
    key = origin * rules.places + target
    pair = given[given_at(given, key)]
    if pair.key == key and not math.isnan(pair.km):
        return pair.km, pair.minutes
    km = estimate_km(points, rules.detour_factor, origin, target)
    return km, pair.minutes if pair.key == key else -1.0


@inline
def leg(model: Model, origin: int, target: int, min_per_km: float) -> tuple[float, float]:
    if len(model.table):
        km, minutes = model.table[origin, target, 0], model.table[origin, target, 1]
    else:
        km, minutes = _work_out_leg(model.rules, model.points, model.given, origin, target)
    return km, minutes if minutes >= 0 else km * min_per_km


@inline
def town_km(model: Model, origin: int, target: int) -> float:
    return leg(model, origin, target, 0.0)[0]


@inline
def _priced(rules: Record, car: Record, km: float, minutes: float, aboard: int) -> float:
    if km >= BLOCKED:
        return math.inf
    per_km: float = car.per_km + car.per_passenger_km * aboard
    if rules.has_drag and minutes > 0:
        per_km += car.per_drag * (km / minutes * 60) ** 2
    return km * per_km


@inline
def town_drive(
    model: Model, car: Record, origin: int, target: int, aboard: int
) -> tuple[float, float]:
    """Cost and minutes."""
    km, minutes = leg(model, origin, target, model.rules.city_min_per_km)
    return _priced(model.rules, car, km, minutes, aboard), minutes


@kernel
def crossing(
    model: Model, car: Record, origin: int, target: int, town: int, aboard: int
) -> tuple[float, float]:
    """Cost and minutes from a place in `town` to one in the other."""
    rules = model.rules
    cost = minutes = 0.0
    joins, leaves = origin, target
    if rules.has_gates:
        joins, leaves = rules.gates[town], rules.gates[1 - town]
        cost_before, min_before = town_drive(model, car, origin, joins, aboard)
        cost_after, min_after = town_drive(model, car, leaves, target, aboard)
        cost, minutes = cost_before + cost_after, min_before + min_after
    km, freeway_min = leg(model, joins, leaves, rules.freeway_min_per_km)
    cost += _priced(rules, car, km, freeway_min, aboard) + car.per_freeway_km * km
    return cost, minutes + freeway_min


@kernel
def empty_drive(
    model: Model, car: Record, origin: int, town: int, target: int, to_town: int
) -> tuple[float, float]:
    if model.rules.has_gates and town != to_town:
        return crossing(model, car, origin, target, town, 0)
    return town_drive(model, car, origin, target, 0)
