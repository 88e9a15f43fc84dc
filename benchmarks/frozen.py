"""The built program's size, and how soon it shows its window and the example's first plan.

Run packaging/build.py first. On Linux with no screen: xvfb-run -a python -m benchmarks.frozen
Plan is pressed the moment the window is up, so nothing has been loaded in the background yet.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DIST = Path(__file__).parents[1] / "dist"
FOLDER, PROGRAM = {
    "win32": ("carpool", "carpool.exe"),
    "darwin": ("Carpool.app", "Contents/MacOS/carpool"),
}.get(sys.platform, ("carpool", "carpool"))
SPANS = {
    "window up": ("launch", "window_up"),
    "Plan to first plan": ("plan_pressed", "first_plan"),
    "Plan to last plan": ("plan_pressed", "plan_example"),
    "launch to first plan": ("launch", "first_plan"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=5, help="how many later starts to time")
    starts = parser.parse_args().starts
    for archive in sorted(DIST.glob("carpool-*")):
        print(f"{archive.name}: {archive.stat().st_size / 1e6:.0f} MB")
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(DIST / FOLDER, Path(scratch, FOLDER), symlinks=True)
        files = [path for path in folder.rglob("*") if path.is_file() and not path.is_symlink()]
        print(f"unpacked: {sum(path.stat().st_size for path in files) / 1e6:.0f} MB")
        drop_from_memory(files)
        first, *later = (start(folder / PROGRAM, Path(scratch)) for _ in range(1 + starts))
    print(f"{'seconds':22}{'very first':>12}{'later, median':>15}{'later, worst':>14}")
    for span in SPANS:
        times = [each[span] for each in later]
        print(f"{span:22}{first[span]:12.2f}{statistics.median(times):15.2f}{max(times):14.2f}")


def drop_from_memory(files: list[Path]) -> None:
    """So that the very first start reads the disk. Only Linux offers this."""
    if sys.platform == "linux":
        os.sync()
        for path in files:
            with path.open("rb") as file:
                os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def start(program: Path, scratch: Path) -> dict[str, float]:
    report, launch = scratch / "report.json", time.time()
    command = (program, "--self-test", "--steps", "2", "--report", report)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    reached = {"launch": launch, **json.loads(report.read_text(encoding="utf-8"))["reached"]}
    return {span: reached[end] - reached[begin] for span, (begin, end) in SPANS.items()}


if __name__ == "__main__":
    main()
