"""The Linux program, made smaller, and its archive."""

import platform
import tarfile
from pathlib import Path

from project import DIST, VERSION, run

# Only these: stripping breaks some libraries that were patched to fit into a wheel.
_WITH_SYMBOLS = ("libpython*.so*", "lib-dynload/*.so", "libllvmlite.so")


def pack(program: Path) -> list[Path]:
    run("strip", *(file for pattern in _WITH_SYMBOLS for file in program.rglob(pattern)))
    path = DIST / f"carpool-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        archive.add(program, program.name)
    return [path]
