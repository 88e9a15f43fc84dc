"""pymoo's NSGA-II on a permutation that starts near time order, cut by our compiled decoder."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.optimize import minimize

from solver.evolution.weighting import BALANCED
from solver.kernels.decode import cut_into_trips
from solver.packed.instance import Instance, Solution
from solver.packed.workbench import Workbench
from solver.plan import Trip
from solver.problem import Problem

_POPULATION = 50


def solve(problem: Problem, seconds: float) -> list[list[Trip]]:
    instance = Instance(problem)
    bench, model, empty = Workbench(instance), instance.model(BALANCED), instance.layout()
    nearest_first = np.array(
        [problem.leg(each.pickup, each.dropoff).km for each in instance.scope.bookings]
    )

    def decode(order: Any) -> Solution:
        bench.load(model, empty)
        cut_into_trips(model, bench.state, np.array(order, np.int64), nearest_first)
        return bench.solution()

    class Task(ElementwiseProblem):  # type: ignore[misc]
        def _evaluate(self, order: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = decode(order).objectives

    task = Task(n_var=instance.size, n_obj=3, xl=0, xu=instance.size - 1, vtype=int)
    jitter = np.random.default_rng(0).normal(0, 5, (_POPULATION, instance.size))
    start = np.argsort(instance.bookings["opens_min"] + jitter, axis=1)
    algorithm = NSGA2(_POPULATION, start, crossover=OrderCrossover(), mutation=InversionMutation())
    answer = minimize(task, algorithm, ("time", seconds), seed=0)
    return [list(instance.plan(decode(order)).trips) for order in np.atleast_2d(answer.X)]
