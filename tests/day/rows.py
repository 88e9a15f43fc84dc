"""Small days to test with, between two towns about 12 km apart."""

from carpool_gui.day.day import Day
from carpool_gui.day.rows import BookingRow, VehicleRow
from solver.settings import Corridor, Point, Settings

GATES = Settings(Corridor(Point(108.745, 34.335), Point(108.87, 34.30), freeway_km=16.0))
NO_COORDINATES = dict.fromkeys(("pickup_lon", "pickup_lat", "dropoff_lon", "dropoff_lat"), "")


def booking(key, **cells):
    usual = {
        "id": str(key),
        "earliest": "08:00",
        "latest": "08:10",
        "pickup_lon": f"{108.70 + key / 1000:.3f}",
        "pickup_lat": "34.33",
        "dropoff_lon": f"{108.94 + key / 1000:.3f}",
        "dropoff_lat": "34.26",
    }
    return BookingRow(key=key, **usual | cells)


def named(key, pickup, dropoff, **cells):
    return booking(key, pickup_address=pickup, dropoff_address=dropoff, **NO_COORDINATES | cells)


def car(key, **cells):
    usual = {"vehicle": f"V{key}", "base_lon": "108.71", "base_lat": "34.34"}
    return VehicleRow(key=key, **usual | cells)


def day_of(*bookings, settings=GATES, **parts):
    return Day(bookings, settings=settings, **parts)
