"""Whatever a table holds, the outcome is rows or a message."""

import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

from carpool_gui.errors import UserError
from carpool_gui.files.importing.bookings import bookings_in
from carpool_gui.files.importing.distances import distances_in
from carpool_gui.files.importing.finding import guess_kind
from carpool_gui.files.importing.fleet import fleet_in
from carpool_gui.files.importing.options import ImportOptions
from carpool_gui.files.importing.sources import text_source

HEADINGS = ["ID", "From", "To", "Time", "Latest", "Date", "Pax", "Fare", "km", "Driver", "Seats"]
HEADINGS += ["o_lat", "o_lon", "Pickup GPS", "Route", "Children", "Adults", "Notes", "A", "B", ""]
VALUES = ["", "", "A", "B", "x", "0", "1", "8.5", "0815", "8:15", "23:50-0:10", "3/4/2026", "46095"]
VALUES += [
    "1,234",
    "108.9 34.2",
    "1.5 2.5",
    "Total",
    "同上",
    "A→B",
    '"',
    "-1",
    "²",
    "1e999",
    "٣",
    "2/30",
]

tables = st.builds(
    lambda separator, header, rows: "\n".join(map(separator.join, [header, *rows])),
    st.sampled_from([";", "\t", ",", " "]),
    st.lists(st.sampled_from(HEADINGS), max_size=7),
    st.lists(st.lists(st.sampled_from(VALUES), max_size=7), max_size=5),
)


@settings(max_examples=120)
@given(tables, st.sampled_from([None, 0, 2, 99]))
def test_no_table_breaks_a_reader(text, header_row):
    options = ImportOptions(header_row=header_row)
    with contextlib.suppress(UserError):
        source = text_source(text, "day.csv")
        assert guess_kind(source) in ("bookings", "fleet", "distances")
        for read, name in ((bookings_in, "id"), (fleet_in, "vehicle")):
            assert all(getattr(row, name) for row in read(source, options, {}).rows)
        assert not (distances_in(source, options, {}).table.km < 0).any()
