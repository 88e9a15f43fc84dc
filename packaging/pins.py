"""The pinned versions, and the platforms that they must have wheels for."""

import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from project import HERE, run

FILE = HERE / "pins.txt"
PYTHON = "3.11"


@dataclass(frozen=True)
class Target:
    wheel_tag: str  # pip also takes wheels for older versions of the system
    sys_platform: str


WINDOWS = Target("win_amd64", "win32")
OLDEST_MACOS = "12.0"
TARGETS = (
    WINDOWS,
    *(
        Target(f"macosx_{OLDEST_MACOS.replace('.', '_')}_{processor}", "darwin")
        for processor in ("arm64", "x86_64")
    ),
)


def pins_for(sys_platform: str = sys.platform) -> list[Requirement]:
    lines = FILE.read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if line and not line.startswith("#")]
    platform = {"sys_platform": sys_platform}
    return [pin for pin in pins if pin.marker is None or pin.marker.evaluate(platform)]


def unmet() -> list[str]:
    """The pins that this Python lacks, or has in another version."""
    return [_plain(pin) for pin in pins_for() if not _is_installed(pin)]


def download(target: Target, folder: Path, *more: str) -> None:
    """Wheels only. pip would judge markers by this machine, so they are settled here."""
    run(
        *(sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"),
        *("--only-binary=:all:", "--python-version", PYTHON, "--platform", target.wheel_tag),
        *("--dest", folder, *map(_plain, pins_for(target.sys_platform)), *more),
    )


def _plain(pin: Requirement) -> str:
    return f"{pin.name}{pin.specifier}"


def _is_installed(pin: Requirement) -> bool:
    try:
        return metadata.version(pin.name) in pin.specifier
    except metadata.PackageNotFoundError:
        return False
