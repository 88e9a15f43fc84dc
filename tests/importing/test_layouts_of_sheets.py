"""Sheets as people lay them out. No row may vanish unreported."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

from carpool_gui.day.checks import check_day
from carpool_gui.day.day import Day
from carpool_gui.errors import UserError
from carpool_gui.files.importing.bookings import read_bookings
from carpool_gui.files.importing.options import ImportOptions
from tests.importing.sheets import cells, from_text, open_topics, reported_rows, saved, workbook

PLAIN = [["ID", "Name", "From", "To", "Time"], ["1", "Ann", "X", "Y", "8:00"]]


def test_a_web_forms_export():
    imported = from_text(
        "Timestamp,Email Address,Your name,Mobile number,Where should we pick you up?,"
        "Where are you going?,Date of travel,What time would you like to be picked up?,"
        "How many people are travelling?,Anything else we should know?\n"
        '3/12/2026 21:04:11,a@example.com,Ann Lee,07700 900123,"12 High St, Leeds",Airport,'
        '3/14/2026,8:15:00 AM,2,"Two bags,\nring twice"\n'
    )
    assert (imported.date, open_topics(imported)) == (datetime.date(2026, 3, 14), [])
    assert cells(
        imported, "id", "name", "phone", "pickup_address", "earliest", "party", "notes"
    ) == [
        ("2", "Ann Lee", "07700 900123", "12 High St, Leeds", "08:15", "2", "Two bags,\nring twice")
    ]
    assert dict(imported.rows[0].extra) == {
        "Timestamp": "3/12/2026 21:04:11",
        "Email Address": "a@example.com",
    }


def test_a_colleagues_workbook(tmp_path):
    book = workbook(
        [
            ["咸阳—西安 拼车登记表"],
            ["制表：调度室", None, None, "日期：2026年3月14日"],
            [],
            [
                "序号",
                "客人姓名",
                "联系方式",
                "上车",
                None,
                None,
                "下车",
                None,
                None,
                "出发时间",
                "人数",
                "备注",
            ],
            [None, None, None, "地点", "经度", "纬度", "地点", "经度", "纬度"],
            [
                1,
                "张三",
                13800138000,
                "咸阳湖",
                108.7,
                34.3,
                "北站",
                108.9,
                34.4,
                datetime.time(8, 15),
                2,
            ],
            [2, "李四", 2988886666, "同上", 108.7, 34.3, "机场", 108.8, 34.4, None, "1人"],
            [3, "王五", None, "秦都站", 108.6, 34.3, "北站", 108.9, 34.4, "下午3:20", 1, "已取消"],
            [4, "赵六", None, "秦都站", 108.6, 34.3, "北站", 108.9, 34.4, "9点", 1],
            [5, "孙七", None, "秦都站", 108.6, 34.3, "北站", 108.9, 34.4, "9点半", 1],
            [6, "周八", None, "秦都站", 108.6, 34.3, "北站", 108.9, 34.4, "待定", "=1+1"],
            [7],
            ["合计", None, None, None, None, None, None, None, None, None, "=SUM(K6:K11)"],
            ["注：请提前十分钟到达"],
        ],
        "登记",
    )
    sheet = book.active
    for cells_merged in ("A1:L1", "D4:F4", "G4:I4", "J6:J7", *(f"{c}4:{c}5" for c in "ABCJKL")):
        sheet.merge_cells(cells_merged)
    sheet["C7"].number_format = "00000000000"
    sheet.row_dimensions[9].hidden = True
    for cell in sheet[10]:
        cell.font = Font(strike=True)
    book.create_sheet("说明", 0).append(["每天更新"])
    imported = read_bookings(saved(book, tmp_path))
    assert cells(imported, "name", "earliest", "party", "skip_cause") == [
        ("张三", "08:15", "2", ""),
        ("李四", "08:15", "1", ""),
        ("王五", "15:20", "1", "cancelled"),
        ("赵六", "09:00", "1", "hidden"),
        ("孙七", "09:30", "1", "struck_out"),
        ("周八", "待定", "=1+1", ""),
    ]
    assert cells(imported, "phone", "pickup_address", "dropoff_lon")[:2] == [
        ("13800138000", "咸阳湖", "108.9"),
        ("02988886666", "咸阳湖", "108.8"),
    ]
    assert reported_rows(imported) == {1, 2, 7, 12, 13, 14}
    causes = {flag.field: flag.cause for flag in check_day(Day(imported.rows)) if flag.key == 5}
    assert "no saved value" in causes["party"] and "待定" in causes["earliest"]


def test_a_chat_groups_list():
    imported = from_text(
        "#接龙\n3月14日 拼车\n"
        "1. 张三 13800138000 2人 8:15 咸阳人民广场到西安北站\n"
        "2. 李四，下午3点半，秦都站→机场T3，一位，13900139000，有行李\n"
        "3、王五 早上七点 从咸阳湖去小寨 13700137000\n"
        "4. 赵六 还没定\n"
    )
    assert cells(
        imported, "name", "phone", "party", "earliest", "pickup_address", "dropoff_address", "notes"
    ) == [
        ("张三", "13800138000", "2", "08:15", "咸阳人民广场", "西安北站", ""),
        ("李四", "13900139000", "1", "15:30", "秦都站", "机场T3", "有行李"),
        ("王五", "13700137000", "", "07:00", "咸阳湖", "小寨", ""),
        ("赵六 还没定", "", "", "", "", "", ""),
    ]
    assert reported_rows(imported) == {1, 2}
    english = from_text(
        "Ann Lee, 2 pax, 8:15am from High St to the Airport, 07700 900123\n"
        "Bob - 9pm - Mill Lane -> Station"
    )
    assert cells(english, "name", "party", "earliest", "pickup_address", "dropoff_address") == [
        ("Ann Lee", "2", "08:15", "High St", "the Airport"),
        ("Bob", "", "21:00", "Mill Lane", "Station"),
    ]


ASIDES = [
    "Total,,,,3",
    "Note: ring first, always",
    "Morning",
    "合计,2",
    "2 bookings,,,,3",
    "Prepared by,,Li,Wang",
    "12,,,,,0",
    "ID,Name,From,To,Time",
    ",,,,",
]
ROWS = [
    "7,Ann,X,Y,8:00",
    "8,,Total Fitness,Y,",
    "9,Bob,,,tbd",
    "10,Cy,X,Y,9:00,extra",
    "11;Di;X;Y;9:00",
]


@given(st.lists(st.sampled_from(ASIDES + ROWS), max_size=8))
def test_every_row_is_kept_or_reported(lines):
    lines = ["Report", "ID,Name,From,To,Time", ROWS[0], *lines]
    imported = from_text("\n".join(lines))
    kept = {row.origin.row for row in imported.rows}
    assert kept == {number for number, line in enumerate(lines, start=1) if line in ROWS}
    filled = {number for number, line in enumerate(lines, start=1) if line.strip(",")}
    assert kept | reported_rows(imported) == filled - {2}


def test_a_second_block_with_its_columns_in_another_order():
    imported = from_text(
        "Name,From,To,Time\nAnn,X,Y,8:00\n\nReturns\nName,To,From,Time\nAnn,X,Y,17:00"
    )
    assert cells(imported, "pickup_address", "dropoff_address") == [("X", "Y"), ("Y", "X")]


def test_a_second_table_of_another_shape_is_an_error():
    imported = from_text(
        "Name,From,To,Time\nAnn,X,Y,8:00\nPhone,Origin,Pax,Departure\n123,X,2,9:00"
    )
    assert (len(imported.rows), reported_rows(imported, errors=True)) == (1, {3, 4})


def test_rows_under_a_heading_that_says_cancelled_are_skipped():
    imported = from_text(
        "From,To,Time,Status\nX,Y,7:00,Canceled\nX,Y,8:00,OK\nCancelled\nX,Y,9:00,"
    )
    assert cells(imported, "skip_cause") == ["cancelled", "", "cancelled"]


def test_an_unquoted_comma_never_shifts_a_row_silently():
    imported = from_text(
        "Time,From,To,Name\n8:00,X,Y,Ann\n8:00,X,Y,\n9:00,12 High St, Leeds,Y,Bob\n"
        "9:00,1 Low St, York,Y,"
    )
    assert cells(imported, "skip_cause") == ["", "", "misaligned", "misaligned"]
    assert reported_rows(imported, errors=True) == {4, 5}


def test_an_open_quote_is_refused_with_its_row():
    with pytest.raises(UserError, match="row 2: a quotation mark"):
        from_text('Time,From,To,Name\n8:00,X,Y,"Ann\n9:00,X,Y,Bob\n9:30,X,Y,Cy\n')


def test_a_party_merged_over_several_rows_is_not_counted_for_each(tmp_path):
    book = workbook([["From", "To", "Time", "Pax"], ["X", "Y", "8:00", 3], ["Z", "Y", "8:05"]])
    book.active.merge_cells("D2:D3")
    assert cells(read_bookings(saved(book, tmp_path)), "party") == ["3 for 2 rows"] * 2


def test_one_booking_on_two_merged_rows_is_one_booking(tmp_path):
    book = workbook([["From", "To", "Time", "Pax"], ["X", "Y", "8:00", 3]])
    for column in "ABCD":
        book.active.merge_cells(f"{column}2:{column}3")
    assert cells(read_bookings(saved(book, tmp_path)), "party") == ["3"]


def test_two_sheets_of_bookings_are_a_question(tmp_path):
    book = workbook(PLAIN, "Monday")
    tuesday = book.create_sheet("Tuesday")
    for row in (PLAIN[0], ["2", "Bob", "X", "Y", "9:00"]):
        tuesday.append(row)
    with pytest.raises(UserError, match="--sheet Tuesday"):
        read_bookings(saved(book, tmp_path))
    assert cells(read_bookings(saved(book, tmp_path), ImportOptions(sheet="tuesday")), "name") == [
        "Bob"
    ]
    tuesday.sheet_state = "hidden"
    assert cells(read_bookings(saved(book, tmp_path)), "name") == ["Ann"]


def test_a_row_of_units_belongs_to_the_header():
    imported = from_text("From,To,Time,Max ride\n,,hh:mm,h\nX,Y,8:00,1.5")
    assert cells(imported, "max_ride_min") == ["90"]
