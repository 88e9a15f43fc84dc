"""Translation of user-facing text, from resources/translations/<language>/*.po."""

import resources

LANGUAGES = {"en": "English", "zh_CN": "简体中文"}

_language = "en"
_catalogue: dict[str, str] = {}


def set_language(language: str) -> None:
    global _language, _catalogue
    _language, _catalogue = language, read_catalogue(language)


def current_language() -> str:
    return _language


def read_catalogue(language: str) -> dict[str, str]:
    catalogue: dict[str, str] = {}
    for path in sorted((resources.FOLDER / "translations" / language).glob("*.po")):
        import polib

        for entry in polib.pofile(path.read_text(encoding="utf-8")):
            catalogue[entry.msgid] = entry.msgstr
    return catalogue


def tr(text: str) -> str:
    """Translate a literal. Fill in its {names} afterwards, with str.format."""
    return _catalogue.get(text) or text


def tr_count(one: str, many: str, count: int) -> str:
    """Translate a text that depends on a count. Chinese has one form, listed under `many`."""
    return _catalogue.get(many) or (one if count == 1 else many)


def tr_later(text: str) -> str:
    """Mark a literal in a constant, for `tr` to translate where it is shown."""
    return text
