"""Changes to one trip's stops."""

from solver.kernels.jit import kernel
from solver.kernels.records import Record


@kernel
def add_stops(trip: Record, booking: int, party: int, pickup_at: int, dropoff_at: int) -> None:
    for at in range(trip.size, pickup_at, -1):
        trip.pickups[at] = trip.pickups[at - 1]
    for at in range(trip.size, dropoff_at, -1):
        trip.dropoffs[at] = trip.dropoffs[at - 1]
    trip.pickups[pickup_at] = trip.dropoffs[dropoff_at] = booking
    trip.size += 1
    trip.load += party


@kernel
def drop_stops(trip: Record, booking: int, party: int) -> None:
    pickups = dropoffs = 0
    for at in range(trip.size):
        trip.pickups[pickups], trip.dropoffs[dropoffs] = trip.pickups[at], trip.dropoffs[at]
        pickups += trip.pickups[at] != booking
        dropoffs += trip.dropoffs[at] != booking
    trip.size -= 1
    trip.load -= party


@kernel
def copy_trip(source: Record, target: Record) -> None:
    target.size, target.load = source.size, source.load
    target.car, target.cost = source.car, source.cost
    for at in range(source.size):
        target.pickups[at], target.dropoffs[at] = source.pickups[at], source.dropoffs[at]
