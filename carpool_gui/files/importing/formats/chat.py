"""Takes apart a list copied from a chat group: one booking a line, in no fixed order."""

import re
import unicodedata

from carpool_gui.day.parsing.dates import split_date
from carpool_gui.day.parsing.text import trimmed
from carpool_gui.day.parsing.times import parse_window
from carpool_gui.files.importing.sheets import Rows, Sheet
from carpool_gui.i18n import tr

_NUMERAL = "[0-9一二两三四五六七八九十]"
_PERIOD = "(?:上午|下午|早上|晚上|中午|凌晨|傍晚|早|晚)?"
_CLOCK = (
    rf"{_PERIOD}(?:[0-9]{{1,2}}(?:[:.][0-9]{{2}})? ?[ap]\.?m\b\.?|[0-9]{{1,2}}:[0-9]{{2}}"
    rf"|{_NUMERAL}{{1,3}}点(?:半|{_NUMERAL}{{1,3}}(?![0-9人位个])分?)?)(?:左右)?"
)
_TIME = re.compile(
    rf"(?:\bat |@ ?)?(?<![0-9])({_CLOCK}(?: ?(?:[-~–至到]|to) ?{_CLOCK})?)(?:出发|走)?",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|(?:[0-9]{4}年)?[0-9]{1,2}月[0-9]{1,2}[日号]"
    r"|\b[0-9]{1,2}/[0-9]{1,2}(?:/[0-9]{2,4})?\b"
)
_LIST_MARK = re.compile(r"^(?:[0-9]{1,3} ?(?:[、)]|\.(?![0-9]{2}(?![0-9:点])))|[-*•])\s*")
_PHONE = re.compile(
    r"(?:电话|手机|tel|phone)?[:.]? ?(?<![0-9])"
    r"(\+?[0-9]{7,15}|(?:\+[0-9]{1,3} )?\(?[0-9]{3,5}\)?(?:[ -][0-9]{3,7}){1,2})(?![0-9])",
    re.IGNORECASE,
)
_PARTY = re.compile(
    rf"({_NUMERAL}{{1,2}}大{_NUMERAL}小|{_NUMERAL}{{1,2}} ?(?:个?人(?!民)|位)"
    r"|[0-9]{1,2} ?(?:pax|people|persons?|passengers?|ppl|adults?)\b|\bx[0-9]\b)",
    re.IGNORECASE,
)
_ARROW = r"(?:-+>|=>|→|➡|⇒)"
_WESTERN_ROUTE = re.compile(rf"(?:(.*)\bfrom )?(.+?)(?: to | ?{_ARROW} ?)(.+)", re.IGNORECASE)
_CHINESE_ROUTE = re.compile(rf"(?:(.*)(?:从| ))?(\S+?) ?(?:{_ARROW}|到|至|去|[-—–]+) ?(\S+)(.*)")
_BREAK = re.compile(r"[,;|\t。]| - |\s{2,}")


def chat_sheet(text: str) -> Sheet | None:
    """None unless most lines with a time in them also say from where to where."""
    lines = {
        number: line
        for number, each in enumerate(text.splitlines(), start=1)
        if (line := trimmed(each))
    }
    taken_apart = {number: _cells(line[:500]) for number, line in lines.items()}
    timed = [cells for cells in taken_apart.values() if cells[4]]
    if not timed or sum(bool(cells[6]) for cells in timed) * 2 <= len(timed):
        return None
    header = ["Name", "Phone", "Party", "Date", "Time", "From", "To", "Notes", tr("As written")]
    rows: Rows = {0: header}
    for number, cells in taken_apart.items():
        _, phone, party, _, time, _, destination, _ = cells
        is_booking = phone or party or (time and destination) or _LIST_MARK.match(lines[number])
        rows[number] = [*cells, lines[number]] if is_booking or time else [lines[number]]
    return Sheet("", rows)


def _cells(line: str) -> list[str]:
    line = _LIST_MARK.sub("", unicodedata.normalize("NFKC", line))
    date, line = _take(_DATE, line)
    time, line = _take(_TIME, line)
    party, line = _take(_PARTY, line)
    phone, line = _take(_PHONE, line)
    if relative := re.search("今天|明天|后天|today|tomorrow", line, re.IGNORECASE):
        date, line = date or relative[0], line.replace(relative[0], ",")
    if parse_window(split_date(time).rest) is None:
        time, line = "", f"{line},{time}"
    pieces = [piece for each in _BREAK.split(line) if (piece := each.strip(" :-"))]
    for at, piece in enumerate(pieces):
        is_chinese = re.search("[\u4e00-\u9fff]", piece)
        if route := (_CHINESE_ROUTE if is_chinese else _WESTERN_ROUTE).fullmatch(piece):
            before, origin, destination, *after = (each.strip() for each in route.groups(""))
            name, *notes = [*filter(None, [*pieces[:at], before])] or [""]
            notes += filter(None, [*after, *pieces[at + 1 :]])
            if not name and notes:
                name = notes.pop(0)
            return [name, phone, party, date, time, origin, destination, ", ".join(notes)]
    return ["".join(pieces[:1]), phone, party, date, time, "", "", ", ".join(pieces[1:])]


def _take(pattern: re.Pattern[str], line: str) -> tuple[str, str]:
    match = pattern.search(line)
    if match is None:
        return "", line
    return match[match.lastindex or 0], f"{line[: match.start()]},{line[match.end() :]}"
