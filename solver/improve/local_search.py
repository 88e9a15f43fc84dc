"""Builds and anneals plans under one weighting at a time."""

from dataclasses import dataclass

import numpy as np

from solver.improve.heat import Heat, Scales
from solver.kernels.anneal import COURSE, anneal
from solver.kernels.kinship import CANNOT_SHARE_KM, find_neighbours
from solver.kernels.records import NEIGHBOURS, NONE, Array, Model, Record, Records
from solver.kernels.recreate import fill
from solver.packed.instance import Instance, Solution, Vector
from solver.packed.workbench import Workbench

_REACH = 1000  # how far, in rows of time order, neighbours are looked for
_KM_A_MINUTE_APART = (0.0, 0.03, 0.3)  # a list each: from alike in place to alike in time too

_SAMPLE = 60  # unserved bookings tried alone, to tell a shortage from hopeless requests
_FULL_SHORTAGE = 0.08  # the share of passengers left behind at which serving is all that counts


@dataclass(frozen=True)
class Neighbourhood:
    neighbours: Array  # list, booking, rank
    detour_km: float  # to a near neighbour, typically

    @classmethod
    def of(cls, instance: Instance, model: Model, halt: Array) -> "Neighbourhood":
        width = min(NEIGHBOURS, max(instance.size - 1, 1))
        neighbours = np.zeros((len(_KM_A_MINUTE_APART), instance.size, width), np.int32)
        unlikeness = np.zeros(neighbours.shape)
        for at, km_per_min in enumerate(_KM_A_MINUTE_APART):
            find_neighbours(model, km_per_min, _REACH, neighbours[at], unlikeness[at], halt)
        near = unlikeness[0, :, :4]
        near = near[near < CANNOT_SHARE_KM]
        return cls(neighbours, float(np.median(near)) if near.size else 0.0)


class Annealer:
    """One particle's local search. Its result depends on its own seed alone, not on threads."""

    def __init__(self, instance: Instance, near: Neighbourhood, seed: int, halt: Array) -> None:
        self._instance, self._near, self._halt = instance, near, halt
        self._bench = Workbench(instance)
        self._bench.state.ledger["random"] = seed
        self._in_time_order = np.argsort(instance.bookings["opens_min"], kind="stable")
        self._urge = np.zeros(instance.size)

    def complete(self, model: Model, layout: Records) -> Solution:
        """Take over a layout and serve whoever else fits."""
        self._bench.load(model, layout)
        fill(model, self._bench.state, self._in_time_order)
        if self._bench.state.ledger["missing"] and model.bookings is not self._instance.bookings:
            # Someone who cannot go alone may still fit where it does not pay.
            whole = model._replace(bookings=self._instance.bookings)
            fill(whole, self._bench.state, self._in_time_order)
        return self._bench.solution()

    def run(
        self, weights: Vector, start: Records, moves: int, heat: Heat
    ) -> tuple[Records, Solution]:
        """Where the annealing ended, and the best plan on its way."""
        bench, model = self._bench, self._instance.search_model(weights)
        # Moves are cut short on the grounds that no insertion gains, so no car's fare may.
        best_fare = model.cars["per_passenger"].min()
        model.cars["per_passenger"] -= best_fare
        bench.load(model, start)
        scales = self._scales(model)
        hot, cold = heat.temperatures(scales)
        course: Record = np.zeros(1, COURSE)[0]
        course["moves"], course["temperature"] = moves, hot
        course["cooling"] = (cold / hot) ** (1 / moves)
        course["urge"], course["best_missing"] = heat.urge(scales), np.iinfo(np.int64).max
        penalty = heat.penalty(scales) * self._instance.bookings["party"]
        penalty += self._fare_value(weights, best_fare)
        bench.state.riders["penalty"] = penalty + self._urge * heat.urge_kept
        best = start.copy()
        anneal(model, bench.state, self._near.neighbours, course, best, self._halt)
        self._urge = bench.state.riders["penalty"] - penalty
        return bench.layout(), self.complete(model, best)

    def shortage(self, model: Model, solution: Solution) -> float:
        """From 0 to 1: how far this plan is from serving all whom a plan might serve."""
        instance, bench = self._instance, self._bench
        unserved = np.flatnonzero(solution.layout["trip"] == NONE)
        if not len(unserved):
            return 0.0
        locks, sample = instance.layout(), unserved[:: len(unserved) // _SAMPLE + 1]
        possible = 0
        for booking in sample:
            bench.load(model, locks)
            fill(model, bench.state, np.array([booking]))
            possible += bench.state.riders["trip"][booking] != NONE
        passengers = int(instance.bookings["party"].sum())
        seats = int(instance.rules["max_trips"]) * int(model.cars["seats"].max())
        short = min(
            solution.missing * possible / len(sample), seats - passengers + solution.missing
        )
        return float(np.clip(short / passengers / _FULL_SHORTAGE, 0, 1))

    def _fare_value(self, weights: Vector, best_fare: float) -> Vector:
        """What each booking's fare is worth beyond the poorest fare for as many passengers."""
        bookings = self._instance.bookings
        value: Vector = -(weights @ self._instance.fare_shares)
        value -= best_fare * bookings["party"] * bookings["pays_car_fare"]
        value -= bookings["party"] * (value / bookings["party"]).min()
        return value

    def _scales(self, model: Model) -> Scales:
        ledger, cars = self._bench.state.ledger, model.cars
        trip = max(float(ledger["cost"]) / max(int(ledger["trips"]), 1), 1e-9)
        per_km = cars["per_km"] + cars["per_ride_min"] * model.rules["city_min_per_km"]
        detour = np.clip(self._near.detour_km * per_km.mean(), 0.01 * trip, 0.2 * trip)
        return Scales(trip, float(detour), self._instance.has_fleet or bool(ledger["missing"]))
