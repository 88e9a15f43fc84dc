"""Lets a reader stop early on a sheet that is bound to be refused."""

from itertools import islice

from carpool_gui.files.importing.headings import BOOKINGS, DISTANCES
from carpool_gui.files.importing.sheets import MAX_BOOKINGS, Rows

ROWS_BEFORE_LOOKING = MAX_BOOKINGS + 2000


def has_too_many_bookings(rows: Rows) -> bool:
    """Only a list of distances may rightly be this long."""
    head = list(islice(rows.values(), 30))
    as_bookings, as_distances = (max(map(each.count, head)) for each in (BOOKINGS, DISTANCES))
    filled = sum(len(cells) - cells.count("") > 3 for cells in rows.values())
    return as_bookings > max(as_distances, 3) + 1 and filled > MAX_BOOKINGS + 1000
