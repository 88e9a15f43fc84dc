import logging
import subprocess
import sys

import pytest

from carpool_gui import log

NAME, PHONE = "张伟", "13800138000"
logger = logging.getLogger("carpool_gui.anywhere")


@pytest.fixture(autouse=True)
def started(own_home):
    log.start()
    yield
    log.stop()


def written():
    return log.log_file().read_text(encoding="utf-8")


def fail_over_a_passenger():
    try:
        {}[NAME]
    except KeyError as cause:
        error = FileNotFoundError(2, f"no sheet for {NAME}", f"{PHONE}.pdf")
        error.add_note(NAME)
        raise ExceptionGroup(NAME, [error, ValueError(PHONE)]) from cause


def test_an_error_is_logged_by_its_kinds_and_places_and_not_by_its_texts():
    try:
        fail_over_a_passenger()
    except ExceptionGroup as error:
        logger.error("Writing %s failed at row %d", NAME, 7, exc_info=error)
        logger.error(error)
        logger.error("For %(name)s", {"name": NAME})
    text = written()
    assert NAME not in text
    assert PHONE not in text
    assert "Writing <withheld> failed at row 7" in text
    for part in ("KeyError", "FileNotFoundError 2", "ValueError", "in fail_over_a_passenger"):
        assert part in text


def test_the_log_rotates_and_stays_small(monkeypatch):
    monkeypatch.setattr(log, "MOST_BYTES", 1000)
    log.start()
    for number in range(200):
        logger.info("Line %d", number)
    sizes = [path.stat().st_size for path in log.log_file().parent.iterdir()]
    assert len(sizes) == 1 + log.OLD_FILES
    assert max(sizes) < 1100
    assert "Line 199" in written()


def test_the_file_is_not_held_open_between_records():
    logger.info("First")
    log.log_file().unlink()
    logger.info("Second")
    assert "Second" in written()


def test_a_log_that_cannot_be_written_is_silent(own_home, capsys):
    (own_home / "logs").write_text("a file in the folder's place", encoding="utf-8")
    logger.error("About %s", NAME)
    log.record_hard_crashes()
    assert capsys.readouterr() == ("", "")


def test_a_hard_crash_leaves_its_place_behind(own_home):
    code = "from carpool_gui import log; import os; log.record_hard_crashes(); os.abort()"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode
    assert "line 1 in <module>" in (own_home / "logs" / "crash.log").read_text(encoding="utf-8")
