"""The whole front of a small day, by dynamic programming over sets of bookings.

This finds the plans in the front's hollows too, which are best under no weighting.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.evolution.archive import well_spread
from solver.evolution.sorting import non_dominated
from solver.evolution.weighting import BALANCED
from solver.improve.all_trips import list_all, objectives_of
from solver.kernels.listing import Listing
from solver.kernels.records import NONE, Array
from solver.packed.instance import Instance, Solution, Vector
from solver.packed.workbench import Workbench

_MOST_BOOKINGS = 18
_MOST_WORK = 3_000_000  # partial plans built; about half a second
_STEP_WORK = 60  # the interpreter's part of one step, in the same unit


class _Partial(NamedTuple):
    """Plans for the same bookings, a row each."""

    missing: int
    objectives: Vector
    trips: NDArray[np.int32]  # for each booking, the listed trip that it is the lowest of


def exact_front(instance: Instance, halt: Array) -> list[Solution] | None:
    """None where the day is too large, or has a fleet or linked bookings."""
    if instance.size > _MOST_BOOKINGS or instance.problem.linked_groups:
        return None
    listing = list_all(instance, BALANCED, halt, every=True)
    whole = None if listing is None else _combine(instance, _groups(instance, listing), halt)
    if listing is None or whole is None:
        return None
    bench, model = Workbench(instance), instance.model(BALANCED)
    solutions = []
    for trips in whole.trips[well_spread(whole.objectives)]:
        layout = instance.layout()
        for pickups, dropoffs in listing.stops[trips[trips != NONE]]:
            ranks = np.flatnonzero(pickups != NONE)
            layout["trip"][pickups[ranks]], layout["car"][pickups[ranks]] = pickups[0], 0
            layout["pickup_rank"][pickups[ranks]] = layout["dropoff_rank"][dropoffs[ranks]] = ranks
        bench.load(model, layout)
        solutions.append(bench.solution())
    return solutions


def _groups(instance: Instance, listing: Listing) -> list[dict[int, _Partial]]:
    """For each booking, the sets that it is the lowest of, each with its best stop orders."""
    members = listing.stops[:, 0].astype(np.int64)
    aboard = members != NONE
    masks = np.where(aboard, 1 << members.clip(0), 0).sum(axis=1)
    objectives = objectives_of(instance, listing)
    objectives += (instance.fare_shares.T[members] * aboard[..., None]).sum(axis=1)
    groups: list[dict[int, _Partial]] = [{} for _ in range(instance.size)]
    order = np.argsort(masks, kind="stable")
    sets, starts = np.unique(masks[order], return_index=True)
    for mask, rows in zip(sets.tolist(), np.split(order, starts)[1:], strict=True):
        best = rows[non_dominated(objectives[rows])]
        groups[(mask & -mask).bit_length() - 1][mask] = _Partial(
            0, objectives[best], best.astype(np.int32)
        )
    return groups


def _combine(instance: Instance, groups: list[dict[int, _Partial]], halt: Array) -> _Partial | None:
    """Place the lowest unplaced booking in every way, keeping the front of each set placed."""
    size, max_trips = instance.size, int(instance.rules["max_trips"])
    counts_trips = int(max_trips < size)
    reached = {(0, 0): _Partial(0, np.zeros((1, 3)), np.full((1, size), NONE, np.int32))}
    work = 0
    for booking, choices in enumerate(groups):
        onward: dict[tuple[int, int], list[_Partial]] = defaultdict(list)
        party = int(instance.bookings["party"][booking])
        for (placed, trips), partial in reached.items():
            if placed >> booking & 1:
                onward[placed, trips].append(partial)
                continue
            unserved = partial._replace(missing=partial.missing + party)
            onward[placed | 1 << booking, trips].append(unserved)
            work += len(choices) + 5 * _STEP_WORK
            for mask, group in choices.items():
                if not mask & placed and trips < max_trips:
                    longer = _extended(partial, group, booking)
                    onward[placed | mask, trips + counts_trips].append(longer)
                    work += _STEP_WORK + len(longer.objectives)
                if work > _MOST_WORK or halt[0]:
                    return None
        reached = {key: _front_of(partials) for key, partials in onward.items()}
    return _front_of(list(reached.values()))


def _extended(partial: _Partial, group: _Partial, booking: int) -> _Partial:
    objectives = (partial.objectives[:, None] + group.objectives).reshape(-1, 3)
    trips = partial.trips.repeat(len(group.trips), axis=0)
    trips.reshape(len(partial.trips), len(group.trips), -1)[:, :, booking] = group.trips
    return _Partial(partial.missing, objectives, trips)


def _front_of(partials: list[_Partial]) -> _Partial:
    missing = min(partial.missing for partial in partials)
    peers = [partial for partial in partials if partial.missing == missing]
    objectives = np.concatenate([partial.objectives for partial in peers])
    kept = non_dominated(objectives)
    return _Partial(missing, objectives[kept], np.concatenate([each.trips for each in peers])[kept])
