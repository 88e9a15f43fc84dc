"""Each setting in the dispatcher's words. Pass a label or tooltip through `tr` to show it."""

import math
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

from carpool_gui import display
from carpool_gui.i18n import tr, tr_later
from solver.settings import Point, Settings


class Group(Enum):
    """The values are the fields of Settings, and the tables of settings.toml."""

    CORRIDOR = "corridor"
    SERVICE = "service"
    COSTS = "costs"
    CARBON = "carbon"
    ALGORITHM = "algorithm"


GROUP_LABELS = {
    Group.CORRIDOR: tr_later("Route"),
    Group.SERVICE: tr_later("Service rules"),
    Group.COSTS: tr_later("Fares and costs"),
    Group.CARBON: tr_later("Carbon"),
    Group.ALGORITHM: tr_later("Algorithm"),
}


class Unit(Enum):
    """Each value is its text, and the power of the distance unit in it."""

    NONE = ("", 0)
    MINUTES = (tr_later("min"), 0)
    DISTANCE = ("{distance}", 1)
    SPEED = (tr_later("{distance}/h"), 1)
    MONEY = ("{currency}", 0)
    MONEY_PER_MIN = (tr_later("{currency}/min"), 0)
    MONEY_PER_DISTANCE = ("{currency}/{distance}", -1)
    MONEY_PER_TONNE = (tr_later("{currency}/tonne"), 0)
    KG_PER_LITRE = (tr_later("kg/litre"), 0)
    LITRES_PER_DISTANCE = (tr_later("litres/{distance}"), -1)

    @property
    def text(self) -> str:
        """Translated, in the user's currency and distance unit."""
        form: str = self.value[0]
        return tr(form).format(currency=display.currency(), distance=display.distance_unit())

    def to_display(self, value: float) -> float:
        return value * self._scale

    def from_display(self, shown: float) -> float:
        return shown / self._scale

    @property
    def _scale(self) -> float:
        return math.pow(display.to_display_distance(1.0), self.value[1])


@dataclass(frozen=True)
class SettingLabel:
    group: Group
    name: str
    label: str
    tooltip: str
    unit: Unit = Unit.NONE
    type: type = float  # float, int, bool or Point
    advanced: bool = False
    optional: bool = False  # it may be left empty, which stands for `empty`
    empty: float | None = None

    def value_in(self, settings: Settings) -> Any:
        return getattr(getattr(settings, self.group.value), self.name)

    def set_in(self, settings: Settings, value: Any) -> Settings:
        """Raises InvalidSetting."""
        group = replace(getattr(settings, self.group.value), **{self.name: value})
        return replace(settings, **{self.group.value: group})


SETTING_LABELS = (
    SettingLabel(
        Group.CORRIDOR,
        "entrance",
        tr_later("Freeway entrance"),
        tr_later(
            "Where outbound cars join the freeway (the paper's O). Give both gates or neither."
        ),
        type=Point,
        optional=True,
    ),
    SettingLabel(
        Group.CORRIDOR,
        "exit",
        tr_later("Freeway exit"),
        tr_later(
            "Where outbound cars leave the freeway (the paper's D). Give both gates or neither."
        ),
        type=Point,
        optional=True,
    ),
    SettingLabel(
        Group.CORRIDOR,
        "freeway_km",
        tr_later("Freeway length"),
        tr_later(
            "From entrance to exit, both ways. If empty, it is found like any other distance."
        ),
        Unit.DISTANCE,
        optional=True,
    ),
    SettingLabel(
        Group.CORRIDOR,
        "city_speed_kmh",
        tr_later("Speed in town"),
        tr_later("Used wherever neither you nor a road map gives a travel time."),
        Unit.SPEED,
    ),
    SettingLabel(
        Group.CORRIDOR,
        "freeway_speed_kmh",
        tr_later("Speed on the freeway"),
        tr_later("Without gates, this is the speed from the last pickup to the first drop-off."),
        Unit.SPEED,
    ),
    SettingLabel(
        Group.CORRIDOR,
        "detour_factor",
        tr_later("Detour factor"),
        tr_later("An estimated distance is the straight line times this."),
    ),
    SettingLabel(
        Group.CORRIDOR,
        "traffic_factor",
        tr_later("Traffic factor"),
        tr_later("Multiplies a road map's travel times: 1.2 makes every drive a fifth longer."),
    ),
    SettingLabel(
        Group.SERVICE,
        "seats",
        tr_later("Seats"),
        tr_later("In each car, unless the fleet says otherwise. The driver is not counted."),
        type=int,
    ),
    SettingLabel(
        Group.SERVICE,
        "max_trips",
        tr_later("Most trips"),
        tr_later("Empty means no limit."),
        type=int,
        optional=True,
    ),
    SettingLabel(
        Group.SERVICE,
        "service_min",
        tr_later("Time at each stop"),
        tr_later("For every pickup and drop-off."),
        Unit.MINUTES,
    ),
    SettingLabel(
        Group.SERVICE,
        "max_late_min",
        tr_later("Lateness allowed"),
        tr_later("How long after the latest pickup time a car may come. Empty means no limit."),
        Unit.MINUTES,
        optional=True,
        empty=math.inf,
    ),
    SettingLabel(
        Group.SERVICE,
        "enforce_max_ride",
        tr_later("Keep to longest rides"),
        tr_later("If off, a ride longer than its booking allows is only a warning."),
        type=bool,
    ),
    SettingLabel(
        Group.SERVICE,
        "max_extra_ride_min",
        tr_later("Longest extra ride"),
        tr_later(
            "For bookings with no longest ride of their own: how much longer than a direct ride "
            "theirs may take. Empty means no limit."
        ),
        Unit.MINUTES,
        optional=True,
    ),
    SettingLabel(
        Group.SERVICE,
        "window_min",
        tr_later("Pickup window"),
        tr_later("Its width, for a booking that gives a single pickup time."),
        Unit.MINUTES,
    ),
    SettingLabel(
        Group.SERVICE,
        "arrive_by_window_min",
        tr_later("Window for arrive-by bookings"),
        tr_later(
            "With only an arrive-by time, the pickup may be this much earlier than it has to be."
        ),
        Unit.MINUTES,
    ),
    SettingLabel(
        Group.SERVICE,
        "turnaround_min",
        tr_later("Turnaround"),
        tr_later("What a car needs between two trips, besides driving."),
        Unit.MINUTES,
    ),
    SettingLabel(
        Group.SERVICE,
        "max_driving_min",
        tr_later("Longest drive without a break"),
        tr_later("Empty means no limit."),
        Unit.MINUTES,
        optional=True,
    ),
    SettingLabel(
        Group.SERVICE,
        "break_min",
        tr_later("Break"),
        tr_later("How long a driver must stand between trips for it to count as a break."),
        Unit.MINUTES,
    ),
    SettingLabel(
        Group.COSTS,
        "fare",
        tr_later("Fare"),
        tr_later("What each passenger pays (the paper's F)."),
        Unit.MONEY,
    ),
    SettingLabel(
        Group.COSTS,
        "trip_fixed",
        tr_later("Fixed cost of a trip"),
        tr_later("Paid for every trip."),
        Unit.MONEY,
    ),
    SettingLabel(
        Group.COSTS,
        "vehicle_fixed",
        tr_later("Fixed cost of a car"),
        tr_later("Paid once for each car of the fleet that drives."),
        Unit.MONEY,
    ),
    SettingLabel(
        Group.COSTS,
        "fuel_per_km",
        tr_later("Fuel cost"),
        tr_later("Paid on empty legs too."),
        Unit.MONEY_PER_DISTANCE,
    ),
    SettingLabel(
        Group.COSTS,
        "toll_per_km",
        tr_later("Toll"),
        tr_later("Paid on all roads, unless it is restricted to the freeway."),
        Unit.MONEY_PER_DISTANCE,
    ),
    SettingLabel(
        Group.COSTS,
        "toll_on_freeway_only",
        tr_later("Toll on the freeway only"),
        tr_later("If off, toll is paid in town too, as in the paper."),
        type=bool,
    ),
    SettingLabel(
        Group.COSTS,
        "in_vehicle_per_min",
        tr_later("Value of riding time"),
        tr_later("What a minute in the car costs a passenger (in the paper's W1)."),
        Unit.MONEY_PER_MIN,
    ),
    SettingLabel(
        Group.COSTS,
        "waiting_per_min",
        tr_later("Value of waiting time"),
        tr_later("What a minute's wait for a late car costs a passenger (in the paper's W2)."),
        Unit.MONEY_PER_MIN,
    ),
    SettingLabel(
        Group.COSTS,
        "late_penalty",
        tr_later("Penalty for lateness"),
        tr_later("Lost for a pickup that is late by the width of its window (the paper's θ1)."),
        Unit.MONEY,
    ),
    SettingLabel(
        Group.CARBON,
        "carbon_tax_per_t",
        tr_later("Carbon price"),
        tr_later("For each tonne of CO₂ (the paper's ε)."),
        Unit.MONEY_PER_TONNE,
    ),
    SettingLabel(
        Group.CARBON,
        "co2_kg_per_l",
        tr_later("CO₂ from fuel"),
        tr_later("Emitted by burning a litre."),
        Unit.KG_PER_LITRE,
    ),
    SettingLabel(
        Group.CARBON,
        "empty_l_per_km",
        tr_later("Fuel use when empty"),
        tr_later("With only the driver aboard."),
        Unit.LITRES_PER_DISTANCE,
    ),
    SettingLabel(
        Group.CARBON,
        "full_l_per_km",
        tr_later("Fuel use when full"),
        tr_later("With every seat taken."),
        Unit.LITRES_PER_DISTANCE,
    ),
    SettingLabel(
        Group.CARBON,
        "speed_l_per_km",
        tr_later("Fuel use from speed"),
        tr_later("Litres a kilometre for each (km/h)² (the paper's β₁)."),
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "population",
        tr_later("Population"),
        tr_later("How many plans each generation holds."),
        type=int,
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "crossover",
        tr_later("Crossover rate"),
        tr_later("The chance that two parents are crossed, from 0 to 1."),
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "mutation",
        tr_later("Mutation rate"),
        tr_later("The chance that a child is mutated, from 0 to 1."),
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "inertia_max",
        tr_later("Inertia at the start"),
        tr_later("How much of its velocity a particle keeps at first (w max)."),
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "inertia_min",
        tr_later("Inertia at the end"),
        tr_later("How much of its velocity a particle keeps at last (w min)."),
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "own_pull",
        tr_later("Pull of a particle's own best"),
        tr_later("The paper's c₁."),
        advanced=True,
    ),
    SettingLabel(
        Group.ALGORITHM,
        "swarm_pull",
        tr_later("Pull of the swarm's best"),
        tr_later("The paper's c₂."),
        advanced=True,
    ),
)
LABEL_BY_NAME = {each.name: each for each in SETTING_LABELS}
