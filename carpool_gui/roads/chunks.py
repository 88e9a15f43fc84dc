"""Cuts an extract into pieces that osmium reads from memory.

That gives exact progress and a quick cancel, tells a truncated file before any work is done, and
opens any path: on Windows osmium cannot open one with letters outside the system's code page.
"""

import bz2
import gzip
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import osmium

from carpool_gui.errors import UserError
from carpool_gui.i18n import tr

_CHUNK_BYTES = 1 << 20
_PBF_MARK = b"\x0a\x09OSMHeader"
_LONGEST_BLOCK_HEADER = 1 << 16
_SIZE_FIELD = 3


def chunks_of(path: Path) -> Iterator[tuple[osmium.io.FileBuffer, float]]:
    """Each piece, with the share of the file read so far. The content tells the format."""
    with path.open("rb") as file:
        start = file.read(1024)
        if _PBF_MARK not in start[:32]:
            yield osmium.io.FileBuffer(_xml(path, start), "osm"), 1.0
            return
        size = path.stat().st_size
        header_end, *ends = _block_ends(file, size, path)
        file.seek(0)
        header = file.read(header_end)
        for end in ends:
            if end - file.tell() >= _CHUNK_BYTES or end == size:
                yield osmium.io.FileBuffer(header + file.read(end - file.tell()), "pbf"), end / size


def damaged(path: Path) -> UserError:
    text = tr("{file} is damaged or was not downloaded completely. Download it again.")
    return UserError(text.format(file=path.name))


def _xml(path: Path, start: bytes) -> bytes:
    unpacker = bz2 if start.startswith(b"BZh") else gzip if start.startswith(b"\x1f\x8b") else None
    try:
        with unpacker.open(path, "rb") if unpacker else path.open("rb") as file:
            if b"<osm" in (start := file.read(4096)):
                return bytes(start + file.read())
    except EOFError:
        raise damaged(path) from None
    text = tr("{file} is not an OpenStreetMap extract. Choose a file that ends in .osm.pbf.")
    raise UserError(text.format(file=path.name))


def _block_ends(file: BinaryIO, size: int, path: Path) -> list[int]:
    """A block is the length of its header, the header, and as many bytes as the header says."""
    ends = [0]
    while ends[-1] < size:
        file.seek(ends[-1])
        length = int.from_bytes(file.read(4), "big")
        body = _body_size(file.read(length)) if length <= _LONGEST_BLOCK_HEADER else None
        if body is None or ends[-1] + 4 + length + body > size:
            raise damaged(path)
        ends.append(ends[-1] + 4 + length + body)
    return ends[1:]


def _body_size(header: bytes) -> int | None:
    """The header is a protocol buffer: pairs of numbers, a field's key and its value or length."""
    at = 0
    while at < len(header):
        key, at = _number(header, at)
        value, at = _number(header, at)
        if key == _SIZE_FIELD << 3:
            return value
        at += value if key & 7 == 2 else 0
    return None


def _number(data: bytes, start: int) -> tuple[int, int]:
    value = 0
    for at in range(start, len(data)):
        value |= (data[at] & 0x7F) << 7 * (at - start)
        if data[at] < 0x80:
            return value, at + 1
    return 0, len(data)
