"""The tables of results: plans, trips, routes, pickups and what was not served."""

from collections.abc import Iterable, Iterator

from carpool_gui.day.flags import locate
from carpool_gui.day.parsing.numbers import parse_number
from carpool_gui.day.parsing.times import parse_time
from carpool_gui.day.rows import BookingRow
from carpool_gui.day.wording import breach_text, name_of, unserved_text
from carpool_gui.errors import Progress
from carpool_gui.files.exporting.describing import place_text
from carpool_gui.files.exporting.excel.tab import Form, Value
from carpool_gui.files.exporting.excel.tables import (
    Field,
    Table,
    distance_field,
    extra_headings,
    extra_values,
)
from carpool_gui.files.exporting.report import Report
from carpool_gui.files.exporting.text import joined
from carpool_gui.i18n import tr
from solver.plan import Choice, Plan, choose
from solver.timetable import Breach, Ride, StopKind, TimedTrip, Timetable, Totals

Values = list[Value]


def names_of_plan(report: Report, index: int) -> list[str]:
    plans = report.planning.result.plans
    return [name_of(choice) for choice in Choice if choose(plans, choice) == index]


def plans_table(report: Report, progress: Progress) -> Table:
    fields = [
        Field(tr("Plan no."), Form.WHOLE),
        Field(tr("Choice")),
        Field(tr("Chosen")),
        *_money_fields(),
        distance_field(tr("Distance")),
        Field(tr("Trips"), Form.WHOLE),
        Field(tr("Cars"), Form.WHOLE),
        Field(tr("Passengers"), Form.WHOLE),
        Field(tr("Unserved bookings"), Form.WHOLE),
        Field(tr("Broken rules"), Form.WHOLE),
    ]
    rows = [
        [at + 1, joined(names_of_plan(report, at)), None, *_plan_values(plan, timetable)]
        for at, (plan, timetable) in enumerate(report.front(progress))
    ]
    chosen = report.planning.chosen
    if report.planning.edited:
        name = tr("Plan {number}, changed by hand").format(number=chosen + 1)
        rows.append([None, name, None, *_plan_values(report.plan, report.timetable)])
        chosen = len(rows) - 1
    rows[chosen][2] = tr("yes")
    return Table(tr("Pareto set"), fields, rows, highlighted=chosen)


def trips_table(report: Report) -> Table:
    fields = [
        *_trip_fields(),
        Field(tr("Direction")),
        Field(tr("First pickup"), Form.CLOCK),
        Field(tr("Last drop-off"), Form.CLOCK),
        Field(tr("Pickup order")),
        Field(tr("Drop-off order")),
        Field(tr("Passengers"), Form.WHOLE),
        distance_field(tr("Distance")),
        Field(tr("Fares"), Form.MONEY),
        *_money_fields(),
        _rules_field(),
    ]
    rows = [
        [
            *_trip_values(report, each),
            report.direction_of(each),
            each.start_min,
            each.stops[-1].time_min,
            " → ".join(each.trip.pickups),
            " → ".join(each.trip.dropoffs),
            each.totals.passengers,
            each.totals.km,
            each.totals.fares,
            *_money_values(each.totals),
            _rules_text(
                [rule for rule in each.breaches if rule.booking is None]
                + [rule for booking in each.trip.pickups for rule in report.breaches_of(booking)]
            ),
        ]
        for each in report.trips
    ]
    return Table(tr("Trips"), fields, rows)


def drivers_table(report: Report) -> Table:
    fields = [
        Field(tr("Car")),
        Field(tr("Driver")),
        Field(tr("Phone")),
        Field(tr("Leaves the base"), Form.CLOCK),
        Field(tr("Back at the base"), Form.CLOCK),
        Field(tr("Trips"), Form.WHOLE),
        Field(tr("Passengers"), Form.WHOLE),
        distance_field(tr("Distance")),
        distance_field(tr("Driven empty")),
        Field(tr("Fares"), Form.MONEY),
        *_money_fields(),
        _rules_field(),
    ]
    rows: list[Values] = [
        [
            car.vehicle,
            report.inputs.cars[car.vehicle].driver,
            report.inputs.cars[car.vehicle].phone,
            car.empty_legs[0].start_min,
            car.empty_legs[-1].end_min,
            len(car.trips),
            car.totals.passengers,
            car.totals.km,
            sum(leg.km for leg in car.empty_legs),
            car.totals.fares,
            *_money_values(car.totals),
            _rules_text([*car.breaches, *(rule for each in car.trips for rule in each.breaches)]),
        ]
        for car in report.timetable.cars
    ]
    return Table(tr("Drivers"), fields, rows)


def routes_table(report: Report) -> Table:
    fields = [
        *_trip_fields(),
        Field(tr("Time"), Form.CLOCK),
        Field(tr("Action")),
        Field(tr("Booking")),
        Field(tr("Name")),
        Field(tr("Phone")),
        Field(tr("Party"), Form.WHOLE),
        Field(tr("Address")),
        distance_field(tr("From the stop before")),
        Field(tr("Aboard"), Form.WHOLE),
        Field(tr("Fare"), Form.MONEY),
        Field(tr("Notes")),
        _rules_field(),
    ]
    rows: list[Values] = []
    starts = set()
    for timed in report.trips:
        starts.add(len(rows))
        rows += _stop_rows(report, timed)
    return Table(tr("Routes"), fields, rows, group_starts=starts)


def pickups_table(report: Report) -> Table:
    """In order of time, as the dispatcher would phone through them."""
    extra = extra_headings(report.inputs.rows.values())
    fields = [
        Field(tr("Booking")),
        Field(tr("Name")),
        Field(tr("Phone")),
        Field(tr("Party"), Form.WHOLE),
        Field(tr("Pickup time"), Form.CLOCK),
        Field(tr("Pickup address")),
        Field(tr("Arrival time"), Form.CLOCK),
        Field(tr("Drop-off address")),
        *_trip_fields(),
        Field(tr("Driver's phone")),
        Field(tr("Fare"), Form.MONEY),
        Field(tr("Earliest pickup"), Form.CLOCK),
        Field(tr("Latest pickup"), Form.CLOCK),
        Field(tr("Late (min)"), Form.TENTHS),
        Field(tr("Ride (min)"), Form.TENTHS),
        Field(tr("Arrive by"), Form.CLOCK),
        Field(tr("Private")),
        Field(tr("Own fare"), Form.MONEY),
        Field(tr("Linked to")),
        Field(tr("Notes")),
        _rules_field(),
        Field(tr("Warnings")),
        *map(Field, extra),
    ]
    rides = [(ride, timed) for timed in report.trips for ride in timed.rides]
    rides.sort(key=lambda each: each[0].pickup_min)
    rows = [_pickup_row(report, ride, timed, extra) for ride, timed in rides]
    return Table(tr("Pickups"), fields, rows)


def unserved_table(report: Report) -> Table:
    """Also the rows that never reached the planner, so that every booking is accounted for."""
    cases = [
        (report.inputs.rows[each.id], tr("Unserved"), unserved_text(each, report.problem))
        for each in report.plan.unserved
    ]
    cases += ((each.row, tr("Not planned"), each.why) for each in report.inputs.not_planned)
    extra = extra_headings(row for row, _, _ in cases)
    fields = [
        Field(tr("Booking")),
        Field(tr("Status")),
        Field(tr("Reason"), is_alert=True),
        Field(tr("Name")),
        Field(tr("Phone")),
        Field(tr("Party"), Form.WHOLE),
        Field(tr("Earliest pickup"), Form.CLOCK),
        Field(tr("Latest pickup"), Form.CLOCK),
        Field(tr("Arrive by"), Form.CLOCK),
        Field(tr("Pickup address")),
        Field(tr("Drop-off address")),
        Field(tr("Notes")),
        Field(tr("Imported from")),
        *map(Field, extra),
    ]
    rows = [
        [row.id, status, why, *_as_booked(row), *extra_values(row, extra)]
        for row, status, why in cases
    ]
    return Table(tr("Unserved"), fields, rows, when_empty=tr("Every booking is served."))


def _as_booked(row: BookingRow) -> Values:
    """A cell that could not be read stays as it was typed."""
    party = parse_number(row.party or "1")
    times = [(parse_time(text), text) for text in (row.earliest, row.latest, row.arrive_by)]
    return [
        row.name,
        row.phone,
        party if party is not None and party.is_integer() else row.party,
        *(text if minutes is None else minutes for minutes, text in times),
        row.pickup_address or ", ".join(filter(None, (row.pickup_lat, row.pickup_lon))),
        row.dropoff_address or ", ".join(filter(None, (row.dropoff_lat, row.dropoff_lon))),
        row.notes,
        locate(row) if row.origin else None,
    ]


def _stop_rows(report: Report, timed: TimedTrip) -> Iterator[Values]:
    fares = {ride.booking: ride.fare for ride in timed.rides}
    for at, stop in enumerate(timed.stops):
        id_, is_pickup = stop.booking or "", stop.kind is StopKind.PICKUP
        row = report.inputs.rows[id_] if id_ else _NOBODY
        breaches = [rule for rule in timed.breaches if at == 0 and rule.booking is None]
        yield [
            *_trip_values(report, timed),
            stop.time_min,
            name_of(stop.kind),
            id_,
            row.name,
            row.phone,
            report.problem.booking_by_id[id_].party if id_ else None,
            place_text(
                report, row.pickup_address if is_pickup else row.dropoff_address, stop.place
            ),
            stop.leg_km,
            stop.aboard,
            fares[id_] if is_pickup else None,
            row.notes if is_pickup else None,
            _rules_text(breaches + (report.breaches_of(id_) if is_pickup else [])),
        ]


_NOBODY = BookingRow(key=-1)


def _pickup_row(report: Report, ride: Ride, timed: TimedTrip, extra: list[str]) -> Values:
    booking, row = report.problem.booking_by_id[ride.booking], report.inputs.rows[ride.booking]
    return [
        booking.id,
        row.name,
        row.phone,
        booking.party,
        ride.pickup_min,
        place_text(report, row.pickup_address, booking.pickup),
        ride.dropoff_min,
        place_text(report, row.dropoff_address, booking.dropoff),
        *_trip_values(report, timed),
        report.car_of(timed).phone,
        ride.fare,
        booking.earliest_min,
        booking.latest_min,
        ride.late_min,
        ride.ride_min,
        booking.arrive_by_min if row.arrive_by.strip() else None,
        tr("yes") if booking.private else None,
        booking.fare,
        booking.linked_to,
        row.notes,
        _rules_text(report.breaches_of(booking.id)),
        _rules_text(each for each in timed.warnings if each.booking == booking.id),
        *extra_values(row, extra),
    ]


def _trip_fields() -> list[Field]:
    return [Field(tr("Trip"), Form.WHOLE), Field(tr("Car")), Field(tr("Driver"))]


def _trip_values(report: Report, timed: TimedTrip) -> Values:
    return [report.number_of(timed), timed.trip.vehicle, report.car_of(timed).driver]


def _money_fields() -> list[Field]:
    return [
        Field(tr("Passenger cost"), Form.MONEY),
        Field(tr("Revenue"), Form.MONEY),
        Field(tr("Carbon cost"), Form.MONEY),
        Field(tr("CO₂ (kg)"), Form.TENTHS),
    ]


def _money_values(totals: Totals) -> Values:
    return [totals.passenger_cost, totals.revenue, totals.carbon_cost, totals.co2_kg]


def _plan_values(plan: Plan, timetable: Timetable) -> Values:
    return [
        *_money_values(timetable.totals),
        timetable.totals.km,
        len(plan.trips),
        len(timetable.cars) or None,
        timetable.totals.passengers,
        len(plan.unserved),
        len(timetable.breaches) or None,
    ]


def _rules_field() -> Field:
    return Field(tr("Broken rules"), is_alert=True)


def _rules_text(breaches: Iterable[Breach]) -> str:
    return joined(map(breach_text, breaches))
