"""What an import has to tell the user, and what it has to ask."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar, cast

from carpool_gui.errors import UserError
from carpool_gui.i18n import tr

T = TypeVar("T")

_QUOTED_CHARACTERS = 60
_LISTED_ITEMS = 12


@dataclass(frozen=True)
class Notice:
    place: str  # the file and sheet
    cause: str
    rows: Sequence[int] = ()
    heading: str = ""
    is_error: bool = False  # something could not be read
    is_routine: bool = False  # nothing to check, as with a title that was passed over

    @property
    def text(self) -> str:
        parts = [self.place]
        if len(self.rows) == 1:
            parts.append(tr("row {number}").format(number=self.rows[0]))
        elif self.rows:
            parts.append(tr("rows {numbers}").format(numbers=_ranges(self.rows)))
        if self.heading:
            parts.append(tr("column “{heading}”").format(heading=shortened(self.heading)))
        place = tr(", ").join(filter(None, parts))
        return tr("{place}: {cause}").format(place=place, cause=self.cause) if place else self.cause


class Choice(NamedTuple):
    value: object  # for ImportOptions.answered
    label: str


@dataclass(frozen=True)
class Question:
    topic: str  # a field of ImportOptions, or `column:<field>`
    place: str
    text: str
    choices: tuple[Choice, ...]
    answer: object = None  # None while it is open

    @property
    def command_line_text(self) -> str:
        flag = f"--{self.topic.replace('_', '-')} "
        if self.topic.startswith("column:"):
            flag = f"--column {self.topic.removeprefix('column:')}="
        lines = [tr("{place}: {cause}").format(place=self.place, cause=self.text)]
        for value, label in self.choices[: _LISTED_ITEMS * 3]:
            argument = f'"{value}"' if {" ", "#"} & set(str(value)) else value
            lines.append(f"  {flag}{argument}  ({label})")
        return "\n".join(lines)


@dataclass
class Report:
    file: str
    sheet: str = ""
    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    @property
    def place(self) -> str:
        sheet = self.sheet and tr("sheet {name}").format(name=self.sheet)
        return tr(", ").join(filter(None, (self.file, sheet)))

    def mention(self, cause: str, rows: Sequence[int] = (), heading: str = "") -> None:
        self.notices.append(Notice(self.place, cause, rows, heading, is_routine=True))

    def warn(self, cause: str, rows: Sequence[int] = (), heading: str = "") -> None:
        self.notices.append(Notice(self.place, cause, rows, heading))

    def error(self, cause: str, rows: Sequence[int] = (), heading: str = "") -> None:
        self.notices.append(Notice(self.place, cause, rows, heading, is_error=True))

    def refusal(self, cause: str) -> UserError:
        return UserError(Notice(self.place, cause).text)

    def ask(
        self,
        topic: str,
        text: str,
        choices: Iterable[tuple[T, str]],
        answer: T | None = None,
    ) -> T:
        """The answer if there is one; otherwise the first choice, so that a preview can be made."""
        offered = tuple(Choice(*each) for each in choices)
        if not any(question.topic == topic for question in self.questions):
            self.questions.append(Question(topic, self.place, text, offered, answer))
        return cast(T, offered[0].value) if answer is None else answer


def require_answers(questions: Iterable[Question]) -> None:
    """For a caller that cannot ask."""
    unanswered = [each for each in questions if each.answer is None]
    if unanswered:
        raise UserError("\n".join(each.command_line_text for each in unanswered))


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _QUOTED_CHARACTERS else text[: _QUOTED_CHARACTERS - 1] + "…"


def listed(texts: Sequence[str]) -> str:
    more = ["…"] if len(texts) > _LISTED_ITEMS else []
    return tr(", ").join([*map(shortened, texts[:_LISTED_ITEMS]), *more])


def _ranges(numbers: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    text = listed([str(first) if first == last else f"{first}–{last}" for first, last in runs])
    if len(runs) > _LISTED_ITEMS:
        return tr("{numbers} ({count} in all)").format(numbers=text, count=len(set(numbers)))
    return text
