"""Bookings, cars and rules as records."""

import math

import numpy as np
from numpy.typing import NDArray

from solver.kernels.records import BLOCKED, BOOKING, CAR, RULES, Record, Records
from solver.packed.bands import set_bands
from solver.packed.scope import Scope
from solver.plan import Trip
from solver.problem import Problem, Vehicle
from solver.schedule import tariff_of, time_trip
from solver.timetable import Rule

RATES = tuple(name for name in CAR.names or () if name.startswith("per_"))

_BOOKING_LIMITS = {
    Rule.LATE: "deadline_min",
    Rule.HOLD: "deadline_min",
    Rule.MAX_RIDE: "max_ride_min",
    Rule.ARRIVE_BY: "arrive_by_min",
}
_CAR_LIMITS = {Rule.SHIFT: "shift_end_min", Rule.DRIVING_TIME: "max_driving_min"}


def pack_rules(problem: Problem, scope: Scope, place: NDArray[np.int64]) -> Record:
    corridor, service = problem.settings.corridor, problem.settings.service
    rules: Record = np.zeros(1, RULES)[0]
    rules["has_fleet"] = bool(problem.fleet)
    rules["has_gates"] = problem.network.gates is not None
    rules["has_drag"] = any(
        tariff_of(problem, car).carbon.speed_l_per_km for car in (None, *scope.cars)
    )
    rules["gates"] = place[list(problem.network.gates)] if problem.network.gates else 0
    rules["places"] = np.count_nonzero(place >= 0)
    most_trips = len(problem.bookings)
    rules["max_trips"] = min(service.max_trips or most_trips, most_trips) - len(scope.settled)
    for name in ("service_min", "turnaround_min", "break_min"):
        rules[name] = getattr(service, name)
    rules["city_min_per_km"] = 60 / corridor.city_speed_kmh
    rules["freeway_min_per_km"] = 60 / corridor.freeway_speed_kmh
    rules["detour_factor"] = corridor.detour_factor
    if gates := problem.network.gates:
        rules["freeway_km"] = min(problem.leg(*gates).km, problem.leg(*gates[::-1]).km, BLOCKED)
    return rules


def pack_bookings(problem: Problem, scope: Scope, place: NDArray[np.int64]) -> Records:
    service, bookings = problem.settings.service, scope.bookings
    number = {booking.id: at for at, booking in enumerate(bookings)}
    locked = {each for trip in problem.locked_trips for each in trip.pickups}
    rows = np.zeros(len(bookings), BOOKING)
    for name in ("party", "direction", "private", "latest_min", "max_ride_min", "arrive_by_min"):
        rows[name] = [getattr(booking, name) for booking in bookings]
    rows["pickup"] = place[[booking.pickup for booking in bookings]]
    rows["dropoff"] = place[[booking.dropoff for booking in bookings]]
    rows["locked"] = [booking.id in locked for booking in bookings]
    rows["pays_car_fare"] = [booking.fare is None for booking in bookings]
    earliest = np.array([booking.earliest_min for booking in bookings], float)
    not_after = np.array([booking.hold.not_after_min for booking in bookings], float)
    rows["opens_min"] = np.maximum(earliest, [each.hold.not_before_min for each in bookings])
    rows["aim_min"] = np.minimum(rows["latest_min"], not_after)
    rows["deadline_min"] = np.minimum(rows["latest_min"] + service.max_late_min, not_after)
    rows["per_window_min"] = 1 / np.maximum(rows["latest_min"] - earliest, 1)
    rows["set_out_after_min"] = [booking.hold.set_out_after_min for booking in bookings]
    if not service.enforce_max_ride:
        rows["max_ride_min"] = math.inf
    if problem.fleet:
        alone = [time_trip(problem, Trip((each.id,), (each.id,))) for each in bookings]
        rows["direct_km"] = [trip.totals.km for trip in alone]
        rows["direct_min"] = [trip.driving_min for trip in alone]
    rows["next_linked"] = np.arange(len(rows))
    for group in set(problem.linked_groups.values()):
        # A lock outranks a link, so the others in a locked booking's group are on their own.
        if group <= number.keys() and not group & locked:
            ring = sorted(number[each] for each in group)
            rows["next_linked"][ring] = np.roll(ring, 1)
    limits = rows.copy()
    for breach in scope.tolerated:
        if breach.booking is not None and (limit := _BOOKING_LIMITS.get(breach.rule)):
            at = number[breach.booking]
            rows[limit][at] = max(rows[limit][at], limits[limit][at] + breach.excess)
    set_bands(rows)
    return rows


def pack_cars(problem: Problem, scope: Scope, place: NDArray[np.int64]) -> Records:
    """A row of cars for each objective: passenger cost, revenue forgone and carbon cost."""
    vehicles: list[Vehicle | None] = [*scope.cars] or [None]
    cars = np.zeros((3, len(vehicles)), CAR)
    cars["max_driving_min"] = problem.settings.service.max_driving_min or math.inf
    for at, vehicle in enumerate(vehicles):
        _set_rates(problem, vehicle, *cars[:, at])
        cars["seats"][:, at] = min(tariff_of(problem, vehicle).seats, 2**30)
        cars["shift_start_min"][:, at] = vehicle.shift_start_min if vehicle else -math.inf
        if vehicle is None:
            continue
        cars["base"][:, at] = place[vehicle.base]
        cars["town"][:, at] = problem.town_of(vehicle.base)
        cars["shift_end_min"][:, at] = vehicle.shift_end_min
        for breach in scope.tolerated:
            if breach.vehicle == vehicle.id and breach.rule in _CAR_LIMITS:
                cars[_CAR_LIMITS[breach.rule]][:, at] += breach.excess
    return cars


def _set_rates(
    problem: Problem, vehicle: Vehicle | None, passengers: Record, operator: Record, climate: Record
) -> None:
    seats, costs, carbon = tariff_of(problem, vehicle)
    passengers["per_ride_min"] = costs.in_vehicle_per_min
    passengers["per_late_min"] = costs.waiting_per_min
    passengers["per_passenger"] = costs.fare - problem.settings.costs.fare
    operator["per_passenger"] = -passengers["per_passenger"]
    operator["per_km"] = costs.fuel_per_km
    operator["per_freeway_km" if costs.toll_on_freeway_only else "per_km"] += costs.toll_per_km
    operator["per_late_window"] = costs.late_penalty
    operator["per_trip"], operator["per_day"] = costs.trip_fixed, costs.vehicle_fixed
    per_litre = carbon.co2_kg_per_l / 1000 * carbon.carbon_tax_per_t
    climate["per_km"] = per_litre * carbon.empty_l_per_km
    climate["per_passenger_km"] = per_litre * (carbon.full_l_per_km - carbon.empty_l_per_km) / seats
    climate["per_drag"] = per_litre * carbon.speed_l_per_km
