"""Which of our languages the operating system is set to. Needs no Qt."""

import os
import plistlib
import sys
from pathlib import Path

_WINDOWS_CHINESE = 0x04  # the primary language, in the low ten bits of a language id


def system_language() -> str:
    return "zh_CN" if _system_tag().lower().startswith("zh") else "en"


def _system_tag() -> str:
    if sys.platform == "win32":
        import ctypes

        language_id = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        return "zh" if language_id & 0x3FF == _WINDOWS_CHINESE else "en"
    # A program started from the Finder has no LANG.
    return (_mac_tag() if sys.platform == "darwin" else "") or _environment_tag()


def _mac_tag() -> str:
    try:
        path = Path.home() / "Library" / "Preferences" / ".GlobalPreferences.plist"
        return str(plistlib.loads(path.read_bytes())["AppleLanguages"][0])
    except (OSError, ValueError, LookupError):
        return ""


def _environment_tag() -> str:
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    return next(filter(None, map(os.environ.get, names)), "")
