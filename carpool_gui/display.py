"""How clock times, money and distances are shown. The units are the user's preference."""

import math

from carpool_gui.i18n import tr

KM_PER_MILE = 1.609344
DAY_MIN = 24 * 60
DEFAULT_CURRENCY = "¥"
_NO_VALUE = "–"

_currency = DEFAULT_CURRENCY
_miles = False


def set_units(currency: str, *, miles: bool) -> None:
    global _currency, _miles
    _currency, _miles = currency, miles


def currency() -> str:
    return _currency


def uses_miles() -> bool:
    return _miles


def distance_unit() -> str:
    return tr("mi") if _miles else tr("km")


def to_display_distance(km: float) -> float:
    return km / KM_PER_MILE if _miles else km


def from_display_distance(shown: float) -> float:
    return shown * KM_PER_MILE if _miles else shown


def clock(minutes: float) -> str:
    """To the nearest minute: `08:15`, and `00:10+1` on the day after."""
    if not math.isfinite(minutes):
        return _NO_VALUE
    days, of_day = divmod(math.floor(minutes + 0.5), DAY_MIN)
    text = f"{of_day // 60:02}:{of_day % 60:02}"
    return f"{text}{days:+}" if days else text


def money(amount: float, decimals: int = 2) -> str:
    if not math.isfinite(amount):
        return _NO_VALUE
    sign = "-" if round(amount, decimals) < 0 else ""
    gap = " " if _currency[-1:].isalpha() else ""
    return f"{sign}{_currency}{gap}{abs(amount):,.{decimals}f}"


def distance(km: float, decimals: int = 1) -> str:
    """With its unit: `12.3 km`."""
    if not math.isfinite(km):
        return _NO_VALUE
    return f"{to_display_distance(km):,.{decimals}f} {distance_unit()}"
