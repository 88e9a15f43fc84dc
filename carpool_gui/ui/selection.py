"""What is picked out, shared by the tables, the trip list, the map and the timeline."""

from PySide6.QtCore import QObject, Signal

from solver.plan import Plan, Trip


class Selection(QObject):
    """A booking brings its trip with it, and a trip its car."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.booking: str | None = None
        self.trip: Trip | None = None
        self.vehicle: str | None = None
        self._plan: Plan | None = None

    def select_booking(self, booking: str) -> None:
        trip = self._trip_of(booking)
        self._set(booking, trip, trip.vehicle if trip else None)

    def select_trip(self, trip: Trip) -> None:
        self._set(None, trip, trip.vehicle)

    def select_vehicle(self, vehicle: str) -> None:
        self._set(None, None, vehicle)

    def clear(self) -> None:
        self._set(None, None, None)

    def follow(self, plan: Plan | None) -> None:
        """Keep to the same passengers in a plan that has changed."""
        self._plan = plan
        if self.booking is not None:
            self.select_booking(self.booking)
        elif self.trip is not None:
            trip = next(filter(None, map(self._trip_of, self.trip.pickups)), None)
            self._set(None, trip, trip.vehicle if trip else None)

    def _trip_of(self, booking: str) -> Trip | None:
        trips = self._plan.trips if self._plan else ()
        return next((trip for trip in trips if booking in trip.pickups), None)

    def _set(self, booking: str | None, trip: Trip | None, vehicle: str | None) -> None:
        if (booking, trip, vehicle) != (self.booking, self.trip, self.vehicle):
            self.booking, self.trip, self.vehicle = booking, trip, vehicle
            self.changed.emit()
