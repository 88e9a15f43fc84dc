import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from carpool_gui.day.distances import DistanceTable, name_key

NAN = math.nan
NAMES = ["a", "b", "5 pickup", "北站"]
VALUES = st.sampled_from([None, NAN, 0.0, 2.5, 7.0, math.inf])
EDITS = st.lists(st.tuples(st.sampled_from(NAMES), st.sampled_from(NAMES), VALUES, VALUES))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("５　Pick-up", "5 pickup"),
        ("5_dropoff", "5 dropoff"),
        ("5 下车点", "5 dropoff"),
        ("North  STATION ", "north station"),
        ("高速入口", "entrance"),
        ("Freeway exit", "exit"),
    ],
)
def test_names_match_however_they_are_written(written, meant):
    assert name_key(written) == name_key(meant)


def test_other_stops_stay_apart():
    names = ["5 pickup", "5 dropoff", "5 base", "15 pickup", "5", "entrance", "exit"]
    assert len({name_key(name) for name in names}) == len(names)


@given(st.lists(EDITS, max_size=4))
def test_edits_agree_with_a_dictionary(batches):
    table, expected = DistanceTable(), {}
    for edits in batches:
        before, digest = table, DistanceTable().merged(table).digest
        table = table.edited(edits)
        assert DistanceTable().merged(before).digest == digest
        for origin, target, km, minutes in edits:
            old = expected.get((origin, target), (NAN, NAN))
            new = (old[0] if km is None else km, old[1] if minutes is None else minutes)
            expected[origin, target] = new
    for origin in NAMES:
        for target in NAMES:
            found = table.look_up(origin.upper(), target)
            np.testing.assert_equal(found, expected.get((origin, target), (NAN, NAN)))
    kept = [pair for pair, values in expected.items() if not np.isnan(values).all()]
    assert len(table) == len(kept)
    assert set(table.names) == {name for pair in kept for name in pair}


def test_merging_adds_minutes_to_kilometres_and_the_newer_value_wins():
    older = DistanceTable.from_matrix(["A", "B"], ["B", "C"], km=[[1, 2], [NAN, 4]])
    newer = DistanceTable.from_pairs([("a", "b", NAN, 9), ("b", "c", 5, 6)])
    merged = older.merged(newer)
    assert merged.names == ("A", "B", "C")
    assert merged.look_up("A", "B") == (1, 9)
    assert merged.look_up("B", "C") == (5, 6)


def test_a_value_survives_later_repeats_of_its_pair_that_lack_it():
    table = DistanceTable.build(["a", "b"], [0, 0, 0], [1, 1, 1], [3, NAN, NAN], [NAN, 4, 5])
    assert table.look_up("a", "b") == (3, 5)


def test_equality_ignores_the_bits_of_nan():
    one, same, other = (
        DistanceTable.build(["a", "b"], [0], [1], [km], [minutes])
        for km, minutes in ((1, NAN), (1, -NAN), (2, NAN))
    )
    assert one == same != other
