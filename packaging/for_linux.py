"""The Linux program's archive."""

import platform
import tarfile
from pathlib import Path

from project import DIST, VERSION


def pack(program: Path) -> list[Path]:
    path = DIST / f"carpool-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=4) as archive:
        archive.add(program, program.name)
    return [path]
