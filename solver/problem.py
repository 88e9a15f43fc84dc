"""What is asked. Times are minutes from the day's midnight; places index the network."""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from solver.network import Leg, Network
from solver.plan import Trip
from solver.settings import Carbon, Costs, Settings


class Direction(IntEnum):
    """Also numbers the towns: a trip's direction is the town that it leaves."""

    OUT = 0
    BACK = 1


@dataclass(frozen=True)
class Hold:
    """Limits that re-planning puts on a pickup, over and above the booked window."""

    not_before_min: float = -math.inf
    not_after_min: float = math.inf
    set_out_after_min: float = -math.inf  # no car starts an empty leg to it before then


@dataclass(frozen=True)
class Booking:
    id: str
    pickup: int
    dropoff: int
    earliest_min: float
    latest_min: float
    party: int = 1
    max_ride_min: float = math.inf
    direction: Direction = Direction.OUT
    private: bool = False
    arrive_by_min: float = math.inf
    fare: float | None = None  # for each passenger, in place of the setting
    linked_to: str | None = None  # both are served or neither; one side may name the other
    hold: Hold = field(default_factory=Hold)


@dataclass(frozen=True)
class Vehicle:
    id: str
    seats: int
    base: int
    shift_start_min: float = -math.inf
    shift_end_min: float = math.inf
    costs: Costs | None = None  # None: the day's
    carbon: Carbon | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    bookings: tuple[Booking, ...]
    network: Network
    settings: Settings = field(default_factory=Settings)
    fleet: tuple[Vehicle, ...] = ()
    # Kept exactly. With a fleet each names its car, and a car's are in driving order.
    locked_trips: tuple[Trip, ...] = ()
    locked_vehicles: frozenset[str] = frozenset()  # these drive their locked trips and no more

    def __post_init__(self) -> None:
        if len(self.booking_by_id) < len(self.bookings):
            raise ValueError("booking ids repeat")
        if len(self.vehicle_by_id) < len(self.fleet):
            raise ValueError("vehicle ids repeat")
        locked = [each for trip in self.locked_trips for each in trip.pickups]
        if len(set(locked)) < len(locked) or not self.booking_by_id.keys() >= set(locked):
            raise ValueError("a locked booking is unknown or locked twice")
        cars: set[str | None] = set(self.vehicle_by_id) or {None}
        if any(trip.vehicle not in cars for trip in self.locked_trips):
            raise ValueError("a locked trip names no car of the fleet")

    @cached_property
    def booking_by_id(self) -> dict[str, Booking]:
        return {booking.id: booking for booking in self.bookings}

    @cached_property
    def vehicle_by_id(self) -> dict[str, Vehicle]:
        return {vehicle.id: vehicle for vehicle in self.fleet}

    @cached_property
    def linked_groups(self) -> dict[str, frozenset[str]]:
        """For each linked booking, all that stand or fall with it, itself included."""
        groups: dict[str, frozenset[str]] = {}
        for booking in self.bookings:
            other = booking.linked_to
            if other is not None and other != booking.id and other in self.booking_by_id:
                group = frozenset((booking.id, other)).union(
                    groups.get(booking.id, ()), groups.get(other, ())
                )
                groups.update(dict.fromkeys(group, group))
        return groups

    def leg(self, origin: int, target: int, *, freeway: bool = False) -> Leg:
        return self.network.leg(self.settings.corridor, origin, target, freeway=freeway)

    def gates_leaving(self, town: int) -> tuple[int, ...]:
        """The gates in the order that a car leaving this town passes them."""
        gates = self.network.gates or ()
        return gates if town == Direction.OUT else gates[::-1]

    def town_of(self, place: int) -> Direction:
        """The town of the nearer gate."""
        if self.network.gates is None:
            return Direction.OUT
        to_entrance, to_exit = (self.leg(place, gate).km for gate in self.network.gates)
        return Direction.OUT if to_entrance <= to_exit else Direction.BACK

    def likely_direction(self, pickup: int, dropoff: int) -> Direction:
        """The way with the shorter town legs."""
        if self.network.gates is None:
            return Direction.OUT

        def town_km(direction: Direction) -> float:
            first, second = self.gates_leaving(direction)
            return self.leg(pickup, first).km + self.leg(second, dropoff).km

        return min(Direction, key=town_km)
