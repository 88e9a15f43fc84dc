"""The network as the kernels read it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.legs import fill_estimates
from solver.kernels.records import BLOCKED, GIVEN, Array, Records
from solver.problem import Problem

# A full table of this many places takes 150 MB. Beyond it, legs are worked out as needed.
MOST_TABLED_PLACES = 3100


class Places(NamedTuple):
    number: NDArray[np.int64]  # the kernels' number for each of the network's places
    table: Array
    points: Array
    given: Records


def pack_places(problem: Problem, used: list[int]) -> Places:
    """Places are renumbered in order of use, so that legs used together lie together."""
    network, corridor = problem.network, problem.settings.corridor
    order = np.array(list(dict.fromkeys(used)), np.int64)
    number = np.full(len(network), -1, np.int64)
    number[order] = np.arange(len(order))
    lon, lat = np.radians(network.lon[order]), np.radians(network.lat[order])
    points = np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))
    given = _given(problem, number, len(order))
    if network.roads is None and len(order) > MOST_TABLED_PLACES:
        return Places(number, np.empty((0, 0, 2)), points, given)

    table = np.empty((len(order), len(order), 2))
    table[:] = (np.nan, -1.0)
    if network.roads is not None:
        for row, place in zip(table, order, strict=True):
            minutes = network.roads.minutes[place, order].astype(float) * corridor.traffic_factor
            row[:, 0] = np.minimum(network.roads.km[place, order], BLOCKED)
            row[:, 1] = np.where(np.isfinite(minutes), minutes, -1.0)
    cells, pairs = table.reshape(-1, 2), given[:-1]
    for column, values in enumerate((pairs["km"], pairs["minutes"])):
        known = values >= 0
        cells[pairs["key"][known], column] = values[known]
    fill_estimates(table, points, float(corridor.detour_factor))
    return Places(number, table, points, given[-1:].copy())


def _given(problem: Problem, number: NDArray[np.int64], count: int) -> Records:
    """The user's pairs with `freeway_km` among them, sorted, and a last key that none matches."""
    network = problem.network
    origins, targets = np.divmod(network.given.keys, max(len(network), 1))
    km, minutes = network.given.km, network.given.minutes
    if network.gates is not None:
        ways = (network.gates, network.gates[::-1])
        legs = [problem.leg(*way, freeway=True) for way in ways]
        origins = np.concatenate((ways[0], origins))
        targets = np.concatenate((ways[1], targets))
        km = np.concatenate(([leg.km for leg in legs], km))
        minutes = np.concatenate(([leg.minutes for leg in legs], minutes))
    used = np.flatnonzero((number[origins] >= 0) & (number[targets] >= 0))
    keys, first = np.unique(
        number[origins[used]] * count + number[targets[used]], return_index=True
    )
    km, minutes = km[used[first]], minutes[used[first]]
    blocked = np.isinf(km) | np.isinf(minutes)
    given = np.zeros(len(keys) + 1, GIVEN)
    given["key"] = np.append(keys, np.iinfo(np.int64).max)
    given["km"][:-1] = np.where(blocked, BLOCKED, km)
    given["minutes"][:-1] = np.where(np.isfinite(minutes), minutes, -1.0)
    return given
