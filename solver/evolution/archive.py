"""The best plans found: none dominated, and few enough to read."""

from collections.abc import Iterable

import numpy as np

from solver.evolution.sorting import crowding, first_front, points_of
from solver.evolution.weighting import BALANCED
from solver.packed.instance import Solution, Vector

CAPACITY = 100

# Thinning spares the extremes, the balanced plan, and the best at even steps between
# passengers and revenue, so that it never costs much at any weighting.
_STEPS = np.linspace(0, 1, 51)
_SPARED = np.vstack((np.eye(3), BALANCED, np.column_stack((_STEPS, 1 - _STEPS, 0 * _STEPS))))


class Archive:
    def __init__(self) -> None:
        self.solutions: list[Solution] = []

    def add(self, newcomers: Iterable[Solution]) -> None:
        everyone = [*self.solutions, *newcomers]
        front = [everyone[at] for at in first_front(everyone)]
        self.solutions = [front[at] for at in well_spread(points_of(front))]

    def best(self, weights: Vector) -> Solution:
        return min(self.solutions, key=lambda solution: float(solution.objectives @ weights))

    @property
    def missing(self) -> int:
        return self.solutions[0].missing


def well_spread(points: Vector) -> list[int]:
    """Drop the most crowded, a few at a time, until the rest fit."""
    kept = np.arange(len(points))
    spared = (points @ _SPARED.T).argmin(axis=0)
    while len(kept) > CAPACITY:
        room = np.where(np.isin(kept, spared), np.inf, crowding(points[kept]))
        surplus = max((len(kept) - CAPACITY) // 10, 1)
        kept = np.delete(kept, np.argsort(room, kind="stable")[:surplus])
    return [int(at) for at in kept]
