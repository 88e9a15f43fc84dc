"""Our search on every case, beside the peers, all rescored by our scorer.

The peers need the `peers` extra; those not installed are skipped. Each run has a process of its
own, so that its peak memory is its own.
"""

import argparse
import importlib
import importlib.util
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

from benchmarks import cases
from solver.options import Options
from solver.scoring import Scorer

OURS = "carpool"
PEER_SECONDS = 30.0
_ROUTERS = ("vroom", "ortools", "pyvrp")

# The seconds that ours gets, and the peers that can solve the very same problem.
CASES: dict[str, tuple[float, tuple[str, ...]]] = {
    "morning-9": (3, ()),
    "day-60": (3, ("pymoo",)),
    "day-300": (10, ("pymoo",)),
    "day-1000": (30, ("pymoo",)),
    "day-300-punctual": (10, _ROUTERS),
    "day-300-van-punctual": (10, _ROUTERS),
    "nyc-jfk-360-van-punctual": (10, _ROUTERS),
    "day-1000-punctual": (30, _ROUTERS),
    "two-way-240": (30, ()),
    "two-way-240-short": (30, ()),
    cases.GENERATED: (120, ()),
}


class Run(NamedTuple):
    revenue: float
    passengers: int
    plans: int
    gap: float | None
    seconds: float
    peak_mb: float
    valid: bool


def run_once(name: str, solver: str, seconds: float, seed: int) -> Run:
    problem = cases.load(name)
    scorer = Scorer(problem)
    if solver == OURS:
        from solver.search import solve
        from solver.warm_up import warm_up

        warm_up()
        started = time.perf_counter()
        found = [plan.trips for plan in solve(problem, Options(seconds=seconds, seed=seed)).plans]
    else:
        peer = importlib.import_module(f"benchmarks.peers.with_{solver}")
        started = time.perf_counter()
        found = peer.solve(problem, seconds)
    taken, peak_mb = time.perf_counter() - started, _peak_mb()
    tables = [scorer.timetable(trips) for trips in found]
    best = max((table.totals for table in tables), key=lambda totals: totals.revenue)
    gap = cases.worst_gap(name, tuple(map(scorer.plan, found)), best.fares)
    valid = not any(table.breaches for table in tables)
    return Run(best.revenue, best.passengers, len(found), gap, taken, peak_mb, valid)


def _peak_mb() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def _report(name: str, solver: str, runs: list[Run], ours: float) -> None:
    def median(field: str) -> float:
        return float(statistics.median(getattr(run, field) for run in runs))

    # The routing solvers seek revenue alone, so their gap at other weights says nothing.
    gap = "" if runs[0].gap is None or solver in _ROUTERS else f"{median('gap'):.2%}"
    revenues = [run.revenue for run in runs]
    cells = (
        name,
        solver,
        f"{median('seconds'):.1f}",
        f"{median('revenue'):.1f}",
        f"{min(revenues):.1f} to {max(revenues):.1f}" if len(runs) > 1 else "",
        f"{ours / median('revenue'):.4f}",
        gap,
        f"{median('passengers'):.0f}",
        f"{median('plans'):.0f}",
        f"{max(run.peak_mb for run in runs):.0f}",
        "yes" if all(run.valid for run in runs) else "NO",
    )
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    print(
        "| Case | Solver | Seconds | Revenue | Range | Ours ÷ this | Worst gap | Passengers ",
        end="",
    )
    print("| Plans | Peak MB | Valid |\n" + "|---" * 11 + "|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as fresh:
        for name in arguments.cases:
            if name != cases.GENERATED and cases.folder_of(name) is None:
                continue
            seconds, peers = CASES[name]
            seeds = range(1 if name == cases.GENERATED else arguments.seeds)
            runs = [fresh.submit(run_once, name, OURS, seconds, seed).result() for seed in seeds]
            ours = statistics.median(run.revenue for run in runs)
            _report(name, OURS, runs, ours)
            for peer in () if arguments.no_peers else peers:
                if importlib.util.find_spec(peer):
                    run = fresh.submit(run_once, name, peer, PEER_SECONDS, 0).result()
                    _report(name, peer, [run], ours)


if __name__ == "__main__":
    main()
