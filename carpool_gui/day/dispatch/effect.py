"""What an edit does to the plan, in a line or two."""

from typing import NamedTuple

from carpool_gui.day.day import Day
from carpool_gui.day.dispatch.commitments import committed
from carpool_gui.day.dispatch.locks import current_trips
from carpool_gui.day.wording import breach_text
from carpool_gui.display import clock, money
from carpool_gui.i18n import tr
from solver.dispatch.changes import seats
from solver.dispatch.rescoring import Rescorer
from solver.dispatch.rules import worsened
from solver.scoring import Scorer


class Effect(NamedTuple):
    figures: str
    broken: tuple[str, ...]  # the rules that the edit breaks


def effect_of(old: Day, new: Day, scorer: Scorer, booking: str | None = None) -> Effect:
    """`scorer` is that of the old day. The pickup time of `booking` is given too."""
    before = scorer.timetable(current_trips(old, scorer))
    if new.holds is not old.holds:
        scorer = Rescorer(scorer, committed(scorer.problem, new))
    after = scorer.timetable(current_trips(new, scorer))
    figures = tr("Revenue {revenue}, passenger cost {passenger}, carbon cost {carbon}.").format(
        revenue=signed_money(after.totals.revenue - before.totals.revenue),
        passenger=signed_money(after.totals.passenger_cost - before.totals.passenger_cost),
        carbon=signed_money(after.totals.carbon_cost - before.totals.carbon_cost),
    )
    if seat := seats(after).get(booking or ""):
        figures = f"{tr('Pickup at {time}.').format(time=clock(seat.pickup_min))} {figures}"
    return Effect(figures, tuple(map(breach_text, worsened(before.breaches, after.breaches))))


def signed_money(amount: float) -> str:
    return ("+" if round(amount, 2) >= 0 else "") + money(amount)
