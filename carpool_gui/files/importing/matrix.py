"""Finds a table that has a row and a column for each place."""

import re
from dataclasses import dataclass
from itertools import islice

from carpool_gui.day.distances import name_key
from carpool_gui.day.parsing import words
from carpool_gui.files.importing.sheets import Rows, cell_at

_ROWS_SEARCHED = 30
_SAMPLE = 40


@dataclass(frozen=True)
class Matrix:
    header_row: int
    name_column: int
    targets: dict[int, str]  # by column
    corner: str
    shared_names: int  # of the sampled rows, those that are also a column
    is_evident: bool  # it could be no other kind of table


def find_matrix(rows: Rows, header_row: int | None = None) -> Matrix | None:
    numbers = list(islice(rows, _ROWS_SEARCHED + _SAMPLE))
    if header_row is not None:
        numbers = list(islice((each for each in rows if each >= header_row), _SAMPLE))
    found = [
        matrix
        for at, number in enumerate(numbers[: 1 if header_row else _ROWS_SEARCHED])
        for matrix in _matrices(
            number, rows[number], [rows[n] for n in numbers[at + 1 : at + _SAMPLE]]
        )
    ]
    return max(found, key=lambda each: (each.shared_names, len(each.targets)), default=None)


def _matrices(number: int, header: list[str], below: list[list[str]]) -> list[Matrix]:
    """One for each of the first two filled columns, since the very first may number the rows."""
    below = [cells for cells in below if any(cells)]
    if not below:
        return []
    first = min(next(at for at, text in enumerate(cells) if text) for cells in below)
    if header[0] and header[0] == below[0][0] and len(below[-1]) == len(header) + 1:
        header = ["", *header]  # written without a corner cell
    matrices = []
    for column in (first, first + 1):
        targets = {at: text for at, text in enumerate(header) if text and at > column}
        values = [text for cells in below for text in cells[column + 1 : column + _SAMPLE] if text]
        if not targets or sum(map(is_figure, values)) * 10 < max(len(values), 1) * 7:
            continue
        if sum(
            bool(re.fullmatch(r"[0-9]+[.,][0-9]+|0", text)) for text in targets.values()
        ) * 2 > len(targets):
            continue
        keys = {name_key(text) for text in targets.values()}
        shared = len({name_key(cell_at(cells, column)) for cells in below} & keys)
        corner = cell_at(header, column)
        names_stops = any(key.endswith(("pickup", "dropoff", "entrance", "exit")) for key in keys)
        is_evident = (
            shared >= 2 or not corner or (names_stops and bool(re.search("km|min", corner)))
        )
        matrices.append(Matrix(number, column, targets, corner, shared, is_evident))
    return matrices


def is_figure(text: str) -> bool:
    is_number = bool(
        re.fullmatch(r"-?[\d.,:]+(?:[eE][-+]?\d+)? ?(?:km|mi|m|min|h|公里|分钟?)?", text)
    )
    return is_number or text[0] in "=#" or words.is_impassable(text) or words.is_blank(text)
