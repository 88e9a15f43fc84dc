"""What the build scripts state about the project is still true of it."""

import plistlib
import tomllib
from importlib import import_module
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PySide6.QtGui import QImageReader

from carpool_gui.files.project import SUFFIX

ROOT = Path(__file__).parents[2]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return import_module


@pytest.mark.parametrize("platform", ["win32", "darwin", "linux"])
def test_every_dependency_is_pinned_within_its_range(script, platform):
    pins = script("pins").pins_for(platform)
    versions = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in pins}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert len(versions) == len(pins)
    for wanted in map(Requirement, project["dependencies"]):
        assert versions[canonicalize_name(wanted.name)] in wanted.specifier


def test_a_wheel_that_an_old_mac_cannot_load_does_not_meet_its_pin(script):
    is_too_new = script("pins").needs_newer_macos
    assert is_too_new("Tag: cp311-cp311-macosx_14_0_arm64")
    assert not is_too_new("Tag: cp311-cp311-macosx_12_0_arm64")
    assert not is_too_new("Tag: py3-none-any")


def test_the_file_association_is_for_saved_days(script):
    info = plistlib.loads(plistlib.dumps(script("identity").INFO_PLIST))
    tags = info["UTExportedTypeDeclarations"][0]["UTTypeTagSpecification"]
    assert tags["public.filename-extension"] == [SUFFIX.removeprefix(".")]


@pytest.mark.parametrize(("name", "largest"), [("carpool.ico", 256), ("carpool.icns", 1024)])
def test_the_icons_can_be_read_back(qapp, script, tmp_path, name, largest):
    script("artwork").write_icons(tmp_path)
    reader = QImageReader(str(tmp_path / name))
    reader.jumpToImage(reader.imageCount() - 1)
    image = reader.read()
    assert image.width() == largest
    assert image.pixelColor(largest // 2, largest // 8).name() == "#0b66c3"


def test_the_licences_hold_the_texts_that_must_travel_with_the_program(script, tmp_path):
    script("licences").write(tmp_path / "licences.txt")
    text = (tmp_path / "licences.txt").read_text(encoding="utf-8")
    for part in ("GNU LESSER GENERAL PUBLIC LICENSE", "NumPy Developers", "LLVM", "PySide6"):
        assert part in text


@pytest.mark.parametrize(
    ("variables", "tools"),
    [
        ((), ["codesign", "ditto", "hdiutil"]),
        (("SIGNING_IDENTITY",), ["codesign", "ditto", "hdiutil", "codesign"]),
        (
            ("SIGNING_IDENTITY", "NOTARY_APPLE_ID", "NOTARY_TEAM_ID", "NOTARY_PASSWORD"),
            ["codesign", "ditto", "hdiutil", "codesign", "xcrun", "xcrun"],
        ),
    ],
)
def test_a_mac_image_is_signed_only_with_credentials(script, monkeypatch, variables, tools):
    for_macos, commands = script("for_macos"), []
    monkeypatch.setattr(for_macos, "run", lambda *command: commands.append(command[0]))
    monkeypatch.setattr(for_macos.os, "environ", {f"MACOS_{name}": "given" for name in variables})
    monkeypatch.setattr(Path, "symlink_to", lambda *_: None)
    for_macos.pack(Path("Carpool.app"))
    assert commands == tools


def test_a_windows_program_is_signed_only_with_a_certificate(script, monkeypatch):
    for_windows, commands = script("for_windows"), []
    monkeypatch.setattr(for_windows, "run", lambda *command: commands.append(command[1:]))
    monkeypatch.setattr(for_windows.os, "environ", variables := {})
    for_windows.sign("a.exe")
    variables["WINDOWS_CERTIFICATE_THUMBPRINT"] = "ab12"
    for_windows.sign("b.exe")
    assert commands == [("sign", "/fd", "SHA256", "/sha1", "ab12", "b.exe")]
