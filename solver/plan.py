"""What is answered."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True, slots=True)
class Trip:
    """One crossing, as booking ids in stop order."""

    pickups: tuple[str, ...]
    dropoffs: tuple[str, ...]
    vehicle: str | None = None


class Reason(Enum):
    """Why a booking is not served. The values are stored in project files."""

    PARTY_TOO_LARGE = "party_too_large"
    NO_ROAD = "no_road"
    RIDE_TOO_LONG = "ride_too_long"
    CANNOT_ARRIVE_IN_TIME = "cannot_arrive_in_time"
    WINDOW_PASSED = "window_passed"
    NO_TRIP_LEFT = "no_trip_left"
    NO_CAR_FREE = "no_car_free"
    LINKED_UNSERVED = "linked_unserved"
    LEFT_OUT = "left_out"  # by hand, or added since the plan was made


@dataclass(frozen=True, slots=True)
class Unserved:
    id: str
    reason: Reason


@dataclass(frozen=True)
class Plan:
    """Each car's trips are in driving order. `solver.schedule` gives times and details."""

    trips: tuple[Trip, ...]
    unserved: tuple[Unserved, ...]
    passenger_cost: float
    revenue: float
    carbon_cost: float

    @property
    def net_cost(self) -> float:
        return self.passenger_cost - self.revenue + self.carbon_cost


class Choice(Enum):
    BALANCED = "balanced"
    MOST_REVENUE = "most_revenue"
    BEST_FOR_PASSENGERS = "best_for_passengers"
    LEAST_CARBON = "least_carbon"


def choose(plans: Sequence[Plan], choice: Choice) -> int:
    """The index of the named plan. Ties go to the better balanced."""

    def rank(index: int) -> tuple[float, float]:
        plan = plans[index]
        first = {
            Choice.BALANCED: plan.net_cost,
            Choice.MOST_REVENUE: -plan.revenue,
            Choice.BEST_FOR_PASSENGERS: plan.passenger_cost,
            Choice.LEAST_CARBON: plan.carbon_cost,
        }[choice]
        return first, plan.net_cost

    return min(range(len(plans)), key=rank)
