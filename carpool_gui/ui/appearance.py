"""Puts language, units and theme into effect, before a window is made."""

from typing import NamedTuple

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtWidgets import QApplication

from carpool_gui import i18n, preferences
from carpool_gui.preferences import Preferences
from carpool_gui.ui import theme

_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


class Appearance(NamedTuple):
    """What is built into a window's widgets, so that a change needs a new window."""

    language: str
    currency: str
    miles: bool
    theme: str
    is_dark: bool


def appearance_of(chosen: Preferences) -> Appearance:
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = system_is_dark if chosen.theme == "system" else chosen.theme == "dark"
    return Appearance(chosen.language, chosen.currency, chosen.miles, chosen.theme, is_dark)


def apply(application: QApplication, chosen: Preferences) -> Appearance:
    preferences.apply(chosen)
    _translate_qt(application)
    # This colours the title bar and the system's own dialogs as well.
    application.styleHints().setColorScheme(_SCHEMES.get(chosen.theme, Qt.ColorScheme.Unknown))
    appearance = appearance_of(chosen)
    theme.apply(application, dark=appearance.is_dark)
    return appearance


def _translate_qt(application: QApplication) -> None:
    """The standard buttons, the menus of text fields, and the calendar."""
    language = i18n.current_language()
    follows_system = QLocale.system().name().startswith(language)
    QLocale.setDefault(QLocale.system() if follows_system else QLocale(language))
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if language != "en" and translator.load(f"qtbase_{language}", folder):
        application.installTranslator(translator)
