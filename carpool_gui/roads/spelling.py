"""Writes names and addresses so that small differences of spelling disappear."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_HAN = "\u3400-\u9fff"
_WORD = re.compile(f"[{_HAN}]|\\d+|[^\\W\\d_{_HAN}]+")
_LETTERS: dict[int, str | int | None] = {ord("æ"): "ae", ord("œ"): "oe"}
_LETTERS |= str.maketrans("øłđı", "oldi", "'’·")
# The traditional characters that are commonest in addresses, and the numerals.
_LETTERS |= str.maketrans(
    "東區縣鎮鄉號樓門車機場園廣醫學華國際飯館廈橋灣環體藝術書圖電銀業鐘長興陽寧慶龍鳳臺運鐵線貿廟漢濱萬義",
    "东区县镇乡号楼门车机场园广医学华国际饭馆厦桥湾环体艺术书图电银业钟长兴阳宁庆龙凤台运铁线贸庙汉滨万义",
)
_LETTERS |= str.maketrans("〇一二三四五六七八九", "0123456789")
_SHORT_FORMS = {
    long: short
    for short, longs in {
        "st": "street saint sant san",
        "ste": "sainte",
        "rd": "road",
        "av": "avenue ave avenida avinguda avda",
        "bd": "boulevard blvd bld bvd",
        "dr": "drive doctor docteur",
        "ln": "lane",
        "pl": "place plaza placa platz piazza",
        "sq": "square",
        "hwy": "highway",
        "pkwy": "parkway",
        "ct": "court",
        "ctra": "carretera",
        "c": "calle carrer",
        "stn": "station",
        "intl": "international",
        "univ": "university",
        "mt": "mount",
        "ctr": "centre center",
        "n": "north",
        "s": "south",
        "e": "east",
        "w": "west",
    }.items()
    for long in longs.split()
}
_FILLERS = {"the", "of", "de", "du", "des", "del", "dels", "la", "le", "les", "el"}
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b")
_TELLING = re.compile(r"\d+|[东西南北十]|\b[a-z]\b")
_PARTS = re.compile(r"[,;、()（），；\n]")
_CHINESE_AREA = re.compile(f"\\s*([{_HAN}]{{2,7}}?(?:省|自治区|市|区|县|镇|街道))(?=.{{2}})")
_POSTCODE = re.compile(r"\b(?:[a-z]{2} ?)?\d{5,6}\b(?!号)|\b[a-z]{2}\d{3}\b", re.IGNORECASE)
_NUMBER = r"(?P<number>\d+(?:[-/]\d+)?(?: ?(?:[a-z]|bis|ter)\b)?)"
_NUMBERED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<street>.+?){_NUMBER}[号號].*",
        rf"(?:no\.? ?|#)?{_NUMBER}\s+(?P<street>.+)",
        rf"(?P<street>.+?)\s*(?:\bno\.? ?|#)?(?<!\d){_NUMBER}",
    )
]


class Reading(NamedTuple):
    """One way to understand a query."""

    key: str  # of the name or the street
    number: str  # the key of a house number, or empty
    areas: tuple[str, ...]  # the keys of the other parts, which should name the surroundings


def search_key(text: str) -> str:
    """Words in lower case, without accents and in their short forms. A Chinese character is one."""
    text = unicodedata.normalize("NFKD", text.casefold())
    text = "".join(each for each in text if not unicodedata.combining(each)).translate(_LETTERS)
    words = _WORD.findall(_ORDINAL.sub("", text).replace("strasse", "str"))
    meant = [_SHORT_FORMS.get(word, word) for word in words if word not in _FILLERS]
    return " ".join(meant or words)


def telling_words(key: str) -> list[str]:
    """Numbers, letters and compass points: names that differ in these are different places."""
    return sorted(_TELLING.findall(key))


def readings(query: str) -> list[Reading]:
    query = unicodedata.normalize("NFKC", query)
    found = [Reading(search_key(query), "", ())]
    parts = _parts(query)
    for at, part in enumerate(parts):
        areas = tuple(
            search_key(each) for each in parts[:at] + parts[at + 1 :] if not _is_wide(each)
        )
        found += (Reading(key, number, areas) for key, number in _with_and_without_number(part))
    return [each for each in dict.fromkeys(found) if each.key]


def _parts(query: str) -> list[str]:
    """Cut at commas and after Chinese provinces, cities and districts. Postcodes are dropped."""
    parts: list[str] = []
    for part in _PARTS.split(query):
        while match := _CHINESE_AREA.match(part):
            parts.append(match[1])
            part = part[match.end() :]
        part = (_POSTCODE.sub("", part) if parts else part).strip()
        if parts and any(re.fullmatch(_NUMBER, each, re.IGNORECASE) for each in (part, parts[-1])):
            parts[-1] += f" {part}"  # "12, rue Grimaldi" and "Calle Mayor, 12"
        elif part:
            parts.append(part)
    return parts


def _is_wide(part: str) -> bool:
    return part.endswith(("省", "自治区"))


def _with_and_without_number(part: str) -> Iterator[tuple[str, str]]:
    yield search_key(part), ""
    for pattern in _NUMBERED:
        if match := pattern.fullmatch(part):
            yield search_key(match["street"]), search_key(match["number"])
