"""The self-test can fail. That it passes is shown in test_offline.py."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from openpyxl import Workbook
from PySide6.QtGui import QPainter, QPdfWriter

from carpool_gui.cli.self_test import inspection, samples
from carpool_gui.cli.self_test.robot import Failure
from carpool_gui.files.exporting.paper.fonts import sheet_families

FAULTY = """
import sys
from PySide6.QtCore import QTimer
from carpool_gui.cli import main
from carpool_gui.ui import day_files, messages

def open_with_a_fault(files, example, opening=day_files.DayFiles.open_example):
    opening(files, example)
    QTimer.singleShot(0, lambda: {fault})

day_files.DayFiles.open_example = open_with_a_fault
sys.exit(main(["--self-test", "--report", sys.argv[1]]))
"""


@pytest.mark.parametrize(
    ("fault", "told"),
    [("1 / 0", "ZeroDivisionError"), ("messages.show_error(None, 'Oh dear')", "Oh dear")],
)
def test_a_fault_in_the_window_fails_it(tmp_path, fault, told):
    report = tmp_path / "report.json"
    command = [sys.executable, "-c", FAULTY.format(fault=fault), report]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=False)
    assert run.returncode == 1
    assert told in json.loads(report.read_text(encoding="utf-8"))["failure"]


def test_it_reads_which_characters_a_pdf_shows(qapp, tmp_path):
    path = tmp_path / "sheet.pdf"
    writer = QPdfWriter(str(path))
    with QPainter(writer) as painter:
        font = painter.font()
        font.setFamilies(sheet_families())
        painter.setFont(font)
        painter.drawText(500, 500, "abcdef1380")
    inspection.check_pdf(path, "face83")
    with pytest.raises(Failure, match="张"):
        inspection.check_pdf(path, "face张")


def test_a_workbook_that_lost_a_leading_zero_fails_it(tmp_path):
    book = Workbook()
    for phone in (samples.PHONE, int(samples.PHONE)):
        book.create_sheet().append(["B1", samples.NAME, phone])
    book.save(tmp_path / "plan.xlsx")
    with pytest.raises(Failure, match="Only 1"):
        inspection.check_workbook(tmp_path / "plan.xlsx", ["B1"])


def test_a_kernel_that_was_compiled_fails_it(monkeypatch):
    legs = import_module("solver.kernels.legs")  # first, since it sets numba up
    numba = import_module("numba")

    fresh = numba.njit(lambda: 1)
    fresh()
    monkeypatch.setattr(legs, "fresh", fresh, raising=False)
    with pytest.raises(Failure, match=r"compiled, not loaded.*lambda"):
        inspection.check_nothing_was_compiled()
