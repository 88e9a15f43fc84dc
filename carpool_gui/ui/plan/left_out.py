"""Tells rows that are left out on purpose from those that the dispatcher means to plan."""

from carpool_gui.day.flags import Part, Severity
from carpool_gui.day.inputs import Inputs, NotPlanned


def faulty_bookings(inputs: Inputs) -> list[NotPlanned]:
    """An import skips a row whose cells do not line up, but its passenger still wants a ride."""
    errors = keys_in_error(inputs, Part.BOOKINGS)
    return [
        each
        for each in inputs.not_planned
        if each.row.key in errors or each.row.skip_cause == "misaligned"
    ]


def keys_in_error(inputs: Inputs, part: Part) -> set[int]:
    flags = (each for each in inputs.flags if each.part is part and each.severity is Severity.ERROR)
    return {each.key for each in flags if each.key is not None}
