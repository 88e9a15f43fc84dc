import datetime
from dataclasses import replace

from carpool_gui import display, i18n
from carpool_gui.day.to_problem import build_problem
from carpool_gui.files.exporting import SheetOptions
from carpool_gui.files.exporting.chat import pickup_notices, route_text
from tests.exporting.days import booking, day_of, driver_day, planned, trip

FIRST_CAR = SheetOptions(navigation="none", vehicles=frozenset({"陕A12345"}))


def test_a_drivers_whole_day():
    assert route_text(*driver_day(), FIRST_CAR).splitlines() == [
        "李师傅 · 陕A12345 · 07:59–12:09 · 13900139000",
        "",
        "07:59 Leave the base · 2.2 km empty",
        "[Trip 1 · Out · 08:04–08:39]",
        "1) 08:04 Pick up 王芳 (007) · 013800138000 · 2 passengers · collect ¥60.00",
        "    咸阳市秦都区人民西路49号",
        "    Two large cases · Flight: MU2105",
        "2) 08:05 Pick up Ben Okafor (B) · +1 212 555 0147 · 1 passenger · collect ¥45.00",
        "    34.33000, 108.70300",
        "    Own fare: ¥45.00 each",
        "08:16 Freeway, 16.0 km, exit at 08:28",
        "3) 08:38 Drop off 王芳 (007) · 2 passengers",
        "    西安北站",
        "4) 08:39 Drop off Ben Okafor (B) · 1 passenger",
        "    34.28000, 108.90300",
        "",
        "08:40 Break of 108 min, until 10:28",
        "10:28 To the next pickup · 25.8 km empty, by the freeway",
        "[Trip 2 · Out · 11:00–11:33]",
        "1) 11:00 Pick up C · 1 passenger · collect ¥30.00",
        "    34.33000, 108.70400",
        "    Must arrive by 12:30 · Private ride",
        "11:11 Freeway, 16.0 km, exit at 11:23",
        "2) 11:33 Drop off C · 1 passenger",
        "    34.28000, 108.90400",
        "    Must arrive by 12:30",
        "",
        "11:34 Return to the base · 27.6 km empty, by the freeway",
        "12:09 Back at the base",
        "Total: 2 trips · 4 passengers · 107.9 km · collect ¥135.00",
    ]


def test_carried_columns_can_be_kept_from_drivers():
    assert "MU2105" not in route_text(*driver_day(), replace(FIRST_CAR, with_extra_columns=False))


def test_one_trip_without_a_fleet_or_gates():
    day = day_of(booking("A", "08:00"), booking("B", "09:00"))
    corridor = replace(day.settings.corridor, entrance=None, exit=None, freeway_km=None)
    day = replace(day, settings=replace(day.settings, corridor=corridor))
    text = route_text(*planned(day, [trip("B"), trip("A")]), SheetOptions(bookings=frozenset("B")))
    assert text.startswith("Trip 2 · 09:00–")
    assert "to the first drop-off" in text and "uri.amap.com" in text
    assert "08:00" not in text and "base" not in text


def test_a_notice_tells_one_passenger_only_of_their_own_ride():
    notices = pickup_notices(*driver_day(), ["007", "E", "unknown"])
    assert notices == {
        "007": "Hello 王芳, here is your ride (booking 007).\n"
        "Pickup: 08:04, at 咸阳市秦都区人民西路49号\n"
        "Arrival: about 08:38, at 西安北站\n"
        "Car: 陕A12345 · 李师傅 · 13900139000\n"
        "Fare: ¥60.00 · 2 passengers"
    }


def test_a_notice_spells_out_the_next_day():
    day, inputs = driver_day()
    assert "about 00:23 the next day" in pickup_notices(day, inputs, "D")["D"]
    dated = replace(day, date=datetime.date(2026, 12, 31))
    assert "about 2027-01-01 00:23" in pickup_notices(dated, inputs, "D")["D"]


def test_broken_rules_and_staleness_are_marked():
    day, _ = driver_day()
    changed = (replace(day.bookings[0], private="yes", party="3"), *day.bookings[1:])
    day = replace(day, bookings=changed)
    inputs = build_problem(day)
    route, notice = route_text(day, inputs, FIRST_CAR), pickup_notices(day, inputs, ["007"])["007"]
    assert "⚠ Out of date" in route and "⚠ Out of date" in notice
    assert (route.count("⚠ Breaks a rule"), notice.count("⚠ Breaks a rule")) == (2, 1)


def test_in_chinese_with_miles():
    i18n.set_language("zh_CN")
    display.set_units("$", miles=True)
    assert "上高速，行驶 9.9 英里，08:28 下高速" in route_text(*driver_day(), FIRST_CAR)
    assert "车费：$60.00" in pickup_notices(*driver_day(), ["007"])["007"]
