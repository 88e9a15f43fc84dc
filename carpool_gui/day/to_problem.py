"""Turns a day's text into the problem that the solver is given."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any, TypeVar

from carpool_gui.day.checks import Review, in_row_order, is_placed, review
from carpool_gui.day.day import Day
from carpool_gui.day.directions import likely_directions
from carpool_gui.day.dispatch.commitments import committed
from carpool_gui.day.distances import ENTRANCE
from carpool_gui.day.fingerprint import fingerprint
from carpool_gui.day.flags import Flag, Part, Severity
from carpool_gui.day.inputs import Inputs, NotPlanned
from carpool_gui.day.places import Places
from carpool_gui.day.values import BookingValues, Values, VehicleValues
from carpool_gui.day.wording import stop_text
from carpool_gui.errors import Progress, UserError, no_progress
from carpool_gui.i18n import tr
from carpool_gui.roads.answers import Cause
from solver.dispatch.edits import without
from solver.network import Leg, Network, Source
from solver.plan import Trip
from solver.problem import Booking, Direction, Problem, Vehicle
from solver.settings import Carbon, Costs, Settings

__all__ = ["Inputs", "build_problem"]

Group = TypeVar("Group", Costs, Carbon)


def build_problem(day: Day, progress: Progress = no_progress) -> Inputs:
    """Whatever is wrong with the day becomes a flag. Only Cancelled is ever raised."""
    progress(0.0)
    checked = review(day)
    places = _number_places(day, checked)
    stops = places.by_stop
    network, flags = _network(day, places)
    progress(0.0)
    if day.map_file:
        network, road_flags = _with_roads(day.map_file, network, checked, stops, progress)
        flags += road_flags

    # Directions and windows depend on distances, which a problem without bookings can give.
    ground = Problem((), network, day.settings)
    bookings = tuple(_bookings(checked.bookings, stops, ground))
    fleet = tuple(_vehicle(each, stops, day.settings) for each in checked.cars)
    problem = committed(Problem(bookings, network, day.settings, fleet), _locked_once(day))
    flags += _missing_distances(checked, problem)
    flags += _lapsed_commitments(day, problem)
    all_flags = in_row_order((*checked.flags, *flags), day)
    progress(1.0)
    return Inputs(
        problem=problem,
        flags=all_flags,
        rows={each.id: each.row for each in checked.bookings},
        cars={each.id: each.row for each in checked.cars},
        stops=stops,
        not_planned=_not_planned(day, all_flags),
        fingerprint=fingerprint(day),
        unplaced=checked.unplaced,
    )


def _number_places(day: Day, checked: Review) -> Places:
    places = Places(day.distances)
    for booking in checked.bookings:
        for site in booking.sites:
            places.add(site)
    bases = [car.sites[0] for car in checked.cars]
    for site in (*bases, *checked.gates):
        if is_placed(site, day.distances):
            places.add(site)
    for site in bases:
        if site.name not in places.by_stop:
            places.by_stop[site.name] = places.by_stop[ENTRANCE]
    return places


def _network(day: Day, places: Places) -> tuple[Network, list[Flag]]:
    try:
        network = places.network(day.settings.corridor)
    except UserError as error:
        return places.bare_network(), [Flag(Part.DISTANCES, None, "", Severity.ERROR, str(error))]
    if not places.km_from_minutes:
        return network, []
    cause = tr("Some pairs have a travel time only. Their distance is worked out from the speed.")
    return network, [Flag(Part.DISTANCES, None, "", Severity.WARNING, cause)]


def _with_roads(
    map_file: str, network: Network, checked: Review, stops: dict[str, int], progress: Progress
) -> tuple[Network, list[Flag]]:
    from carpool_gui.roads.service import road_tables

    if not checked.bookings:
        return network, []
    try:
        gates = network.gates or ()
        answer = road_tables(map_file, network.lon, network.lat, progress, gates=gates)
    except UserError as error:
        return network, [Flag(Part.DISTANCES, None, "", Severity.ERROR, str(error))]
    flags = []
    off_map = sum(fault.cause is Cause.OFF_MAP for fault in answer.problems.values())
    if off_map == len(network) and not len(network.given.keys):
        cause = tr("The road map covers none of the stops. Choose another, or plan without one.")
        flags.append(Flag(Part.DISTANCES, None, "", Severity.ERROR, cause))
    for gate in checked.gates:
        if fault := answer.problems.get(stops[gate.name]):
            cause = tr("{place}: {cause}").format(place=stop_text(gate.name), cause=fault.text())
            flags.append(Flag(Part.SETTINGS, None, gate.name, Severity.WARNING, cause))
    rows: list[Values] = [*checked.bookings, *checked.cars]
    for each in rows:
        for site in each.sites:
            if fault := answer.problems.get(stops[site.name]):
                flags.append(Flag.on(each.row, f"{site.field}_lat", Severity.WARNING, fault.text()))
    return replace(network, roads=answer.tables), flags


def _bookings(
    rows: Sequence[BookingValues], stops: dict[str, int], ground: Problem
) -> Iterator[Booking]:
    rides = [(stops[each.sites[0].name], stops[each.sites[1].name]) for each in rows]
    undecided = [ride for each, ride in zip(rows, rides, strict=True) if each.direction is None]
    likely = iter(likely_directions(ground, undecided))
    for each, ride in zip(rows, rides, strict=True):
        direction = next(likely) if each.direction is None else each.direction
        yield _booking(each, *ride, direction, ground)


def _booking(
    values: BookingValues, pickup: int, dropoff: int, direction: Direction, ground: Problem
) -> Booking:
    service = ground.settings.service
    earliest_min, latest_min, width_min = values.earliest_min, values.latest_min, service.window_min
    arrive_by_min = math.inf if values.arrive_by_min is None else values.arrive_by_min
    if latest_min is None and earliest_min is not None:
        latest_min = earliest_min + width_min
    elif latest_min is None:
        latest_min = arrive_by_min - _direct_ride_min(ground, pickup, dropoff, direction)
        width_min = service.arrive_by_window_min
    max_ride_min = values.max_ride_min or math.inf
    if not values.max_ride_min and service.max_extra_ride_min is not None:
        max_ride_min = _direct_ride_min(ground, pickup, dropoff, direction)
        max_ride_min += service.max_extra_ride_min
    return Booking(
        values.id,
        pickup,
        dropoff,
        latest_min - width_min if earliest_min is None else earliest_min,
        latest_min,
        values.party,
        max_ride_min,
        direction,
        values.private,
        arrive_by_min,
        values.fare,
        values.linked_to or None,
    )


def _direct_ride_min(problem: Problem, pickup: int, dropoff: int, direction: Direction) -> float:
    legs = _direct_legs(problem, pickup, dropoff, direction)
    driving_min = sum(leg.minutes for leg in legs if math.isfinite(leg.minutes))
    return problem.settings.service.service_min + driving_min


def _direct_legs(problem: Problem, pickup: int, dropoff: int, direction: Direction) -> list[Leg]:
    gates = problem.gates_leaving(direction)
    freeway_at = 1 if gates else 0
    return [
        problem.leg(origin, target, freeway=at == freeway_at)
        for at, (origin, target) in enumerate(pairwise((pickup, *gates, dropoff)))
    ]


def _vehicle(values: VehicleValues, stops: dict[str, int], settings: Settings) -> Vehicle:
    own = dict(values.own_settings)
    return Vehicle(
        values.id,
        values.seats or settings.service.seats,
        stops[values.sites[0].name],
        -math.inf if values.shift_start_min is None else values.shift_start_min,
        math.inf if values.shift_end_min is None else values.shift_end_min,
        _with_own(settings.costs, own),
        _with_own(settings.carbon, own),
    )


def _with_own(group: Group, own: dict[str, Any]) -> Group | None:
    changes = {each.name: own[each.name] for each in fields(group) if each.name in own}
    return replace(group, **changes) if changes else None


def _missing_distances(checked: Review, problem: Problem) -> Iterator[Flag]:
    """A place that is known only by name may still lack the pair that its own ride needs."""
    gates_located = all(gate.point for gate in checked.gates)
    for values, booking in zip(checked.bookings, problem.bookings, strict=True):
        pickup, dropoff = values.sites
        if gates_located and pickup.point and dropoff.point:
            continue
        gates = checked.gates if booking.direction is Direction.OUT else checked.gates[::-1]
        legs = _direct_legs(problem, booking.pickup, booking.dropoff, booking.direction)
        for leg, ends in zip(legs, pairwise((pickup, *gates, dropoff)), strict=True):
            if math.isinf(leg.km) and leg.km_source is leg.minutes_source is Source.ESTIMATED:
                origin, target = (site.address or stop_text(site.name) for site in ends)
                cause = tr("The distance table has nothing from “{origin}” to “{target}”.")
                cause = cause.format(origin=origin, target=target)
                field = "dropoff_address" if ends[1] is dropoff else "pickup_address"
                yield Flag.on(values.row, field, Severity.WARNING, cause)


def _locked_once(day: Day) -> Day:
    """Should two locks name one booking, the first keeps it."""
    taken: set[str] = set()
    trips: list[Trip] = []
    for trip in day.locked_trips:
        trips += without((trip,), taken.intersection(trip.pickups))
        taken.update(trip.pickups)
    return replace(day, locked_trips=tuple(trips))


def _lapsed_commitments(day: Day, problem: Problem) -> Iterator[Flag]:
    trips = (*day.locked_trips, *(day.under_way.started if day.under_way else ()))
    locked = {each for trip in trips for each in trip.pickups}
    cars = {trip.vehicle for trip in trips if trip.vehicle} | day.locked_vehicles
    carless = {each for trip in trips if not trip.vehicle for each in trip.pickups}
    for ids, cause in (
        (
            locked - problem.booking_by_id.keys(),
            tr("These locked bookings are gone or left out, so their trips go without: {ids}"),
        ),
        (
            day.holds.keys() - locked - problem.booking_by_id.keys(),
            tr("These bookings were promised a time, but are gone or left out: {ids}"),
        ),
        (
            cars - problem.vehicle_by_id.keys(),
            tr("These cars are gone or left out, so the locks no longer name them: {ids}"),
        ),
        (
            carless & problem.booking_by_id.keys() if problem.fleet else set(),
            tr("These bookings were locked before there was a fleet, and are free again: {ids}"),
        ),
    ):
        if ids:
            cause = cause.format(ids=tr(", ").join(sorted(ids)))
            yield Flag(Part.PLAN, None, "", Severity.WARNING, cause)


def _not_planned(day: Day, flags: Iterable[Flag]) -> tuple[NotPlanned, ...]:
    causes: dict[int | None, dict[str, None]] = defaultdict(dict)
    for flag in flags:
        if flag.part is Part.BOOKINGS and flag.leaves_row_out:
            causes[flag.key][flag.cause] = None
    return tuple(
        NotPlanned(row, " ".join(causes[row.key])) for row in day.bookings if row.key in causes
    )
