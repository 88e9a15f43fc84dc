"""What would let an unserved booking ride. Each remedy is tried on the plan before it is given."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

from solver.dispatch.edits import served
from solver.dispatch.filling import Pulse, fit_linked
from solver.dispatch.fitting import Fit, Fitter
from solver.dispatch.holds import has_started, is_stranded, released
from solver.plan import Trip
from solver.problem import Booking, Problem, Vehicle
from solver.scoring import Scorer
from solver.timetable import Timetable

STEP_MIN = 5
FURTHEST_SHIFT_MIN = 180
_ALL_PLACES = 1000


class Remedy(Enum):
    NONE_NEEDED = auto()
    ANOTHER_TIME = auto()  # within the booked window, but not near the time told
    LATER_PICKUP = auto()  # amount: minutes
    EARLIER_PICKUP = auto()  # amount: minutes
    LONGER_RIDE = auto()  # amount: the ride limit that would do
    LATER_ARRIVAL = auto()  # amount: the arrive-by time that would do
    SHARING = auto()
    LARGER_CAR = auto()  # amount: seats
    ONE_MORE_TRIP = auto()
    LATER_SHIFT_END = auto()  # amount: the end that would do
    EARLIER_SHIFT_START = auto()  # amount: the start that would do
    UNLOCKING = auto()
    ONE_MORE_CAR = auto()  # amount: seats


@dataclass(frozen=True)
class Advice:
    remedy: Remedy
    amount: float
    problem: Problem  # with the remedy applied
    fit: Fit  # in that problem
    linked_fit: bool  # whether the bookings linked to this one then have places too


def advise(
    problem: Problem,
    timetable: Timetable,
    booking: str,
    pulse: Pulse = lambda: None,
    limit: int = 3,
) -> list[Advice]:
    """The least demanding remedies first. Each is enough by itself."""
    case = _Case(problem, timetable, problem.booking_by_id[booking], pulse)
    if is_stranded(case.booking.hold):
        return []
    if as_it_is := case.check(Remedy.NONE_NEEDED, 0, problem):
        return [as_it_is]
    if another_time := _another_time(case):
        return [another_time]
    found: list[Advice] = []
    for attempt in _ATTEMPTS:
        if len(found) < limit and (advice := attempt(case)):
            found.append(advice)
    return found


@dataclass(frozen=True)
class _Case:
    problem: Problem
    timetable: Timetable
    booking: Booking
    pulse: Pulse

    @property
    def trips(self) -> tuple[Trip, ...]:
        return tuple(each.trip for each in self.timetable.trips)

    def places(self, problem: Problem, limit: int = _ALL_PLACES) -> list[Fit]:
        self.pulse()
        same_cars = (
            problem.fleet is self.problem.fleet and problem.settings is self.problem.settings
        )
        timetable = self.timetable if same_cars else Scorer(problem).timetable(self.trips)
        return Fitter(problem, timetable).places(self.booking.id, limit)

    def check(self, remedy: Remedy, amount: float, problem: Problem) -> Advice | None:
        fits = self.places(problem, _ALL_PLACES if remedy is Remedy.LATER_PICKUP else 1)
        if not fits:
            return None
        soonest = min(fits, key=lambda fit: fit.ride(self.booking.id).pickup_min)
        partners = problem.linked_groups.get(self.booking.id, frozenset()) - {self.booking.id}
        linked_fit = partners <= served(self.trips) or bool(
            fit_linked(Scorer(problem), self.trips, self.booking.id)
        )
        return Advice(remedy, amount, problem, soonest, linked_fit)

    def rebooked(self, booking: Booking) -> Problem:
        bookings = (booking if each is self.booking else each for each in self.problem.bookings)
        return replace(self.problem, bookings=tuple(bookings))

    def with_car(self, car: Vehicle) -> Problem:
        fleet = (car if each.id == car.id else each for each in self.problem.fleet)
        return replace(self.problem, fleet=tuple(fleet))

    def shifted(self, remedy: Remedy, sign: int, beyond_min: float = 0.0) -> Advice | None:
        booking = self.booking
        for minutes in _steps(beyond_min):
            moved = replace(
                booking,
                earliest_min=booking.earliest_min + sign * minutes,
                latest_min=booking.latest_min + sign * minutes,
                hold=released(booking.hold),
            )
            if advice := self.check(remedy, minutes, self.rebooked(moved)):
                return advice
        return None


def _steps(beyond_min: float) -> range:
    first = max(int(beyond_min // STEP_MIN) * STEP_MIN, STEP_MIN)
    return range(first, first + FURTHEST_SHIFT_MIN, STEP_MIN)


def _another_time(case: _Case) -> Advice | None:
    hold = released(case.booking.hold)
    if hold == case.booking.hold:
        return None
    return case.check(Remedy.ANOTHER_TIME, 0, case.rebooked(replace(case.booking, hold=hold)))


def _later_pickup(case: _Case) -> Advice | None:
    last_min = case.booking.latest_min + case.problem.settings.service.max_late_min
    passed_min = case.booking.hold.set_out_after_min - last_min
    return case.shifted(Remedy.LATER_PICKUP, 1, max(passed_min, 0.0))


def _earlier_pickup(case: _Case) -> Advice | None:
    return case.shifted(Remedy.EARLIER_PICKUP, -1)


def _longer_ride(case: _Case) -> Advice | None:
    booking = case.booking
    if math.isinf(booking.max_ride_min) or not case.problem.settings.service.enforce_max_ride:
        return None
    fits = case.places(case.rebooked(replace(booking, max_ride_min=math.inf)))
    if not fits:
        return None
    needed = math.ceil(min(fit.ride(booking.id).ride_min for fit in fits))
    return case.check(
        Remedy.LONGER_RIDE, needed, case.rebooked(replace(booking, max_ride_min=needed))
    )


def _later_arrival(case: _Case) -> Advice | None:
    booking = case.booking
    if math.isinf(booking.arrive_by_min):
        return None
    fits = case.places(case.rebooked(replace(booking, arrive_by_min=math.inf)))
    if not fits:
        return None
    needed = math.ceil(min(fit.ride(booking.id).dropoff_min for fit in fits))
    return case.check(
        Remedy.LATER_ARRIVAL, needed, case.rebooked(replace(booking, arrive_by_min=needed))
    )


def _sharing(case: _Case) -> Advice | None:
    if not case.booking.private:
        return None
    return case.check(Remedy.SHARING, 0, case.rebooked(replace(case.booking, private=False)))


def _larger_car(case: _Case) -> Advice | None:
    problem, party = case.problem, case.booking.party
    service = problem.settings.service
    if party <= max((car.seats for car in problem.fleet), default=service.seats):
        return None
    larger = replace(
        problem,
        settings=replace(problem.settings, service=replace(service, seats=party)),
        fleet=tuple(replace(car, seats=party) for car in problem.fleet),
    )
    return case.check(Remedy.LARGER_CAR, party, larger)


def _one_more_trip(case: _Case) -> Advice | None:
    settings = case.problem.settings
    if len(case.trips) != settings.service.max_trips:
        return None
    service = replace(settings.service, max_trips=len(case.trips) + 1)
    roomier = replace(case.problem, settings=replace(settings, service=service))
    return case.check(Remedy.ONE_MORE_TRIP, 1, roomier)


def _longer_shift(case: _Case) -> Advice | None:
    if not case.problem.fleet:
        return None
    for minutes in (15, 30, 45, 60, 90, 120, 180):
        for remedy, earlier, later in (
            (Remedy.LATER_SHIFT_END, 0, minutes),
            (Remedy.EARLIER_SHIFT_START, minutes, 0),
        ):
            fleet = tuple(_stretched(car, earlier, later) for car in case.problem.fleet)
            for fit in case.places(replace(case.problem, fleet=fleet), limit=1):
                car = next(each for each in fleet if each.id == fit.timed.trip.vehicle)
                needed = car.shift_end_min if later else car.shift_start_min
                return case.check(remedy, needed, case.with_car(car))
    return None


def _stretched(car: Vehicle, earlier_min: float, later_min: float) -> Vehicle:
    return replace(
        car,
        shift_start_min=car.shift_start_min - earlier_min,
        shift_end_min=car.shift_end_min + later_min,
    )


def _one_more_car(case: _Case) -> Advice | None:
    problem, booking = case.problem, case.booking
    if not problem.fleet:
        return None
    base = min(problem.fleet, key=lambda car: problem.leg(car.base, booking.pickup).minutes).base
    unused_id = max(problem.vehicle_by_id, key=len) + "+"
    fleet = (*problem.fleet, Vehicle(unused_id, booking.party, base))
    return case.check(Remedy.ONE_MORE_CAR, booking.party, replace(problem, fleet=fleet))


def _unlocking(case: _Case) -> Advice | None:
    """Started trips stay, and so does a car that is closed with nothing but those."""
    problem = case.problem
    started = tuple(trip for trip in problem.locked_trips if has_started(problem, trip))
    own = {trip.vehicle for trip in problem.locked_trips if trip not in started}
    if not own:
        return None
    unlocked = replace(problem, locked_trips=started, locked_vehicles=problem.locked_vehicles - own)
    return case.check(Remedy.UNLOCKING, 0, unlocked)


_ATTEMPTS = (
    _unlocking,
    _longer_ride,
    _later_pickup,
    _earlier_pickup,
    _later_arrival,
    _sharing,
    _larger_car,
    _one_more_trip,
    _longer_shift,
    _one_more_car,
)
