"""Opens a file or pasted text by what it holds, since a name such as .xls often lies."""

from dataclasses import replace
from itertools import islice
from pathlib import Path

from carpool_gui.errors import Progress, UserError, no_progress
from carpool_gui.files.importing.decoding import decode, read_bytes
from carpool_gui.files.importing.formats.chat import chat_sheet
from carpool_gui.files.importing.formats.delimited import delimited_sheet
from carpool_gui.files.importing.formats.markup import is_markup, markup_sheets
from carpool_gui.files.importing.headings import count_known
from carpool_gui.files.importing.sheets import Source
from carpool_gui.i18n import tr

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_LONGEST_CHAT = 500_000


def open_source(
    path: Path, encoding: str | None = None, progress: Progress = no_progress
) -> Source:
    data = read_bytes(path)
    if data.startswith(_WORKBOOK_SIGNATURES):
        from carpool_gui.files.importing.formats.workbooks import workbook_sheets

        return _not_empty(Source(path.name, workbook_sheets(data, path.name, progress)))
    decoded = decode(data, path.name, encoding)
    source = text_source(decoded.text, path.name, progress)
    if not decoded.rivals:
        return source
    sample = next(line for line in data.splitlines() if not line.isascii())
    start = max(next(at for at, byte in enumerate(sample) if byte > 127) - 12, 0)
    readings = ((each, sample[start:].decode(each, "replace")[:30]) for each in decoded.rivals)
    return replace(source, encodings=tuple(readings))


def text_source(text: str, name: str, progress: Progress = no_progress) -> Source:
    if is_markup(text):
        return _not_empty(Source(name, markup_sheets(text)))
    sheet = delimited_sheet(text, name, progress)
    has_header = any(count_known(cells) >= 3 for cells in islice(sheet.rows.values(), 40))
    is_table = has_header or text.count("\t") >= 2 * len(sheet.rows) or len(text) > _LONGEST_CHAT
    if not is_table and (chat := chat_sheet(text)):
        return Source(name, (chat,), is_free_text=True)
    return _not_empty(Source(name, (sheet,)))


def _not_empty(source: Source) -> Source:
    sheets = tuple(sheet for sheet in source.sheets if sheet.rows)
    if not sheets:
        raise UserError(tr("{file} is empty.").format(file=source.name))
    return replace(source, sheets=sheets)
