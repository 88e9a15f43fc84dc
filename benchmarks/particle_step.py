"""The paper's claim: does PSO-NSGA-II beat NSGA-II at equal time? And its example, as published."""

import argparse
import statistics
from itertools import product

import moocore
import numpy as np
from numpy.typing import NDArray

from benchmarks import cases
from solver.options import Method, Options, Result
from solver.plan import Choice, choose
from solver.search import solve
from solver.warm_up import warm_up

SECONDS = {"day-60": 1.5, "day-300": 3.0}
_REFERENCE = 1.1  # beyond the worst value of any run, with each objective scaled to 0..1


def _points(result: Result) -> NDArray[np.float64]:
    return np.array([(p.passenger_cost, -p.revenue, p.carbon_cost) for p in result.plans])


def compare(name: str, seeds: range) -> None:
    problem = cases.load(name)
    fronts = {
        (plain, method, seed): _points(
            solve(problem, Options(method, plain, seconds=SECONDS[name], seed=seed))
        )
        for seed, plain, method in product(seeds, (True, False), Method)
    }
    everything = np.vstack(list(fronts.values()))
    least, span = everything.min(axis=0), np.ptp(everything, axis=0)
    volume = {
        key: moocore.hypervolume((points - least) / span, ref=[_REFERENCE] * 3)
        for key, points in fronts.items()
    }
    for plain in (True, False):
        pso, nsga = ([volume[plain, method, seed] for seed in seeds] for method in Method)
        wins = sum(one > other for one, other in zip(pso, nsga, strict=True))
        both = (
            f"{statistics.mean(each):.4f} ± {statistics.stdev(each):.4f}" for each in (pso, nsga)
        )
        form = "plain" if plain else "strengthened"
        print(
            f"| {name}, {SECONDS[name]} s | {form} | {' | '.join(both)} | {wins} of {len(seeds)} |"
        )


def papers_example(seeds: range) -> None:
    """The balanced plan of each run: the median of each figure, and the best run."""
    problem = cases.load("xian-xianyang-8")
    forms = [(f"plain {each.value}", each, True) for each in Method]
    for label, method, plain in (*forms, ("default", Method.PSO_NSGA2, False)):
        results = [solve(problem, Options(method, plain, seed=seed)) for seed in seeds]
        plans = [result.plans[choose(result.plans, Choice.BALANCED)] for result in results]
        figures = np.array([(p.passenger_cost, p.revenue, p.carbon_cost) for p in plans])
        best = figures[np.argmin([plan.net_cost for plan in plans])]
        reached = np.isclose(figures, best).all(axis=1).sum()
        slowest = max(result.seconds for result in results)
        print(
            f"{label}: median {np.median(figures, axis=0).round(4)}, best {best.round(4)} "
            f"in {reached} of {len(seeds)} runs, slowest {slowest:.2f} s"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    seeds = range(parser.parse_args().seeds)
    warm_up()
    papers_example(seeds)
    print("| Case | Form | PSO-NSGA-II | NSGA-II | PSO-NSGA-II ahead |\n|---|---|---|---|---|")
    for name in SECONDS:
        compare(name, seeds)


if __name__ == "__main__":
    main()
