"""The scorer and the compiled search, against the slow scorer, on random days."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.network import GivenPairs
from solver.options import Method, Options
from solver.packed import places
from solver.plan import Trip
from solver.scoring import Scorer
from solver.search import solve
from tests.solver import slow_scorer as slow
from tests.solver.random_days import random_day

seeds = st.integers(0, 10**9)


def objectives(plan):
    return plan.passenger_cost, plan.revenue, plan.carbon_cost


def check_answer(problem, result):
    everyone = sorted(booking.id for booking in problem.bookings)
    for plan in result.plans:
        served = [each for trip in plan.trips for each in trip.pickups]
        assert sorted(served + [each.id for each in plan.unserved]) == everyone
        assert objectives(plan) == pytest.approx(slow.score(problem, plan.trips), abs=1e-6)
    assert len({slow.passengers(problem, plan.trips) for plan in result.plans}) == 1
    for one, other in permutations(map(objectives, result.plans), 2):
        assert one != other
        assert not slow.dominates(one, other)


@settings(max_examples=300)
@given(seeds, st.integers(1, 5), st.integers(0, 2))
def test_the_scorer_agrees_with_the_slow_one_on_any_plan(seed, bookings, cars):
    problem, rng = random_day(seed, bookings, cars), np.random.default_rng(seed)
    trips = []
    for booking in sorted(problem.bookings, key=lambda each: each.earliest_min):
        ways = list(slow.with_one_more(problem, trips, booking.id))
        trips = ways[rng.integers(len(ways))]
        table, expected = Scorer(problem).timetable(trips), slow.score_or_none(problem, trips)
        assert bool(table.breaches) == (expected is None)
        assert np.isfinite(table.totals).all()
        if expected:
            assert table.totals[:3] == pytest.approx(expected, abs=1e-6)


@settings(max_examples=60)
@given(seeds, st.integers(1, 30), st.sampled_from([0, 0, 1, 4]), st.sampled_from(Method))
def test_plans_are_whole_valid_and_leave_out_nobody_who_simply_fits(seed, bookings, cars, method):
    problem = random_day(seed, bookings, cars)
    result = solve(problem, Options(method, generations=4, seed=seed))
    check_answer(problem, result)
    for plan in (result.plans[0], result.plans[-1]):
        for left in plan.unserved:
            ways = slow.with_one_more(problem, list(plan.trips), left.id)
            assert not any(slow.score_or_none(problem, way) for way in ways)


@settings(max_examples=25)
@given(seeds, st.integers(1, 12), st.integers(0, 2), st.sampled_from(Method))
def test_the_published_search_gives_valid_plans_too(seed, bookings, cars, method):
    problem = random_day(seed, bookings, cars)
    check_answer(problem, solve(problem, Options(method, plain=True, generations=2, seed=seed)))


@settings(max_examples=15)
@given(seeds, st.integers(0, 3))
def test_legs_worked_out_as_needed_score_like_tabled_ones(seed, cars):
    problem = random_day(seed, 12, cars)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(places, "MOST_TABLED_PLACES", 0)
        check_answer(problem, solve(problem, Options(generations=3)))


@settings(max_examples=30)
@given(seeds, st.integers(1, 4))
def test_a_small_days_front_is_the_exhaustive_one(seed, bookings):
    problem = random_day(seed, bookings, links=False)
    result = solve(problem, Options(generations=1))
    most, scores = slow.best_plans(problem)
    assert slow.passengers(problem, result.plans[0].trips) == most
    found = [objectives(plan) for plan in result.plans]
    for one in scores:
        assert any(slow.dominates(each, one) or each == pytest.approx(one) for each in found)


@settings(max_examples=30)
@given(seeds, st.integers(2, 4), st.integers(1, 2))
def test_a_tiny_fleet_is_planned_as_well_as_by_exhaustive_search(seed, bookings, cars):
    problem = random_day(seed, bookings, cars)
    # With impassable pairs, bookings may be possible only together, which insertion can miss.
    problem = replace(problem, network=replace(problem.network, given=GivenPairs(), roads=None))
    plans = solve(problem, Options(generations=20)).plans
    most, scores = slow.best_plans(problem)
    assert slow.passengers(problem, plans[0].trips) == most
    for weights in ((0, -1, 0), (1, -1, 1), (1, 0, 0)):
        best = min(np.dot(objectives(plan), weights) for plan in plans)
        assert best == pytest.approx((np.array(scores) @ weights).min(), abs=1e-2)


@settings(max_examples=40)
@given(seeds, st.integers(4, 16), st.integers(0, 3))
def test_locks_are_kept_exactly_even_when_they_break_rules(seed, bookings, cars):
    problem = random_day(seed, bookings, cars, links=False)
    first, last = ("v0", f"v{cars - 1}") if cars else (None, None)
    locks = (Trip(("b0", "b1"), ("b1", "b0"), first), Trip(("b2",), ("b2",), last))
    closed = frozenset({last} if cars > 1 and seed % 2 else ())
    problem = replace(problem, locked_trips=locks, locked_vehicles=closed)
    scorer = Scorer(problem)
    tolerated = {(each.rule, each.booking) for each in scorer.timetable(locks).breaches}
    for plan in solve(problem, Options(generations=3, seed=seed)).plans:
        served = [each for trip in plan.trips for each in trip.pickups]
        assert len(served) == len(set(served)) == bookings - len(plan.unserved)
        assert set(locks) <= set(plan.trips)
        assert all(trip in locks for trip in plan.trips if trip.vehicle in closed)
        table = scorer.timetable(plan.trips)
        assert {(each.rule, each.booking) for each in table.breaches} <= tolerated
        assert objectives(plan) == pytest.approx(table.totals[:3], abs=1e-6)
