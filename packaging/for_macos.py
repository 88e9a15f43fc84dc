"""The macOS app's signature, disk image and notarisation."""

import os
import platform
import tempfile
from pathlib import Path

from project import DIST, NAME, VERSION, run

_NOTARY = {
    "--apple-id": "MACOS_NOTARY_APPLE_ID",
    "--team-id": "MACOS_NOTARY_TEAM_ID",
    "--password": "MACOS_NOTARY_PASSWORD",
}


def pack(app: Path) -> list[Path]:
    """PyInstaller has signed the app: with the identity if there is one, and else ad hoc."""
    run("codesign", "--verify", "--deep", "--strict", app)
    image = DIST / f"carpool-{VERSION}-macos-{platform.machine()}.dmg"
    with tempfile.TemporaryDirectory() as folder:
        # ditto keeps the symbolic links, without which the signature is void.
        run("ditto", app, Path(folder, app.name))
        Path(folder, "Applications").symlink_to("/Applications")
        Path(folder).chmod(0o755)
        run(
            *("hdiutil", "create", "-ov", "-volname", NAME, "-fs", "HFS+", "-format", "ULFO"),
            *("-srcfolder", folder, image),
        )
    if identity := os.environ.get("MACOS_SIGNING_IDENTITY"):
        run("codesign", "--sign", identity, "--timestamp", image)
        _notarise(image)
    return [image]


def _notarise(image: Path) -> None:
    if not all(map(os.environ.get, _NOTARY.values())):
        print("The image is signed but not notarised: a MACOS_NOTARY_ variable is not set.")
        return
    account = [word for flag, name in _NOTARY.items() for word in (flag, os.environ[name])]
    run("xcrun", "notarytool", "submit", image, "--wait", *account)
    run("xcrun", "stapler", "staple", image)
