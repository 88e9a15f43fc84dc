"""The particle step, as published."""

import numpy as np

from solver.packed.instance import Vector
from solver.settings import Algorithm


def next_velocity(
    algorithm: Algorithm,
    progress: float,
    velocity: Vector,
    to_own_best: Vector,
    to_swarm_best: Vector,
    rng: np.random.Generator,
) -> Vector:
    inertia = algorithm.inertia_max - (algorithm.inertia_max - algorithm.inertia_min) * progress
    own_draw, swarm_draw = rng.random((2, *velocity.shape))
    pull: Vector = algorithm.own_pull * own_draw * to_own_best
    pull += algorithm.swarm_pull * swarm_draw * to_swarm_best
    return inertia * velocity + pull
