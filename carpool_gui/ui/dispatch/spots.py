"""What lies under the pointer, and what dropping one such thing on another does."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from carpool_gui.day.day import Day
from carpool_gui.day.dispatch import editing
from carpool_gui.i18n import tr
from carpool_gui.ui.selection import Selection
from solver.plan import Trip
from solver.scoring import Scorer
from solver.timetable import StopKind


@dataclass(frozen=True)
class Spot:
    """A stop, a trip, a car's row, or the unserved. With nothing set, it is empty space."""

    vehicle: str | None = None
    trip: Trip | None = None
    booking: str | None = None
    stop: StopKind | None = None
    unserved: bool = False

    @classmethod
    def of_trip(
        cls, trip: Trip, booking: str | None = None, stop: StopKind | None = None
    ) -> "Spot":
        return cls(trip.vehicle, trip, booking, stop if booking else None)

    @classmethod
    def selected(cls, selection: Selection) -> "Spot":
        unserved = selection.booking is not None and selection.trip is None
        return cls(selection.vehicle, selection.trip, selection.booking, unserved=unserved)

    @property
    def is_movable(self) -> bool:
        return self.booking is not None or self.trip is not None

    @property
    def position(self) -> int | None:
        """Of a pickup among the pickups, or of a drop-off among the drop-offs."""
        if self.trip is None or self.booking is None or self.stop is None:
            return None
        order = self.trip.pickups if self.stop is StopKind.PICKUP else self.trip.dropoffs
        return order.index(self.booking)

    def select(self, selection: Selection) -> None:
        if self.booking is not None:
            selection.select_booking(self.booking)
        elif self.trip is not None:
            selection.select_trip(self.trip)
        elif self.vehicle is not None:
            selection.select_vehicle(self.vehicle)
        else:
            selection.clear()


@dataclass(frozen=True)
class Move:
    label: str  # for the Undo menu, and beside the pointer
    apply: Callable[[Day, Scorer], Day]
    booking: str | None = None  # whose new pickup time is worth saying


def move_for(source: Spot, target: Spot, *, has_fleet: bool) -> Move | None:
    """None where the drop would change nothing."""
    if target.unserved:
        return take_out(source)
    if source.booking is not None:
        return _move_booking(source, source.booking, target, has_fleet)
    if source.trip is None or target.vehicle in (None, source.vehicle):
        return None
    label = tr("Give the trip to car {vehicle}").format(vehicle=target.vehicle)
    return Move(label, partial(editing.move_trip, trip=source.trip, vehicle=target.vehicle))


def take_out(source: Spot) -> Move | None:
    if source.trip is None:
        return None
    if source.booking is None:
        label, bookings = tr("Take the trip out of the plan"), source.trip.pickups
    else:
        label = tr("Take {booking} out of the plan").format(booking=source.booking)
        bookings = (source.booking,)
    return Move(label, partial(editing.take_out, bookings=bookings))


def shift_stop(source: Spot, steps: int) -> Move | None:
    """Earlier or later in the order."""
    if source.trip is None or source.booking is None or source.position is None:
        return None
    position, is_pickup = source.position + steps, source.stop is StopKind.PICKUP
    if steps == 0 or not 0 <= position < len(source.trip.pickups):
        return None
    if is_pickup:
        label = tr("Make {booking} pickup number {number}")
    else:
        label = tr("Make {booking} drop-off number {number}")
    apply = partial(editing.move_stop, booking=source.booking, position=position, pickup=is_pickup)
    return Move(label.format(booking=source.booking, number=position + 1), apply, source.booking)


def _move_booking(source: Spot, booking: str, target: Spot, has_fleet: bool) -> Move | None:
    if target.trip is None:
        return _own_trip(source, booking, target.vehicle, has_fleet)
    if target.trip == source.trip:
        if source.position is None or target.position is None or source.stop is not target.stop:
            return None
        return shift_stop(source, target.position - source.position)
    apply = partial(
        editing.move_booking,
        booking=booking,
        target=target.trip,
        pickup_at=target.position if target.stop is StopKind.PICKUP else None,
        dropoff_at=target.position if target.stop is StopKind.DROPOFF else None,
    )
    return Move(tr("Move {booking} to another trip").format(booking=booking), apply, booking)


def _own_trip(source: Spot, booking: str, vehicle: str | None, has_fleet: bool) -> Move | None:
    is_alone = source.trip is not None and len(source.trip.pickups) == 1
    if (has_fleet and vehicle is None) or (is_alone and vehicle == source.vehicle):
        return None
    if vehicle is None:
        label = tr("Give {booking} a trip of its own")
    else:
        label = tr("Give {booking} a trip of its own in car {vehicle}")
    apply = partial(editing.give_own_trip, booking=booking, vehicle=vehicle)
    return Move(label.format(booking=booking, vehicle=vehicle), apply, booking)
