"""Reads csv, tsv and whatever else has one record a line and a separator between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from carpool_gui.day.parsing.text import cleaned
from carpool_gui.errors import Progress, UserError
from carpool_gui.files.importing.formats.overflow import ROWS_BEFORE_LOOKING, has_too_many_bookings
from carpool_gui.files.importing.headings import count_known
from carpool_gui.files.importing.sheets import MAX_CELLS, Rows, Sheet, too_many_cells
from carpool_gui.i18n import tr

# In a tie the earlier wins: a comma may also be a decimal mark, or part of an address.
_SEPARATORS = ("\t", ";", ",", "|", "，", "；")
_DECLARED = re.compile(r'\A"?sep=(.)"?[ ,;\t]*$', re.IGNORECASE | re.MULTILINE)
_DECORATION = re.compile(r"^(?:```.*|[|+]? *:?[-=]{3,}[-=:|+ ]*)$", re.MULTILINE)
_AS_TEXT = re.compile(r"""="([^"]*)"|['`]([+0-9][0-9 -]*)""")
_SAMPLE_ROWS = 60


def delimited_sheet(text: str, name: str, progress: Progress) -> Sheet:
    text = cleaned(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))
    if any(sign in text for sign in ("```", "---", "===")):
        text = _DECORATION.sub("", text)
    cell = _unwrapped if any(sign in text for sign in "='`") else str.strip
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max((*_SEPARATORS, " "), key=lambda each: _fitness(text, each))
    if separator != " " and text.count(separator) > 4 * MAX_CELLS:
        raise too_many_cells(name)
    rows: Rows = {}
    number, expected = 0, text.count("\n") + 1
    try:
        for number, record in enumerate(_records(text, separator), start=1):
            if number % 1000 == 0:
                progress(number / expected)
            if any(record) and any(cells := list(map(cell, record))):
                rows[number] = cells
                if len(rows) == ROWS_BEFORE_LOOKING and has_too_many_bookings(rows):
                    return Sheet("", rows, separator=separator, is_cut_short=True)
    except csv.Error:
        raise _open_quote(name, number + 1) from None
    if '"' in text:
        _check_quotes(rows, separator, name)
    return Sheet("", rows, separator=separator)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    if separator == " ":
        text = re.sub(r"[ \u3000]+$", "", text, flags=re.MULTILINE).replace("\u3000", " ")
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _unwrapped(text: str) -> str:
    """Exports write ="007" or '007 to stop Excel from dropping the zeros."""
    text = text.strip()
    if text.startswith(("=", "'", "`")) and (match := _AS_TEXT.fullmatch(text)):
        return match[1] or match[2] or ""
    return text


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """How many headings the separator reveals, and then how regular it makes the rows."""
    records = []
    try:
        for record in islice(_records(text[:100_000], separator), _SAMPLE_ROWS):
            records.append(record)
    except csv.Error:
        pass
    widths = Counter(len(record) for record in records if len(record) > 1)
    if not widths:
        return 0, 0
    width, regular = widths.most_common(1)[0]
    if separator == " ":
        # Spaces are everywhere, so they count only where nothing else divides the lines.
        is_table = regular > widths.total() * 0.6 and not re.search("[\t;,|].*[\t;,|]", text[:9999])
        headers = [each for each in records if is_table and len(each) == width]
        return 3 * any(count_known(each) >= 3 for each in headers[:3]), 0
    known = max(count_known(record) for record in records[:30])
    return known if known >= 2 else 0, regular


def _check_quotes(rows: Rows, separator: str, name: str) -> None:
    """A quote that is never closed swallows the rows below it into one cell."""
    width = Counter(map(len, islice(rows.values(), _SAMPLE_ROWS))).most_common(1)
    least = max(2, width[0][0] - 2) if width else 2
    for number, cells in rows.items():
        for cell in cells:
            if "\n" in cell and any(
                line.count(separator) >= least and re.search("[0-9]", line)
                for line in cell.split("\n")[1:]
            ):
                raise _open_quote(name, number)


def _open_quote(name: str, row: int) -> UserError:
    message = tr("{file}, row {row}: a quotation mark is opened and never closed.")
    return UserError(message.format(file=name, row=row))
