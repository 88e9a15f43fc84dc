"""A plan in full: every stop's time, every rule broken, and the money."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from solver.plan import Trip
from solver.problem import Direction


class Totals(NamedTuple):
    passenger_cost: float = 0.0
    revenue: float = 0.0
    carbon_cost: float = 0.0
    co2_kg: float = 0.0
    km: float = 0.0
    fares: float = 0.0
    passengers: int = 0

    @property
    def net_cost(self) -> float:
        return self.passenger_cost - self.revenue + self.carbon_cost


def add_up(parts: Iterable[Totals]) -> Totals:
    return Totals(*map(sum, zip(*parts, strict=True)))


class Rule(Enum):
    SEATS = auto()
    LATE = auto()
    MAX_RIDE = auto()
    ARRIVE_BY = auto()
    HOLD = auto()
    PRIVATE = auto()
    DIRECTION = auto()
    NO_ROAD = auto()
    SHIFT = auto()
    DRIVING_TIME = auto()
    NO_CAR = auto()  # there is a fleet, and the trip names no car of it
    MAX_TRIPS = auto()
    LINKED = auto()


class Breach(NamedTuple):
    rule: Rule
    excess: float = 0.0  # minutes, passengers or trips over the limit
    booking: str | None = None
    vehicle: str | None = None


class StopKind(Enum):
    PICKUP = auto()
    ENTRANCE = auto()  # where this trip joins the freeway: the day's exit, on the way back
    EXIT = auto()
    DROPOFF = auto()


class Stop(NamedTuple):
    kind: StopKind
    place: int
    booking: str | None
    arrival_min: float
    time_min: float  # when boarding begins; the arrival at any other kind of stop
    leg_km: float  # from the stop before
    aboard: int  # on leaving


class Ride(NamedTuple):
    booking: str
    pickup_min: float
    dropoff_min: float
    late_min: float
    fare: float  # for the whole party

    @property
    def ride_min(self) -> float:
        return self.dropoff_min - self.pickup_min


class EmptyLeg(NamedTuple):
    places: tuple[int, ...]  # with the gates, if it crosses between the towns
    km: float
    start_min: float
    end_min: float


@dataclass(frozen=True)
class TimedTrip:
    trip: Trip
    direction: Direction
    stops: tuple[Stop, ...]
    rides: tuple[Ride, ...]  # in pickup order
    end_min: float  # when the last passenger has got out
    driving_min: float
    totals: Totals  # without any empty leg
    breaches: tuple[Breach, ...]
    warnings: tuple[Breach, ...]  # ride limits that are exceeded but not enforced

    @property
    def start_min(self) -> float:
        return self.stops[0].time_min

    @property
    def waiting_min(self) -> float:
        """How long the car stands with passengers aboard, for pickups that are not yet due."""
        return sum(stop.time_min - stop.arrival_min for stop in self.stops)


@dataclass(frozen=True)
class CarDay:
    vehicle: str
    trips: tuple[TimedTrip, ...]
    empty_legs: tuple[EmptyLeg, ...]  # one before each trip, then the way home
    totals: Totals  # with the empty legs and the car's fixed cost
    breaches: tuple[Breach, ...]  # of the day itself; each trip lists its own

    @property
    def keeps_rules(self) -> bool:
        return not self.breaches and not any(trip.breaches for trip in self.trips)


@dataclass(frozen=True)
class Timetable:
    trips: tuple[TimedTrip, ...]  # in the order given
    cars: tuple[CarDay, ...]  # those that drive, in the fleet's order
    totals: Totals
    breaches: tuple[Breach, ...]  # all of them: trips', cars' and the plan's own
