"""A particle of the strengthened search: a weighting of the objectives, and a plan under it."""

from dataclasses import dataclass

import numpy as np

from solver.evolution.pace import Step
from solver.evolution.weighting import weights_at
from solver.improve.crossover import cross
from solver.improve.heat import Heat
from solver.improve.local_search import Annealer
from solver.kernels.records import Records
from solver.packed.instance import Instance, Solution, Vector

_SCOUT_HEAT = Heat(0.55, 1.0)
_BOLD_UNTIL = 0.6  # of a round; then a chain that serves fewer than the leader starts from it


@dataclass(frozen=True)
class Errand:
    """What the swarm gives a particle for one generation."""

    step: Step
    leader: Solution  # the archive's best under the particle's weighting
    mate: Solution | None


class Particle:
    def __init__(
        self, instance: Instance, annealer: Annealer, position: Vector, share: float, scale: float
    ) -> None:
        self._instance, self._annealer, self._carbon_scale = instance, annealer, scale
        self.share = share  # of the work
        self.move_to(position)

    def move_to(self, position: Vector) -> None:
        self.position = position
        self.weights = weights_at(position, self._carbon_scale)
        self._model = self._instance.model(self.weights)

    def first_plan(self, layout: Records) -> Solution:
        return self._annealer.complete(self._model, layout)

    def work(self, errand: Errand) -> list[Solution]:
        raise NotImplementedError

    def _cross(self, one: Solution, other: Solution | None) -> Solution:
        child = cross(self._instance, self._model, one, other or one, self.weights)
        # Parts from two plans can leave room for someone whom neither served.
        return self.first_plan(child.layout) if child.missing and child is not one else child

    def _moves(self, step: Step) -> int:
        return int(step.moves * self.share) + 1


class Anchor(Particle):
    """Keeps its weighting, and anneals one plan through a whole round."""

    bold = False
    _shortage = 0.0
    _chain: Records | None = None

    def work(self, errand: Errand) -> list[Solution]:
        step, leader = errand.step, errand.leader
        start = self._chain
        if self.bold and (start is None or not leader.missing):
            self._shortage = self._annealer.shortage(self._model, leader)
        roams = self.bold and (step.cooled_from < _BOLD_UNTIL or self._shortage > 0.5)
        roams = roams and not step.ends_round
        if start is None or (not roams and self._instance.missing_from(start) > leader.missing):
            start = leader.layout
        heat = Heat(step.cooled_from, step.cooled_to, self.bold, self._shortage)
        chain, found = self._annealer.run(self.weights, start, self._moves(step), heat)
        self._chain = None if step.ends_round else chain
        return [found, self._cross(self._cross(leader, found), errand.mate)]


class Scout(Particle):
    """Flies among the weightings, and polishes the archive's best plan wherever it lands."""

    def __init__(
        self, instance: Instance, annealer: Annealer, position: Vector, share: float, scale: float
    ) -> None:
        super().__init__(instance, annealer, position, share, scale)
        self.velocity = np.zeros(2)
        self.best_position, self.best_gain = position, 0.0

    def work(self, errand: Errand) -> list[Solution]:
        child = self._cross(errand.leader, errand.mate)
        _, found = self._annealer.run(
            self.weights, child.layout, self._moves(errand.step), _SCOUT_HEAT
        )
        return [child, found, self._cross(child, found)]
