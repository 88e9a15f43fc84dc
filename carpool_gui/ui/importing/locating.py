"""Runs the address dialogs, and carries their outcome to the address book and the day."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from carpool_gui.day.address_book import AddressBook, Entry, address_key, centre_of
from carpool_gui.day.checks import review
from carpool_gui.day.day import Day
from carpool_gui.errors import UserError
from carpool_gui.files.address_store import load_address_book, save_address_book
from carpool_gui.i18n import tr
from carpool_gui.roads.answers import Suggestion
from carpool_gui.ui import messages
from carpool_gui.ui.document import Document
from carpool_gui.ui.importing.places_dialog import AddressBookDialog, LocateDialog
from carpool_gui.ui.importing.places_model import Place
from carpool_gui.ui.jobs import Control, JobRunner, run_with_progress
from solver.settings import Point

_LEAST_LIKENESS = 70


def locate_addresses(document: Document, parent: QWidget, *, say_if_none: bool = True) -> None:
    """Asks for the addresses that have neither coordinates nor distances."""
    day = document.day
    book, places, near = run_with_progress(parent, tr("Reading…"), lambda _: _unplaced(day))
    if not places:
        if say_if_none:
            messages.show_note(parent, tr("Every address is located already."))
        return
    dialog = LocateDialog(parent, document, places, near)
    resting = "" if day.map_file else tr("With a road map, its streets and places are suggested.")
    dialog.status.setText(tr("Searching…"))
    runner = JobRunner(dialog)
    runner.start(
        partial(_suggest, [each for each in places if not each.point], book, day.map_file, near),
        lambda _: dialog.status.setText(resting),
        on_error=lambda error: dialog.status.setText(str(error)),
        on_partial=dialog.take_suggestions,
    )
    is_accepted = dialog.exec()
    runner.cancel()
    dialog.deleteLater()
    if is_accepted and (entries := _entries(places)):
        document.edit(
            tr("Locate addresses"),
            _relocated(document.day, AddressBook(), AddressBook().with_entries(entries)),
        )
        _save(parent, lambda: save_address_book(load_address_book().with_entries(entries)))


def edit_address_book(document: Document, parent: QWidget) -> None:
    day = document.day
    book, near = run_with_progress(
        parent, tr("Reading…"), lambda _: (load_address_book(), _centre(day))
    )
    places = [Place(each.address, each.point) for _, each in sorted(book.entries.items())]
    dialog = AddressBookDialog(parent, document, places, near)
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if is_accepted:
        edited = AddressBook().with_entries(_entries(places))
        if (after := _relocated(document.day, book, edited)) is not document.day:
            document.edit(tr("Locate addresses"), after)
        _save(parent, lambda: save_address_book(edited))


def _save(parent: QWidget, save: Callable[[], None]) -> None:
    run_with_progress(parent, tr("Saving…"), lambda _: save(), cancellable=False)


def _unplaced(day: Day) -> tuple[AddressBook, list[Place], Point | None]:
    try:
        book = load_address_book()
    except UserError:  # the day can still be located; saving will say what is wrong
        book = AddressBook()
    places: dict[str, Place] = {}
    for address in review(day).unplaced:
        places.setdefault(address_key(address), Place(address, book.find(address)))
    return book, list(places.values()), _centre(day)


def _centre(day: Day) -> Point | None:
    return centre_of([*day.bookings, *day.fleet]) or day.settings.corridor.entrance


def _entries(places: Sequence[Place]) -> list[Entry]:
    return [Entry(place.address, place.point) for place in places if place.point]


def _relocated(day: Day, old: AddressBook, new: AddressBook) -> Day:
    bookings, fleet = new.follow(old, day.bookings), new.follow(old, day.fleet)
    is_same = bookings == day.bookings and fleet == day.fleet
    return day if is_same else replace(day, bookings=bookings, fleet=fleet)


def _suggest(
    places: Sequence[Place],
    book: AddressBook,
    map_file: str | None,
    near: Point | None,
    control: Control,
) -> None:
    """First what the address book has under a similar spelling, then what the map has."""
    from rapidfuzz import fuzz, process

    from carpool_gui.roads.service import suggest

    keys = list(book.entries)
    for place in places:
        control(0)
        alike = process.extract(
            address_key(place.address),
            keys,
            scorer=fuzz.ratio,
            limit=3,
            score_cutoff=_LEAST_LIKENESS,
        )
        entries = [(book.entries[key], score) for key, score, _ in alike]
        label = tr("{address} (address book)")
        if entries:
            found = [
                Suggestion(label.format(address=each.address), each.point, round(score), False)
                for each, score in entries
            ]
            control.partial((place, found))
    if map_file:
        for place in places:
            control(0)
            control.partial((place, suggest(map_file, place.address, control, near=near)))
