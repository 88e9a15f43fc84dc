"""The operating system's language and paper size. Needs no Qt."""

import locale
import os
import plistlib
import re
import sys
from pathlib import Path

_LETTER_COUNTRIES = frozenset(("US", "CA", "MX", "PH", "CL", "CO"))


def system_language() -> str:
    return "zh_CN" if _system_tag().lower().startswith("zh") else "en"


def system_paper() -> str:
    return "Letter" if _LETTER_COUNTRIES.intersection(re.split(r"\W|_", _system_tag())) else "A4"


def _system_tag() -> str:
    """Such as `en_US.UTF-8` or `zh-Hans-CN`."""
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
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
