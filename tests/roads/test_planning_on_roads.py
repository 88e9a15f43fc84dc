"""`carpool plan --map`, from the spreadsheet to the plan."""

import json

import pytest

from carpool_gui.cli import main
from carpool_gui.roads.datums import Datum, from_wgs84
from solver.settings import Point
from tests.roads.small_maps import degrees


@pytest.fixture
def plan_for(tmp_path, town_file):
    def plan(rides, *flags, datum=Datum.WGS84):
        lines = ["id,earliest,pickup_lon,pickup_lat,dropoff_lon,dropoff_lat"]
        for name, ends in rides.items():
            points = [from_wgs84(Point(*degrees(each)), datum) for each in ends]
            lines.append(",".join([name, "08:00", *(f"{p.lon:.7f},{p.lat:.7f}" for p in points)]))
        bookings, output = tmp_path / "bookings.csv", tmp_path / "plans.json"
        bookings.write_text("\n".join(lines), encoding="utf-8")
        words = ["plan", bookings, "--map", town_file, "--json", output, "--generations", 1, *flags]
        assert main(list(map(str, words))) == 0
        return json.loads(output.read_text(encoding="utf-8"))["plans"][0]

    return plan


@pytest.mark.parametrize("datum", list(Datum))
def test_declared_coordinates_land_on_the_right_street(plan_for, datum):
    """Both streets are left by the same end. One street further would add 400 m."""
    plan = plan_for({"1": ((1900, 400), (1900, 1600))}, "--coordinates", datum.value, datum=datum)
    assert plan["trips"][0]["km"] == pytest.approx(1.4, abs=0.005)


def test_a_stop_off_the_map_is_named_and_the_rest_is_planned(plan_for, capsys):
    plan = plan_for({"near": ((0, 0), (2000, 0)), "far": ((0, 0), (30_000, 0))})
    assert [trip["pickups"] for trip in plan["trips"]] == [["near"]]
    assert [each["id"] for each in plan["unserved"]] == ["far"]
    warning = next(x for x in capsys.readouterr().err.splitlines() if "outside the road map" in x)
    assert "far" in warning


def test_the_users_own_distance_wins(plan_for, tmp_path):
    distances = tmp_path / "distances.csv"
    distances.write_text("from,to,km\n1 pickup,1 dropoff,7\n", encoding="utf-8")
    plan = plan_for({"1": ((0, 0), (2000, 0))}, "--distances", distances)
    assert plan["trips"][0]["km"] == 7
