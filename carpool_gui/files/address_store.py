"""Keeps the address book from day to day."""

from typing import Any

from carpool_gui.day.address_book import AddressBook, Entry
from carpool_gui.files.stored import Store, expect
from solver.settings import Point


def load_address_book() -> AddressBook:
    return STORE.read() or AddressBook()


def save_address_book(book: AddressBook) -> None:
    STORE.write(book)


def _encode(book: AddressBook) -> dict[str, Any]:
    return {
        "places": [
            {"address": entry.address, "lon": entry.point.lon, "lat": entry.point.lat}
            for entry in book.entries.values()
        ]
    }


def _decode(content: dict[str, Any]) -> AddressBook:
    entries = [
        Entry(expect(place["address"], str), Point(float(place["lon"]), float(place["lat"])))
        for place in expect(content["places"], list)
    ]
    if not all(abs(each.point.lon) <= 180 and abs(each.point.lat) <= 90 for each in entries):
        raise ValueError("a place is not on the globe")
    return AddressBook().with_entries(entries)


STORE = Store("addresses", 1, _encode, _decode)
