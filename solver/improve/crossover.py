"""Partition crossover: wherever two plans serve the same bookings differently, take the better."""

import numpy as np

from solver.kernels.kinship import find_parts
from solver.kernels.records import NONE, Model
from solver.packed.instance import Instance, Solution, Vector


def cross(
    instance: Instance, model: Model, one: Solution, other: Solution, weights: Vector
) -> Solution:
    """A plan at least as good as both under these weights. No trip needs pricing again."""
    if one is other:
        return one
    labels = np.empty(instance.size + len(model.cars), np.int64)
    find_parts(model, one.layout, other.layout, labels)
    part = labels[: instance.size]
    only_other = (other.layout["trip"] != NONE).astype(int) - (one.layout["trip"] != NONE)
    more_served = np.bincount(part, only_other * instance.bookings["party"])
    saving = np.bincount(part, weights @ (one.shares - other.shares))
    from_other = np.where(more_served == 0, saving > 1e-9, more_served > 0)[part]
    layout = np.where(from_other, other.layout, one.layout)
    if np.count_nonzero(layout["trip"] == np.arange(len(layout))) > instance.rules["max_trips"]:
        return min(one, other, key=lambda solution: solution.rank(weights))
    return instance.solution(layout, np.where(from_other, other.shares, one.shares))
