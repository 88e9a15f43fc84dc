"""Times, checks and prices trips. The compiled search mirrors this, and is tested against it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver.network import Leg
from solver.plan import Trip
from solver.problem import Booking, Problem, Vehicle
from solver.settings import Carbon, Costs
from solver.timetable import Breach, Ride, Rule, Stop, StopKind, TimedTrip, Totals, add_up

TOLERANCE_MIN = 1e-6


class Tariff(NamedTuple):
    """What holds for one car."""

    seats: int
    costs: Costs
    carbon: Carbon


class Drive(NamedTuple):
    """A leg as it is priced. One with no road counts as nothing, so that totals stay finite."""

    km: float
    minutes: float
    freeway: bool
    blocked: bool

    @classmethod
    def along(cls, leg: Leg, *, freeway: bool) -> "Drive":
        if math.isinf(leg.km):
            return cls(0.0, 0.0, freeway, True)
        return cls(leg.km, leg.minutes, freeway, False)


_NO_DRIVE = Drive(0.0, 0.0, False, False)


def tariff_of(problem: Problem, vehicle: Vehicle | None) -> Tariff:
    settings = problem.settings
    if vehicle is None:
        return Tariff(settings.service.seats, settings.costs, settings.carbon)
    return Tariff(vehicle.seats, vehicle.costs or settings.costs, vehicle.carbon or settings.carbon)


def price_drives(tariff: Tariff, drives: Sequence[Drive], aboard: Sequence[int]) -> Totals:
    seats, costs, carbon = tariff
    km = tolled_km = litres = 0.0
    litres_per_passenger_km = (carbon.full_l_per_km - carbon.empty_l_per_km) / seats
    for drive, passengers in zip(drives, aboard, strict=True):
        speed_kmh = drive.km / drive.minutes * 60 if drive.minutes > 0 else 0.0
        litres += drive.km * (
            carbon.empty_l_per_km
            + litres_per_passenger_km * passengers
            + carbon.speed_l_per_km * speed_kmh**2
        )
        km += drive.km
        if drive.freeway or not costs.toll_on_freeway_only:
            tolled_km += drive.km
    co2_kg = litres * carbon.co2_kg_per_l
    return Totals(
        revenue=-(costs.toll_per_km * tolled_km + costs.fuel_per_km * km),
        carbon_cost=co2_kg / 1000 * carbon.carbon_tax_per_t,
        co2_kg=co2_kg,
        km=km,
    )


def time_trip(problem: Problem, trip: Trip, ready_min: float = -math.inf) -> TimedTrip:
    """Schedule one trip whose car can be at the first pickup from `ready_min`."""
    service_min = problem.settings.service.service_min
    tariff = tariff_of(problem, problem.vehicle_by_id.get(trip.vehicle or ""))
    boarding = [problem.booking_by_id[each] for each in trip.pickups]
    visits = _visits(problem, boarding, trip)
    drives = _drives(problem, visits, len(boarding))

    stops: list[Stop] = []
    clock_min, aboard = _start_min(boarding, drives, service_min, ready_min), 0
    for (kind, place, booking), drive in zip(visits, drives, strict=True):
        arrival_min = time_min = clock_min = clock_min + drive.minutes
        if booking is not None:
            if kind is StopKind.PICKUP:
                time_min = max(arrival_min, _opens_min(booking))
            aboard += booking.party if kind is StopKind.PICKUP else -booking.party
            clock_min = time_min + service_min
        name = None if booking is None else booking.id
        stops.append(Stop(kind, place, name, arrival_min, time_min, drive.km, aboard))

    rides = _rides(boarding, stops, tariff.costs)
    driving = price_drives(tariff, drives[1:], [stop.aboard for stop in stops[:-1]])
    breaches = list(_breaches(problem, tariff, trip, rides))
    if any(drive.blocked for drive in drives):
        breaches.append(Breach(Rule.NO_ROAD, vehicle=trip.vehicle))
    lenient = None if problem.settings.service.enforce_max_ride else Rule.MAX_RIDE
    return TimedTrip(
        trip=trip,
        direction=boarding[0].direction,
        stops=tuple(stops),
        rides=rides,
        end_min=clock_min,
        driving_min=sum(drive.minutes for drive in drives),
        totals=add_up((driving, _price_rides(boarding, rides, tariff.costs))),
        breaches=tuple(each for each in breaches if each.rule is not lenient),
        warnings=tuple(each for each in breaches if each.rule is lenient),
    )


_Visit = tuple[StopKind, int, Booking | None]


def _visits(problem: Problem, boarding: list[Booking], trip: Trip) -> list[_Visit]:
    gates = problem.gates_leaving(boarding[0].direction)
    leaving = [problem.booking_by_id[each] for each in trip.dropoffs]
    gate_kinds = (StopKind.ENTRANCE, StopKind.EXIT)
    return [
        *((StopKind.PICKUP, booking.pickup, booking) for booking in boarding),
        *((kind, gate, None) for kind, gate in zip(gate_kinds, gates, strict=False)),
        *((StopKind.DROPOFF, booking.dropoff, booking) for booking in leaving),
    ]


def _drives(problem: Problem, visits: list[_Visit], pickups: int) -> list[Drive]:
    """The drive that leads to each visit."""
    freeway_at = pickups if problem.network.gates is None else pickups + 1
    drives = [_NO_DRIVE]
    for at, (origin, target) in enumerate(pairwise(visits), start=1):
        freeway = at == freeway_at
        leg = problem.leg(origin[1], target[1], freeway=freeway)
        drives.append(Drive.along(leg, freeway=freeway))
    return drives


def _opens_min(booking: Booking) -> float:
    return max(booking.earliest_min, booking.hold.not_before_min)


def _start_min(
    boarding: list[Booking], drives: list[Drive], service_min: float, ready_min: float
) -> float:
    """Set out as late as saves waiting without making anyone later than they must be."""
    start_min = clock_min = max(ready_min, _opens_min(boarding[0]))
    waited_min, room_min = 0.0, math.inf
    for booking, drive in zip(boarding, drives, strict=False):
        arrival_min = clock_min + drive.minutes
        board_min = max(arrival_min, _opens_min(booking))
        waited_min += board_min - arrival_min
        closes_min = min(booking.latest_min, booking.hold.not_after_min)
        room_min = min(room_min, waited_min + max(closes_min - board_min, 0.0))
        clock_min = board_min + service_min
    return start_min + min(waited_min, room_min)


def _rides(boarding: list[Booking], stops: list[Stop], costs: Costs) -> tuple[Ride, ...]:
    dropoff_min = {stop.booking: stop.time_min for stop in stops[-len(boarding) :]}
    return tuple(
        Ride(
            booking.id,
            stop.time_min,
            dropoff_min[booking.id],
            max(stop.time_min - booking.latest_min, 0.0),
            booking.party * (costs.fare if booking.fare is None else booking.fare),
        )
        for booking, stop in zip(boarding, stops, strict=False)
    )


def _price_rides(boarding: list[Booking], rides: tuple[Ride, ...], costs: Costs) -> Totals:
    fares = time_cost = penalty = 0.0
    for booking, ride in zip(boarding, rides, strict=True):
        fares += ride.fare
        time_cost += booking.party * (
            costs.in_vehicle_per_min * ride.ride_min + costs.waiting_per_min * ride.late_min
        )
        window_min = max(booking.latest_min - booking.earliest_min, 1.0)
        penalty += costs.late_penalty * ride.late_min / window_min
    return Totals(
        passenger_cost=fares + time_cost,
        revenue=fares - costs.trip_fixed - penalty,
        fares=fares,
        passengers=sum(booking.party for booking in boarding),
    )


def _breaches(
    problem: Problem, tariff: Tariff, trip: Trip, rides: tuple[Ride, ...]
) -> Iterator[Breach]:
    boarding = [problem.booking_by_id[each] for each in trip.pickups]
    if (extra := sum(booking.party for booking in boarding) - tariff.seats) > 0:
        yield Breach(Rule.SEATS, extra, vehicle=trip.vehicle)
    for booking, ride in zip(boarding, rides, strict=True):
        for rule, excess_min in (
            (Rule.LATE, ride.late_min - problem.settings.service.max_late_min),
            (Rule.MAX_RIDE, ride.ride_min - booking.max_ride_min),
            (Rule.ARRIVE_BY, ride.dropoff_min - booking.arrive_by_min),
            (Rule.HOLD, ride.pickup_min - booking.hold.not_after_min),
        ):
            if excess_min > TOLERANCE_MIN:
                yield Breach(rule, excess_min, booking.id, trip.vehicle)
        if booking.private and len(boarding) > 1:
            yield Breach(Rule.PRIVATE, 0, booking.id, trip.vehicle)
        if booking.direction != boarding[0].direction:
            yield Breach(Rule.DIRECTION, 0, booking.id, trip.vehicle)
