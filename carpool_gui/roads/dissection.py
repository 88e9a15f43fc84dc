"""The order of nodes that routingkit needs: a nested dissection by straight cuts.

routingkit's own ordering finds smaller cuts, but on a large city takes longer than all the rest of
the preparation, and cannot report progress.
"""

import numpy as np
from numpy.typing import NDArray

from carpool_gui.roads.arrays import Floats, Ints, Mask, run_starts
from carpool_gui.roads.geometry import Points

_MOST_LEVELS = 16  # so that a part's number fits 16 bits, which numpy sorts in linear time
_LEAST_SHARE = 0.3  # of a part, on each side of its cut


def dissection_order(points: Points, tails: Ints, heads: Ints) -> Ints:
    """Cut the map where few links cross, then each half, and so on. The first cut comes last."""
    count = len(points)
    pairs = np.unique(np.minimum(tails, heads) * count + np.maximum(tails, heads))
    ends = np.stack(np.divmod(pairs, count))
    along_axes = np.argsort(points, axis=0, kind="stable").T
    part = np.zeros(count, np.uint16)
    cut_at_level = np.full(count, _MOST_LEVELS)
    for level in range(_MOST_LEVELS):
        (cost, is_beyond), (other_cost, other) = (_cut(each, part, ends) for each in along_axes)
        is_beyond = np.where(cost <= other_cost, is_beyond, other)
        crossing = ends[:, is_beyond[ends[0]] != is_beyond[ends[1]]]
        cut_at_level[crossing[is_beyond[crossing]]] = level
        ends = ends[:, (cut_at_level[ends] == _MOST_LEVELS).all(axis=0)]
        part = part * 2 + is_beyond
    return np.argsort(-cut_at_level, kind="stable")


def _cut(along_axis: Ints, part: NDArray[np.uint16], ends: Ints) -> tuple[Floats, Mask]:
    """For each node: the cost of its part's best cut across this axis, and its side of it."""
    order = along_axis[np.argsort(part[along_axis], kind="stable")]
    positions = np.arange(len(order))
    position = np.empty_like(order)
    position[order] = positions
    low, high = position[ends].min(axis=0), position[ends].max(axis=0)
    crossing = np.cumsum(
        np.bincount(low, minlength=len(order)) - np.bincount(high, minlength=len(order))
    )
    starts = run_starts(part[order])
    sizes = np.diff(starts, append=len(order))
    share = (positions + 1 - starts.repeat(sizes)) / sizes.repeat(sizes)
    balance = np.minimum(share, 1 - share)
    cost = np.where(
        balance >= _LEAST_SHARE, (crossing + 1) / np.maximum(balance, _LEAST_SHARE), np.inf
    )
    least = np.minimum.reduceat(cost, starts).repeat(sizes)
    best = np.maximum.reduceat(np.where(cost == least, positions, 0), starts).repeat(sizes)
    return least[position], (positions > best)[position]
