"""The model, written the slow and obvious way. It shares no code with the solver's scorers."""

import math
from functools import lru_cache
from itertools import pairwise, product

from solver.plan import Trip

SLACK = 1e-6


class Broken(Exception):
    """A rule does not hold."""


def insist(holds, rule):
    if not holds:
        raise Broken(rule)


@lru_cache(maxsize=50_000)
def drive(problem, origin, target, freeway=False):
    network, corridor = problem.network, problem.settings.corridor
    km = minutes = math.nan
    for at, key in enumerate(network.given.keys.tolist()):
        if key == origin * len(network.lon) + target:
            km, minutes = network.given.km[at], network.given.minutes[at]
    between_gates = network.gates and {origin, target} == set(network.gates)
    if math.isnan(km) and between_gates and corridor.freeway_km is not None:
        km = corridor.freeway_km
    if network.roads is not None:
        if math.isnan(km):
            km = float(network.roads.km[origin, target])
        if math.isnan(minutes) and math.isfinite(network.roads.minutes[origin, target]):
            minutes = float(network.roads.minutes[origin, target]) * corridor.traffic_factor
    if math.isnan(km):
        ends = [_on_sphere(network.lon[each], network.lat[each]) for each in (origin, target)]
        km = 2 * 6371.0088 * math.asin(math.dist(*ends) / 2) * corridor.detour_factor
    if math.isnan(minutes):
        minutes = 60 * km / (corridor.freeway_speed_kmh if freeway else corridor.city_speed_kmh)
    return km, minutes, freeway


def _on_sphere(lon, lat):
    lon, lat = math.radians(lon), math.radians(lat)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def cross(problem, origin, target, town):
    if problem.network.gates is None:
        return [drive(problem, origin, target, True)]
    first, second = problem.network.gates[town], problem.network.gates[1 - town]
    return [
        drive(problem, origin, first),
        drive(problem, first, second, True),
        drive(problem, second, target),
    ]


class Account:
    def __init__(self, problem):
        self.problem = problem
        self.passenger_cost = self.revenue = self.carbon_cost = 0.0
        self.use(None)

    def use(self, car):
        settings = self.problem.settings
        self.seats = car.seats if car else settings.service.seats
        self.costs = car.costs if car and car.costs else settings.costs
        self.carbon = car.carbon if car and car.carbon else settings.carbon

    def pay_for(self, legs, aboard):
        """Returns the minutes driven."""
        costs, carbon = self.costs, self.carbon
        for km, minutes, freeway in legs:
            insist(math.isfinite(km + minutes), "no road")
            toll = costs.toll_per_km if freeway or not costs.toll_on_freeway_only else 0
            self.revenue -= km * (toll + costs.fuel_per_km)
            loaded = (carbon.full_l_per_km - carbon.empty_l_per_km) * aboard / self.seats
            drag = carbon.speed_l_per_km * (60 * km / minutes) ** 2 if minutes else 0
            litres = km * (carbon.empty_l_per_km + loaded + drag)
            self.carbon_cost += litres * carbon.co2_kg_per_l * carbon.carbon_tax_per_t / 1000
        return sum(minutes for _, minutes, _ in legs)

    def board(self, riders, start):
        """Each rider's boarding time and the car's waiting so far."""
        times, clock, waited = [], start, 0.0
        for at, rider in enumerate(riders):
            if at:
                clock += drive(self.problem, riders[at - 1].pickup, rider.pickup)[1]
            insist(math.isfinite(clock), "no road")
            boards = max(clock, rider.earliest_min, rider.hold.not_before_min)
            waited += boards - clock
            times.append((boards, waited))
            clock = boards + self.problem.settings.service.service_min
        return times

    def trip(self, trip, ready=-math.inf):
        """Returns the start, the end and the minutes driven."""
        problem, service = self.problem, self.problem.settings.service
        riders = [problem.booking_by_id[each] for each in trip.pickups]
        leavers = [problem.booking_by_id[each] for each in trip.dropoffs]
        insist(sorted(trip.pickups) == sorted(trip.dropoffs), "stops differ")
        aboard = sum(rider.party for rider in riders)
        insist(aboard <= self.seats, "seats")
        insist(len({rider.direction for rider in riders}) == 1, "direction")
        insist(len(riders) == 1 or not any(rider.private for rider in riders), "private")

        start = max(ready, riders[0].earliest_min, riders[0].hold.not_before_min)
        times = self.board(riders, start)
        room = min(
            waited + max(min(rider.latest_min, rider.hold.not_after_min) - boards, 0)
            for rider, (boards, waited) in zip(riders, times, strict=True)
        )
        start += min(times[-1][1], room)
        boards = dict(
            zip(trip.pickups, (each for each, _ in self.board(riders, start)), strict=True)
        )

        driven = 0.0
        for at, (one, other) in enumerate(pairwise(riders)):
            so_far = sum(rider.party for rider in riders[: at + 1])
            driven += self.pay_for([drive(problem, one.pickup, other.pickup)], so_far)
        clock = boards[riders[-1].id] + service.service_min
        for at, rider in enumerate(leavers):
            if at:
                legs = [drive(problem, leavers[at - 1].dropoff, rider.dropoff)]
            else:
                legs = cross(problem, riders[-1].pickup, rider.dropoff, rider.direction)
            minutes = self.pay_for(legs, aboard)
            driven, clock = driven + minutes, clock + minutes
            self.ride(rider, boards[rider.id], clock)
            aboard, clock = aboard - rider.party, clock + service.service_min
        self.revenue -= self.costs.trip_fixed
        return start, clock, driven

    def ride(self, rider, boards, arrives):
        service, costs = self.problem.settings.service, self.costs
        late, ride = max(boards - rider.latest_min, 0), arrives - boards
        insist(late <= service.max_late_min + SLACK, "late")
        insist(boards <= rider.hold.not_after_min + SLACK, "hold")
        insist(arrives <= rider.arrive_by_min + SLACK, "arrive by")
        insist(ride <= rider.max_ride_min + SLACK or not service.enforce_max_ride, "ride")
        fare = costs.fare if rider.fare is None else rider.fare
        time_cost = costs.in_vehicle_per_min * ride + costs.waiting_per_min * late
        self.passenger_cost += rider.party * (fare + time_cost)
        window = max(rider.latest_min - rider.earliest_min, 1)
        self.revenue += rider.party * fare - costs.late_penalty * late / window

    def empty(self, origin, town, target, to_town):
        if self.problem.network.gates is None or town == to_town:
            return self.pay_for([drive(self.problem, origin, target)], 0)
        return self.pay_for(cross(self.problem, origin, target, town), 0)

    def day(self, car, trips):
        problem, service = self.problem, self.problem.settings.service
        self.use(car)
        self.revenue -= self.costs.vehicle_fixed
        limit = (service.max_driving_min or math.inf) + SLACK
        to_gates = [drive(problem, car.base, gate)[0] for gate in problem.network.gates or (0, 0)]
        home = int(to_gates[1] < to_gates[0])
        place, town, free, at_wheel = car.base, home, car.shift_start_min, 0.0
        for at, trip in enumerate(trips):
            first = problem.booking_by_id[trip.pickups[0]]
            empty = self.empty(place, town, first.pickup, first.direction)
            leaves = max(free + (service.turnaround_min if at else 0), first.hold.set_out_after_min)
            start, end, driven = self.trip(trip, leaves + empty)
            at_wheel += empty
            if at and start - free - empty >= service.break_min - SLACK:
                at_wheel = 0.0 if at_wheel <= limit else empty
            at_wheel += driven
            insist(at_wheel <= limit, "driving time")
            place, town = problem.booking_by_id[trip.dropoffs[-1]].dropoff, 1 - first.direction
            free = end
        empty = self.empty(place, town, car.base, home)
        insist(at_wheel + empty <= limit, "driving time")
        insist(free + empty <= car.shift_end_min + SLACK, "shift")


def score(problem, trips):
    """Passenger cost, revenue and carbon cost. Raises Broken if any rule is."""
    served = [each for trip in trips for each in trip.pickups]
    insist(len(served) == len(set(served)), "served twice")
    insist(len(trips) <= (problem.settings.service.max_trips or math.inf), "max trips")
    for booking in problem.bookings:
        if booking.linked_to:
            insist((booking.id in served) == (booking.linked_to in served), "linked")
    account = Account(problem)
    for trip in trips:
        insist(trip.vehicle in ([car.id for car in problem.fleet] or [None]), "no such car")
        if not problem.fleet:
            account.trip(trip)
    for car in problem.fleet:
        if own := [trip for trip in trips if trip.vehicle == car.id]:
            account.day(car, own)
    return account.passenger_cost, account.revenue, account.carbon_cost


def score_or_none(problem, trips):
    try:
        return score(problem, trips)
    except Broken:
        return None


def passengers(problem, trips):
    return sum(problem.booking_by_id[each].party for trip in trips for each in trip.pickups)


def with_one_more(problem, trips, booking):
    """Every way to add a booking, valid or not."""
    for at, trip in enumerate(trips):
        for first, last in product(range(len(trip.pickups) + 1), repeat=2):
            pickups = (*trip.pickups[:first], booking, *trip.pickups[first:])
            dropoffs = (*trip.dropoffs[:last], booking, *trip.dropoffs[last:])
            yield [*trips[:at], Trip(pickups, dropoffs, trip.vehicle), *trips[at + 1 :]]
    for car in [car.id for car in problem.fleet] or [None]:
        own = [at for at, trip in enumerate(trips) if car and trip.vehicle == car]
        for at in (*own, len(trips)):
            yield [*trips[:at], Trip((booking,), (booking,), car), *trips[at:]]


def best_plans(problem):
    """By exhaustive search: the most passengers served, and the scores of all such plans."""
    plans = [[]]
    for booking in problem.bookings:
        plans += [more for plan in plans for more in with_one_more(problem, plan, booking.id)]
    scored = [(passengers(problem, plan), score_or_none(problem, plan)) for plan in plans]
    most = max(count for count, scores in scored if scores)
    return most, [scores for count, scores in scored if scores and count == most]


def dominates(one, other, slack=1e-7):
    gains = [sign * (b - a) for sign, a, b in zip((1, -1, 1), one, other, strict=True)]
    return min(gains) > -slack / 1000 and max(gains) > slack
