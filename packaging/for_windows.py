"""The Windows program's signatures, zip and installer."""

import os
import shutil
import sys
from pathlib import Path

from project import BUILD, DIST, HERE, PROJECT_SUFFIX, VERSION, run

STEM = f"carpool-{VERSION}-windows"

_PROGRAM_FILES = Path(os.environ.get("PROGRAMFILES(X86)", r"C:\Program Files (x86)"))


def pack(program: Path) -> list[Path]:
    sign(*program.glob("*.exe"))
    made = [Path(shutil.make_archive(str(DIST / STEM), "zip", program.parent, program.name))]
    if _makensis() is None:
        print("NSIS is not installed, so there is no installer.")
        return made
    installer = make_installer(program, BUILD)
    sign(installer)
    return [*made, installer]


def make_installer(program: Path, build: Path) -> Path:
    """This also runs on Linux, for a program that was built under Wine."""
    installer = program.parent / f"{STEM}-setup.exe"
    size_kb = sum(path.stat().st_size for path in program.rglob("*")) // 1024
    values = {
        "VERSION": VERSION,
        "SUFFIX": PROJECT_SUFFIX,
        "PROGRAM": program,
        "ICON": build / "carpool.ico",
        "SIZE_KB": size_kb,
        "OUTPUT": installer,
    }
    if sys.platform != "win32":
        values["SIXTY_FOUR_BIT"] = 1  # NSIS for Windows cannot make one, and wine64 runs no other
    run(
        *(_makensis() or "makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8"),
        *(f"-D{name}={value}" for name, value in values.items()),
        HERE / "installer.nsi",
    )
    return installer


def sign(*files: Path) -> None:
    certificate = os.environ.get("WINDOWS_CERTIFICATE_FILE")
    thumbprint = os.environ.get("WINDOWS_CERTIFICATE_THUMBPRINT")
    if certificate:
        options = ["/f", certificate, "/p", os.environ.get("WINDOWS_CERTIFICATE_PASSWORD", "")]
    elif thumbprint:
        options = ["/sha1", thumbprint]
    else:
        return
    if server := os.environ.get("WINDOWS_TIMESTAMP_URL"):
        options += ["/tr", server, "/td", "SHA256"]
    in_kits = sorted(_PROGRAM_FILES.glob("Windows Kits/10/bin/*/x64/signtool.exe"))
    run(in_kits[-1] if in_kits else "signtool", "sign", "/fd", "SHA256", *options, *files)


def _makensis() -> str | None:
    return shutil.which("makensis") or shutil.which("makensis", path=_PROGRAM_FILES / "NSIS")
