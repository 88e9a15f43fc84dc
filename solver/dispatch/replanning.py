"""Re-planning that changes as little as possible."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from solver.dispatch.changes import minute, seats
from solver.dispatch.edits import Trips, by_car, served
from solver.dispatch.filling import Pulse, fill
from solver.dispatch.holds import opens_min, with_holds
from solver.dispatch.mending import Draft
from solver.dispatch.restoring import least_disruptive
from solver.dispatch.rules import breaches_of, pickup_times, scored, worsened
from solver.options import Result
from solver.plan import Trip
from solver.problem import Booking, Hold, Problem
from solver.scoring import Scorer
from solver.timetable import Timetable

# Plans a problem, starting from the trips given.
Search = Callable[[Problem, Trips], Result]

# How many trips are freed around each booking that is still unserved, round by round.
_FREED_TRIPS = (6, 20, 60)


def serve_the_rest(draft: Draft, search: Search, pulse: Pulse) -> Draft:
    """Fit everyone who can be fitted, and rearrange trips only for those who cannot."""
    scorer = Scorer(draft.problem)
    trips = fill(scorer, draft.trips, _waiting(scorer, draft.trips), pulse)
    tried: set[Trip] = set()
    for count in _FREED_TRIPS:
        freed = _trips_around(scorer, trips, _waiting(scorer, trips), count)
        if freed - tried:
            tried = freed
            pulse()
            plans = search(_freeing(draft.problem, trips, freed), trips).plans
            trips = least_disruptive(scorer, trips, [plan.trips for plan in plans], pulse)
            trips = fill(scorer, trips, _waiting(scorer, trips), pulse)
    return replace(draft, trips=trips)


def keep_told_times(draft: Draft, told: Timetable) -> Draft:
    """Hold to its old time each pickup that has moved without need, which saves a phone call."""
    told_min = {booking: seat.pickup_min for booking, seat in seats(told).items()}
    scorer = Scorer(draft.problem)
    holds: dict[str, Hold] = {}
    for driven in by_car(draft.trips):
        holds.update(_hold_back(scorer, driven, told_min))
    return replace(draft, problem=with_holds(draft.problem, holds))


def _hold_back(scorer: Scorer, driven: Trips, told_min: Mapping[str, float]) -> dict[str, Hold]:
    bookings = {each: scorer.problem.booking_by_id[each] for t in driven for each in t.pickups}
    untried = [each for each in bookings.values() if _may_keep(each, told_min.get(each.id))]
    part = scored(scorer, driven)
    holds: dict[str, Hold] = {}
    while True:
        now_min = pickup_times(part)
        moved = [each for each in untried if minute(now_min[each.id]) != minute(told_min[each.id])]
        if not moved:
            return holds
        booking, time_min = moved[0], told_min[moved[0].id]
        untried.remove(booking)
        hold = replace(booking.hold, not_before_min=time_min, not_after_min=time_min)
        one_car = replace(scorer.problem, bookings=tuple(bookings.values()), locked_trips=())
        trial = scored(Scorer(with_holds(one_car, holds | {booking.id: hold})), driven)
        if not worsened(breaches_of(part), breaches_of(trial)):
            part, holds[booking.id] = trial, hold


def _may_keep(booking: Booking, told_min: float | None) -> bool:
    last_min = booking.hold.not_after_min
    return told_min is not None and opens_min(booking) <= told_min <= last_min < float("inf")


def _waiting(scorer: Scorer, trips: Trips) -> list[str]:
    """Those unserved only for lack of room, the larger parties first."""
    taken = served(trips)
    bookings = (each for each in scorer.problem.bookings if each.id not in taken)
    hopeful = (each for each in bookings if scorer.own_reason(each) is None)
    return [each.id for each in sorted(hopeful, key=lambda each: (-each.party, opens_min(each)))]


def _trips_around(scorer: Scorer, trips: Trips, bookings: list[str], count: int) -> set[Trip]:
    """Those nearest in time. A trip that breaks a rule was allowed to, and stays."""
    timetable = scorer.timetable(trips)
    excused = {car.vehicle for car in timetable.cars if not car.keeps_rules}
    locked = served(scorer.problem.locked_trips)
    movable = [
        timed
        for timed in timetable.trips
        if not timed.breaches and timed.trip.vehicle not in excused
        if locked.isdisjoint(timed.trip.pickups)
    ]
    freed: set[Trip] = set()
    for booking in bookings:
        wanted_min = opens_min(scorer.problem.booking_by_id[booking])
        apart_min = {
            timed.trip: abs(timed.start_min - wanted_min) + abs(timed.end_min - wanted_min)
            for timed in movable
        }
        freed.update(sorted(apart_min, key=apart_min.__getitem__)[:count])
    return freed


def _freeing(problem: Problem, trips: Trips, freed: set[Trip]) -> Problem:
    return replace(problem, locked_trips=tuple(trip for trip in trips if trip not in freed))
