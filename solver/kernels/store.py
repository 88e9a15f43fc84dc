"""Where compiled kernels are kept. Importing this does not import numba."""

import hashlib
import platform
import sys
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

_SOURCES = Path(__file__).parent


@cache
def stamp() -> str:
    """Changes with any kernel: numba itself does not notice a change in a function's callees."""
    digest = hashlib.sha256(f"{sys.version_info[:2]} {sys.platform} {platform.machine()}".encode())
    for source in sorted(_SOURCES.glob("*.py"), key=lambda path: path.name):
        digest.update(source.read_text(encoding="utf-8").encode())
    return digest.hexdigest()[:12]


@cache
def folder() -> Path:
    """Beside the sources, where a standalone program ships them; else wherever we may write."""
    beside = _SOURCES / "compiled" / stamp()
    own = platformdirs.user_cache_path("Carpool", appauthor=False) / "compiled" / stamp()
    for candidate in (beside, own):
        if (candidate / "ready").exists() or _is_writable(candidate):
            return candidate
    return Path(tempfile.mkdtemp(prefix="carpool-"))


def is_ready() -> bool:
    return (folder() / "ready").exists()


def mark_ready() -> None:
    if not is_ready():
        (folder() / "ready").touch()


def _is_writable(path: Path) -> bool:
    # Not tempfile, which on Windows retries a forbidden folder almost for ever.
    try:
        path.mkdir(parents=True, exist_ok=True)
        (path / "writable").touch()
    except OSError:
        return False
    return True
