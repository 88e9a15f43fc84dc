"""The pinned versions, and the platforms that they must have wheels for."""

import platform
import re
import sys
import tempfile
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from project import HERE, run

FILE = HERE / "pins.txt"
PYTHON = "3.11"
OLDEST_MACOS = 12


@dataclass(frozen=True)
class Target:
    wheel_tag: str  # pip also takes wheels for older versions of the system
    sys_platform: str


def _mac(processor: str) -> Target:
    return Target(f"macosx_{OLDEST_MACOS}_0_{processor}", "darwin")


WINDOWS = Target("win_amd64", "win32")
TARGETS = (WINDOWS, _mac("arm64"), _mac("x86_64"))


def pins_for(sys_platform: str = sys.platform) -> list[Requirement]:
    lines = FILE.read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if line and not line.startswith("#")]
    system = {"sys_platform": sys_platform}
    return [pin for pin in pins if pin.marker is None or pin.marker.evaluate(system)]


def unmet() -> list[str]:
    """The pins that this Python lacks, or has in another version."""
    return [_plain(pin) for pin in pins_for() if not _is_installed(pin)]


def download(target: Target, folder: Path, *more: str, python: str = PYTHON) -> None:
    """Wheels only. pip would judge markers by this machine, so they are settled here."""
    wanted = [*map(_plain, pins_for(target.sys_platform)), *more]
    run(
        *(sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:"),
        *("--python-version", python, "--platform", target.wheel_tag, "--dest", str(folder)),
        *wanted,
    )


def install(python: Path) -> None:
    """Left to itself, pip on a new Mac takes wheels that an older one cannot load."""
    pip = (str(python), "-m", "pip", "install", "--quiet", "--only-binary=:all:", "-r", str(FILE))
    if sys.platform == "darwin":
        with tempfile.TemporaryDirectory() as wheels:
            download(_mac(platform.machine()), Path(wheels), python=platform.python_version())
            run(*pip, "--no-index", "--find-links", wheels)
    else:
        run(*pip)


def needs_newer_macos(wheel_record: str) -> bool:
    versions = [int(major) for major in re.findall(r"macosx_(\d+)_", wheel_record)]
    return min(versions, default=0) > OLDEST_MACOS


def _plain(pin: Requirement) -> str:
    return f"{pin.name}{pin.specifier}"


def _is_installed(pin: Requirement) -> bool:
    try:
        package = metadata.distribution(pin.name)
    except metadata.PackageNotFoundError:
        return False
    is_too_new = needs_newer_macos(package.read_text("WHEEL") or "")
    return package.version in pin.specifier and not is_too_new
