"""Blocks of cells as spreadsheets put them on the clipboard."""

import html
import re
from collections.abc import Sequence

Block = list[list[str]]

# Excel quotes only a cell with a tab or a line break in it, so "Joe" keeps its quotation marks.
_CELL = re.compile(r'(?:"(?=[^"]*(?:[\t\n]|""))((?:[^"]|"")*+)"|([^\t\n]*))(\t|\n|\Z)')
_NUMBER_OR_TIME = re.compile(r"-?[0-9.:]*")
# Excel's and LibreOffice's ways of saying: no formula, and keep the leading zeros.
_TEXT_CELL = '<td style="mso-number-format:\'\\@\'" sdnum="1033;0;@">{}</td>'
_BREAK = '<br style="mso-data-placement:same-cell">'


def read_block(text: str) -> Block:
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    if '"' not in text:
        return [line.split("\t") for line in text.split("\n")]
    block: Block = [[]]
    for match in _CELL.finditer(text):
        quoted, plain, end = match.groups()
        block[-1].append(plain if quoted is None else quoted.replace('""', '"'))
        if not end:
            break
        if end == "\n":
            block.append([])
    return block


def block_text(block: Block) -> str:
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in block)


def block_html(block: Block, is_text: Sequence[bool]) -> str:
    """What spreadsheets paste by preference. `is_text` has an entry for each column."""
    rows = ("".join(map(_html_cell, row, is_text)) for row in block)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<html><head><meta charset="utf-8"></head><body><table>{body}</table></body></html>'


def _quoted(cell: str) -> str:
    if cell.startswith('"') or "\t" in cell or "\n" in cell or "\r" in cell:
        return '"' + cell.replace('"', '""') + '"'
    return cell


def _html_cell(cell: str, is_text: bool) -> str:
    is_plain = not is_text and _NUMBER_OR_TIME.fullmatch(cell)
    escaped = html.escape(cell).replace("\n", _BREAK)
    return f"<td>{escaped}</td>" if is_plain else _TEXT_CELL.format(escaped)
