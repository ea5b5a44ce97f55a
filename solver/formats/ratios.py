"""Ratios as people write them, and as spreadsheets alter them."""

import re
from unicodedata import normalize

from solver.errors import InstanceError
from solver.formats.questions import Question
from solver.formats.text import plain
from solver.instance import Option
from solver.wording import listed, quoted

NOT_AN_OPTION = "none"

# A spreadsheet turns a typed 2:5 into the time 02:05:00, which still says 2 and 5.
_RATIO = re.compile(
    r"'?(?:max\.? ?)?([0-9]{1,9})"
    r" ?(?:[/:⁄∕]|of|in|out of|per|sur|von|aus|de|su|van|av|ze?|na) ?"
    r"([0-9]{1,9})(?::00)?",
    re.IGNORECASE,
)
_HEADING_WITH_RATIO = re.compile(
    r"(.*?\S)\s*[(\[{（［【]([^()\[\]]+)[)\]}）］】]|(.*?\S):? ((?:max\.? )?\d+(?:[/／]| of )\d+)"
)
_MONTH = (
    "(?:jan(?:v|uary)?|feb(?:ruary)?|f[ée]vr?|mar(?:s|ch)?|m[äa]rz?|mrz|a[pvb]r(?:il)?|ma[iyg]|june?"
    "|juin|july?|juil|aug(?:ust)?|ao[ûu]t|ago|sept?(?:ember)?|o[ck]t(?:ober)?|nov(?:ember)?"
    r"|d[eéi][cz](?:ember)?|ene|gen)\.?"
)
_DATE = re.compile(
    r"\d{1,4}[-/.] ?\d{1,2}[-/.] ?\d{1,4}(?:[ T][\d:]+)?"
    rf"|\d{{1,2}}[-/. ]+{_MONTH}(?:[-/. ]+\d{{2,4}})?|{_MONTH}[-/. ]+\d{{1,4}}(?:, \d{{4}})?",
    re.IGNORECASE,
)


_ADVICE = (
    'In a row named Ratio, write each ratio as text, such as "2 of 5", '
    f'or "{NOT_AN_OPTION}" for a column that is no option'
)


class MissingRatios(Question):
    """A file that can be read once the user gives ratios for the names in `options`."""

    def __init__(
        self, options: list[str], why: str = "", line: int | None = None, advice: str = _ADVICE
    ) -> None:
        why = why or f"no ratio is given for {listed(options)}"
        super().__init__("ratios", options, why, advice, line)
        self.options = options


def parse_ratio(text: str) -> tuple[int, int] | None:
    match = _RATIO.fullmatch(" ".join(normalize("NFKC", text[:100]).split()))
    return (int(match[1]), int(match[2])) if match else None


def split_heading(heading: str) -> tuple[str, str]:
    """`Sunroof (2/5)` gives both a name and a ratio."""
    heading = " ".join(heading.split())
    match = _HEADING_WITH_RATIO.fullmatch(heading) if len(heading) < 200 else None
    if match and parse_ratio(match[2] or match[4]):
        return match[1] or match[3], match[2] or match[4]
    return heading, ""


def is_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None


def declines(text: str) -> bool:
    """Whether the user wrote that a column is not an option."""
    return plain(text) in (NOT_AN_OPTION, "ignore")


def why_no_ratio(name: str, text: str) -> str:
    start = f"the ratio of {name} is {quoted(text)}"
    if is_date(text):
        return f"{start}: a spreadsheet has turned it into a date, which could be either way round"
    if re.fullmatch(r"[0-9.,]+ ?%?", text):
        return f"{start}, a single number (or a date shown as one), which does not give p and q"
    return f"{start}, which is not of the form p/q"


def option_from(name: str, text: str, high_priority: bool = True) -> Option:
    ratio = parse_ratio(text)
    if ratio is None:
        raise InstanceError(why_no_ratio(name, text))
    return Option(name, *ratio, high_priority)


def ratio_text(option: Option) -> str:
    """A form that no spreadsheet takes for a date."""
    return f"{option.capacity} of {option.window}"
