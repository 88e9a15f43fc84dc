"""Versioned JSON: the envelope of everything that the program stores for the user."""

import contextlib
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from carpool_gui.errors import UserError
from carpool_gui.files.atomic import read_bytes, replacing
from carpool_gui.folders import data_folder
from carpool_gui.i18n import tr

T = TypeVar("T")
Content = dict[str, Any]
# By the version that each reads: it returns the same content in the next version's form.
Migrations = Mapping[int, Callable[[Content], Content]]


@dataclass(frozen=True)
class Store(Generic[T]):
    """One JSON file in the data folder. `decode` may fail in any ordinary way on bad content."""

    kind: str
    version: int
    encode: Callable[[T], Content]
    decode: Callable[[Content], T]
    migrations: Migrations = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return data_folder() / f"{self.kind}.json"

    def read(self, path: Path | None = None) -> T | None:
        """None if nothing is stored yet; a UserError if the file is newer or damaged."""
        path = path or self.path
        if not path.exists():
            return None
        with reading(path):
            content = json.loads(read_bytes(path))
            return self.decode(unwrap(content, path, self.kind, self.version, self.migrations))

    def write(self, value: T, path: Path | None = None) -> None:
        """Atomic. A file that `read` refuses is never overwritten: the same UserError is raised."""
        path = path or self.path
        self.read(path)
        data = to_json(wrap(self.encode(value), self.kind, self.version), indent=1)
        with contextlib.suppress(OSError):  # `replacing` then says what is wrong
            path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            temporary.write_bytes(data)


def wrap(content: Content, kind: str, version: int) -> Content:
    return {"format": f"carpool-{kind}", "version": version, **content}


def unwrap(stored: Any, path: Path, kind: str, version: int, migrations: Migrations) -> Content:
    """The content, brought up to `version`. Call it inside `reading`."""
    content = dict(expect(stored, dict))
    if content.pop("format") != f"carpool-{kind}":
        raise ValueError("another kind of file")
    found = expect(content.pop("version"), int)
    if found > version:
        text = tr("{file} was saved by a newer version of Carpool. Update Carpool to use it.")
        raise UserError(text.format(file=path))
    for older in range(found, version):
        content = migrations[older](content)
    return content


def to_json(content: Content, indent: int | None = None) -> bytes:
    separators = None if indent else (",", ":")
    text = json.dumps(content, ensure_ascii=False, indent=indent, separators=separators)
    # Half a surrogate pair, as a broken paste can leave, becomes its JSON escape.
    return text.encode("utf-8", "backslashreplace") + b"\n"


@contextlib.contextmanager
def reading(path: Path, *also: type[Exception]) -> Iterator[None]:
    """Turns the errors that bad content causes into one message."""
    ordinary = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)
    caught: tuple[type[Exception], ...] = (*ordinary, *also)
    try:
        yield
    except caught as error:
        text = tr(
            "{file} is damaged, or is another kind of file. It has been left as it is. "
            "Restore it from a backup, or move it away to start afresh."
        )
        raise UserError(text.format(file=path)) from error


def expect(value: object, kind: type[T]) -> T:
    """A JSON value of exactly this type, or a TypeError."""
    if type(value) is not kind:
        raise TypeError(f"expected {kind.__name__}, found {type(value).__name__}")
    return value
