"""Times the reading of large sheets: `python -m benchmarks.importing`."""

import csv
import datetime
import random
import statistics
import tempfile
import time
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import openpyxl

from carpool_gui.day.parsing import dates, times
from carpool_gui.errors import UserError
from carpool_gui.files.importing.bookings import read_bookings
from carpool_gui.files.importing.distances import read_distances

RUNS = 3
LAST_ROW = 1_048_576
HEADER = ["预约号", "客人姓名", "联系方式", "出发时间", "乘客人数", "备注"]
HEADER += [side + part for side in ("上车", "下车") for part in ("地点", "经度", "纬度")]


def bookings(count: int) -> list[list[object]]:
    rng = random.Random(1)
    rows: list[list[object]] = [[*HEADER]]
    for number in range(count):
        when = datetime.datetime(2026, 3, 14, 5) + datetime.timedelta(minutes=rng.randrange(1000))
        row = [f"B{number:05}", f"乘客{number}", 13800000000 + number, when, rng.randint(1, 3), ""]
        for lon in (108.7, 108.95):
            row.append(f"人民路{rng.randrange(9999)}号")
            row += [round(rng.gauss(centre, 0.03), 5) for centre in (lon, 34.3)]
        rows.append(row)
    return rows


def matrix(size: int) -> list[list[object]]:
    rng = random.Random(1)
    names = [f"{number} pickup" for number in range(size)]
    return [
        ["km", *names],
        *([name, *(rng.randrange(4000) / 100 for _ in names)] for name in names),
    ]


def as_csv(rows: list[list[object]], path: Path) -> Path:
    with path.open("w", encoding="gb18030", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def as_xlsx(rows: list[list[object]], path: Path) -> Path:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


def formatted_to_the_end(source: Path, first_empty_row: int, path: Path) -> Path:
    """With a formatted, empty cell in every row down to the last."""
    empty = "".join(
        f'<row r="{row}"><c r="A{row}" s="1"/></row>'
        for row in range(first_empty_row, LAST_ROW + 1)
    )
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            xml = old.read(name).decode("utf-8")
            new.writestr(name, xml.replace("</sheetData>", f"{empty}</sheetData>"))
    return path


def measure(label: str, read: Callable[[], int]) -> None:
    wall_s, cpu_s = [], []
    for _ in range(RUNS):
        for parser in (times.parse_time, times.parse_window, dates.split_date):
            parser.cache_clear()
        started, started_cpu = time.perf_counter(), time.process_time()
        try:
            outcome = f"{read():,} read"
        except UserError:
            outcome = "refused"
        wall_s.append(time.perf_counter() - started)
        cpu_s.append(time.process_time() - started_cpu)
    wall, cpu = statistics.median(wall_s), statistics.median(cpu_s)
    print(f"{label:<50}{wall:6.2f} s  (CPU {cpu:.2f} s)  {outcome}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = as_xlsx(bookings(300), folder / "small.xlsx")
        for label, path in {
            "10,000 bookings, xlsx": as_xlsx(bookings(10_000), folder / "day.xlsx"),
            "10,000 bookings, csv": as_csv(bookings(10_000), folder / "day.csv"),
            "300 bookings, xlsx formatted to row 1,048,576": formatted_to_the_end(
                small, 302, folder / "formatted.xlsx"
            ),
            "200,000 bookings, csv": as_csv(bookings(200_000), folder / "huge.csv"),
        }.items():
            measure(label, partial(lambda path: len(read_bookings(path).rows), path))
        table = as_csv(matrix(600), folder / "matrix.csv")
        measure("600 × 600 distances, csv", lambda: len(read_distances(table).table))


if __name__ == "__main__":
    main()
