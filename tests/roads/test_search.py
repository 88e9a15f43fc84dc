"""Address search. A sure match may be taken without a look, so a wrong one must never be sure."""

import pytest

from carpool_gui.roads.service import suggest
from solver.settings import Point
from tests.roads.small_maps import degrees, metres_from, town

STATION, HOTEL = (820, 1620), (410, 30)


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("西安北站", STATION),
        ("陕西省西安市西安北站", STATION),
        ("西安 北站", STATION),
        ("xian north stn", STATION),
        ("grand hotel st martin", HOTEL),
        ("Grand Hotel Saint-Martn", HOTEL),
        ("Hotel Grand Saint Martin, Xi'an", HOTEL),
        ("12 Harbour Road", (1500, 10)),
        ("Harbour Rd. 12", (1500, 10)),
        ("12, harbour road, 710000 Xi'an", (1500, 10)),
        ("12A Harbor Road", (1900, 10)),
        ("科技二路65号", (210, 420)),
        ("西安市科技2路６５號", (210, 420)),
    ],
)
def test_sure_matches(town_file, text, position):
    best, *others = suggest(town_file, text)
    assert best.sure and metres_from(best.point, position) < 5
    assert not any(each.sure for each in others)


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("14 Harbour Road", "Harbour Road"),  # no such house
        ("eglise st", "Église Street"),  # two kilometres long
        ("Corner Bakery", "Corner Bakery"),  # there are two
        ("西安南站", "西安北站"),
        ("Xi'an South Station", "Xi'an North Station"),
        ("科技四路65号", "科技二路 65"),
        ("西安北站南广场", "西安北站"),
        ("12 Harbour Road, Dover", "Harbour Road 12"),
        ("西安", "西安市"),
        ("martin hot", "Grand Hôtel Saint-Martin"),
    ],
)
def test_doubtful_matches_are_offered_but_not_sure(town_file, text, label):
    best = suggest(town_file, text)[0]
    assert best.label.partition(",")[0] == label and not best.sure


@pytest.mark.parametrize("text", ["", "  ,", "zzzzqqq", "(" * 500, "7"])
def test_nothing_alike(town_file, text):
    assert suggest(town_file, text) == []


def test_namesakes_are_told_apart_by_town_or_by_nearness(extract):
    sketch = town()
    sketch.node((0, 200_000), place="town", name="Northam")
    sketch.node((0, 200_100), tourism="hotel", name="Grand Hôtel Saint-Martin")
    file, name = sketch.write(extract), "Grand Hotel Saint-Martin"
    both = suggest(file, name)
    assert {each.label.rpartition(", ")[2] for each in both} == {"Northam", "西安市"}
    assert not both[0].sure
    by_town = suggest(file, f"{name}, Northam")[0]
    assert by_town.sure and metres_from(by_town.point, (0, 200_100)) < 5
    by_nearness = suggest(file, name, near=Point(*degrees((0, 0))))[0]
    assert by_nearness.sure and metres_from(by_nearness.point, HOTEL) < 5


def test_a_map_without_names(sketch, extract):
    sketch.road((0, 0), (100, 0))
    assert suggest(sketch.write(extract), "Mill Lane") == []
