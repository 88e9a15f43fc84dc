"""A problem ready for the kernels."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from solver.kernels.records import GAP, LAYOUT, NONE, SCRATCH, Model, Record, Records
from solver.packed.bands import worthwhile_bands
from solver.packed.places import pack_places
from solver.packed.rows import RATES, pack_bookings, pack_cars, pack_rules
from solver.packed.scope import find_scope
from solver.plan import Plan, Trip, Unserved
from solver.problem import Problem
from solver.scoring import Scorer

Vector = NDArray[np.float64]

# Inside the search all three objectives are made least, so revenue changes sign.
SIGNS = np.array([1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Solution:
    """A valid plan as the search holds it."""

    layout: Records
    shares: Vector  # objective, booking: what each trip or car adds, held by one of its bookings
    objectives: Vector  # of the whole plan, locked trips included
    missing: int  # passengers, among those that the search may place

    def rank(self, weights: Vector) -> tuple[int, float]:
        """Serving comes first."""
        return self.missing, float(self.objectives @ weights)


class Instance:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.scorer = problem, Scorer(problem)
        self.scope = scope = find_scope(self.scorer)
        self.size = len(scope.bookings)
        self.places = pack_places(
            problem,
            [
                *(problem.network.gates or ()),
                *(car.base for car in scope.cars),
                *(booking.pickup for booking in scope.bookings),
                *(booking.dropoff for booking in scope.bookings),
            ],
        )
        self.rules = pack_rules(problem, scope, self.places.number)
        self.bookings = pack_bookings(problem, scope, self.places.number)
        self.cars = pack_cars(problem, scope, self.places.number)
        fare = problem.settings.costs.fare
        fares = [each.party * (fare if each.fare is None else each.fare) for each in scope.bookings]
        self.fare_shares = np.outer((1.0, -1.0, 0.0), fares)
        settled = self.scorer.timetable(scope.settled).totals
        self.settled_objectives = SIGNS * settled[:3]
        self.passengers = settled.passengers + int(self.bookings["party"].sum())
        self._km_alone = self._typical_km_alone()
        self._ids = np.array([booking.id for booking in scope.bookings], object)
        self._trips: dict[Trip, Trip] = {}

    @property
    def has_fleet(self) -> bool:
        return bool(self.problem.fleet)

    def model(self, weights: Vector) -> Model:
        cars = self.cars[0].copy()
        for rate in RATES:
            cars[rate] = weights @ self.cars[rate]
        gap: Record = np.zeros(1, GAP)[0]
        gap["open"] = not self.has_fleet
        _, table, points, given = self.places
        scratch = np.zeros(1, SCRATCH)[0]
        return Model(self.rules, self.bookings, cars, table, points, given, gap, scratch)

    def search_model(self, weights: Vector) -> Model:
        """Like `model`, but it does not look at sharing that cannot pay under these weights."""
        model = self.model(weights)
        if self._km_alone is None:
            return model
        car = model.cars[0]
        saving = car["per_trip"] + (car["per_km"] + car["per_freeway_km"]) * self._km_alone
        return model._replace(bookings=worthwhile_bands(self.bookings, car, float(saving)))

    def _typical_km_alone(self) -> float | None:
        """None unless every booking may have a trip to itself."""
        service = self.problem.settings.service
        sample = self.scope.bookings[:: self.size // 50 + 1]
        if self.has_fleet or service.max_trips is not None or not sample:
            return None
        alone = (self.scorer.trip(Trip((each.id,), (each.id,))) for each in sample)
        return float(np.mean([trip.totals.km for trip in alone]))

    def solution(self, layout: Records, shares: Vector) -> Solution:
        objectives = self.settled_objectives + shares.sum(axis=1)
        return Solution(layout, shares, objectives, self.missing_from(layout))

    def missing_from(self, layout: Records) -> int:
        return int(self.bookings["party"][layout["trip"] == NONE].sum())

    def cost_beyond_fares(self, solution: Solution, weights: Vector) -> float:
        fares = self.fare_shares * (solution.layout["trip"] != NONE)
        return float(weights @ (solution.shares - fares).sum(axis=1))

    def layout(self, hint: Iterable[Trip] = ()) -> Records:
        """The locked trips, and as much of the hint as does not contradict them."""
        layout = np.zeros(self.size, LAYOUT)
        layout["trip"] = layout["car"] = NONE
        number = {name: at for at, name in enumerate(self._ids)}
        cars: dict[str | None, int] = {car.id: at for at, car in enumerate(self.scope.cars)}
        locked, hinted = self.scope.anchored, list(hint)
        for car in cars:
            kept = [trip for trip in locked if trip.vehicle == car]
            if [trip for trip in hinted if trip in kept] != kept:
                hinted = [trip for trip in hinted if trip.vehicle != car] + kept
        for rank, trip in enumerate(hinted):
            if (self.has_fleet and trip.vehicle not in cars) or {*trip.pickups} != {*trip.dropoffs}:
                continue
            members = [number[each] for each in trip.pickups if each in number]
            if trip not in locked:
                members = [each for each in members if not self.bookings["locked"][each]]
            members = [each for each in members if layout["trip"][each] == NONE]
            for at, member in enumerate(members):
                dropoff_at = trip.dropoffs.index(self._ids[member])
                layout[member] = (members[0], cars.get(trip.vehicle, 0), at, dropoff_at, rank)
        return layout

    def plan(self, solution: Solution) -> Plan:
        layout = solution.layout
        served = np.flatnonzero(layout["trip"] != NONE)
        rows = layout[served]
        by_trip = (rows["trip"], rows["trip_rank"], rows["car"])
        order = np.lexsort((rows["pickup_rank"], *by_trip))
        pickups = self._ids[served[order]].tolist()
        dropoffs = self._ids[served[np.lexsort((rows["dropoff_rank"], *by_trip))]].tolist()
        cuts = [*np.flatnonzero(rows["pickup_rank"][order] == 0).tolist(), len(served)]
        cars = rows["car"][order].tolist()
        trips = list(self.scope.settled)
        for start, end in pairwise(cuts):
            vehicle = self.scope.cars[cars[start]].id if self.has_fleet else None
            trip = Trip(tuple(pickups[start:end]), tuple(dropoffs[start:end]), vehicle)
            trips.append(self._trips.setdefault(trip, trip))
        passenger_cost, revenue, carbon_cost = (SIGNS * solution.objectives + 0.0).tolist()
        return Plan(tuple(trips), self._unserved(trips), passenger_cost, revenue, carbon_cost)

    def _unserved(self, trips: list[Trip]) -> tuple[Unserved, ...]:
        served = {each for trip in trips for each in trip.pickups}
        return tuple(
            Unserved(booking.id, self.scorer.reason(booking))
            for booking in self.problem.bookings
            if booking.id not in served
        )
