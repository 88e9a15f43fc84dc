"""Shows that the pins, and nothing but the pins, resolve to wheels for Windows and both Macs."""

import tempfile
from pathlib import Path

from packaging.utils import canonicalize_name, parse_wheel_filename

import pins

_UNPINNED = {"setuptools"}  # PyInstaller asks for it, and none of it is shipped


def main() -> None:
    for target in pins.TARGETS:
        with tempfile.TemporaryDirectory() as folder:
            pins.download(target, Path(folder))
            wheels = {parse_wheel_filename(path.name)[0] for path in Path(folder).iterdir()}
        pinned = {canonicalize_name(pin.name) for pin in pins.pins_for(target.sys_platform)}
        if loose := wheels - pinned - _UNPINNED:
            raise SystemExit(f"{target.wheel_tag} needs what is not pinned: {sorted(loose)}")
        print(f"{target.wheel_tag}: all {len(pinned)} pins have wheels")


if __name__ == "__main__":
    main()
