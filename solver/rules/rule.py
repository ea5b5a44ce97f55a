"""One rule of a plant, as a row of its table.

Nearly every rule counts the cars that match a condition in spans of the line, and holds each count
between two limits. The exception is precedence: some cars come `before` some others.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from difflib import get_close_matches
from numbers import Real
from typing import Any, Literal, NamedTuple, Self, get_args

from solver.errors import InstanceError
from solver.limits import check_limit
from solver.wording import counted, quoted

Priority = Literal["hard", "high", "low"]

# The table's headings, by the keys that stand for them in Python and JSON.
HEADINGS = {
    "cars": "Cars",
    "at_least": "At least",
    "at_most": "At most",
    "in_any": "In any",
    "in_each": "In each",
    "from": "From",
    "to": "To",
    "before": "Before",
    "priority": "Priority",
    "name": "Name",
}
_TEXTS = ("cars", "before", "priority", "name")


class Spans(NamedTuple):
    """`number` spans of `length` positions, `step` apart. The day's first position is 0."""

    start: int
    length: int
    step: int
    number: int


@dataclass(frozen=True)
class Rule:
    """`first` and `last` are the table's From and To: from 1, or from the end if negative."""

    cars: str
    at_least: int | None = None
    at_most: int | None = None
    in_any: int | None = None
    in_each: int | None = None
    first: int | None = None
    last: int | None = None
    before: str = ""
    priority: Priority = "high"
    name: str = ""

    def __post_init__(self) -> None:
        if not self.cars:
            raise InstanceError("Cars is empty: name a column, or a value such as Engine = EV")
        for text in (self.cars, self.before, self.name):
            check_limit("condition_length", len(text))
        if self.priority not in get_args(Priority):
            raise InstanceError(f"Priority must be hard, high or low, not {quoted(self.priority)}")
        numbers = {key: value for key, value in self.to_mapping().items() if key not in _TEXTS}
        if self.before:
            for key in numbers:
                raise InstanceError(f"a rule with Before takes no {HEADINGS[key]}")
        else:
            self._check_numbers(numbers)

    def _check_numbers(self, numbers: dict[str, int]) -> None:
        if self.at_least is None and self.at_most is None:
            raise InstanceError("the rule needs At least, At most or Before")
        for key, least in (("at_least", 0), ("at_most", 0), ("in_any", 1), ("in_each", 1)):
            if numbers.get(key, least) < least:
                raise InstanceError(f"{HEADINGS[key]} must be {least} or more, not {numbers[key]}")
        if self.in_any and self.in_each:
            raise InstanceError("a rule takes In any or In each, not both")
        check_limit("window", self.in_any or 0)
        if 0 in (self.first, self.last):
            raise InstanceError("positions count from 1, or from -1 at the end: there is no 0")
        if self.at_most is not None and (self.at_least or 0) > self.at_most:
            raise InstanceError(f"At least {self.at_least:,} is above At most {self.at_most:,}")

    @classmethod
    def from_mapping(cls, row: Mapping[Any, Any]) -> Self:
        """From a row under the table's headings or their keys. A blank cell is as good as none."""
        if not isinstance(row, Mapping):
            raise InstanceError(f"a rule must map headings to values, not be {quoted(row)}")
        values: dict[str, Any] = {}
        for heading, cell in row.items():
            is_nan = isinstance(cell, float) and math.isnan(cell)
            if cell is None or is_nan or (isinstance(cell, str) and not cell.strip()):
                continue
            key = key_of(heading)
            if key is None:
                near = get_close_matches(str(heading)[:50].capitalize(), HEADINGS.values(), 1)
                hint = f"did you mean {near[0]}?" if near else f"use {', '.join(HEADINGS.values())}"
                raise InstanceError(f"a rule has no {quoted(heading)}: {hint}")
            if key in values:
                raise InstanceError(f"{HEADINGS[key]} is given twice")
            values[key] = _text(key, cell) if key in _TEXTS else _number(key, cell)
        values = {"cars": ""} | values | {"priority": values.get("priority", "high").lower()}
        return cls(**{_FIELDS[key]: value for key, value in values.items()})

    def to_mapping(self) -> dict[str, Any]:
        """The cells that are filled in, under the keys of `HEADINGS`."""
        cells = {key: getattr(self, field) for key, field in _FIELDS.items()}
        return {key: cell for key, cell in cells.items() if cell not in (None, "")}

    @property
    def has_range(self) -> bool:
        return self.first is not None or self.last is not None

    @property
    def reaches_back(self) -> bool:
        """Whether it also counts the windows that begin in the day before."""
        return bool(self.in_any) and not self.has_range

    @property
    def is_ratio(self) -> bool:
        """Whether it says no more than an option's "at most p in q"."""
        is_soft_limit = self.priority != "hard" and not self.at_least
        return is_soft_limit and self.reaches_back and 0 < (self.at_most or 0) <= (self.in_any or 0)

    def range_in(self, cars: int) -> range:
        """Its positions, from 0, on a line of this many cars."""
        first, last = (p + cars + 1 if p < 0 else p for p in (self.first or 1, self.last or -1))
        for heading, given, position in (("From", self.first, first), ("To", self.last, last)):
            if not 1 <= position <= cars:
                raise InstanceError(
                    f"{heading} {given:,} is off the line, which has {counted(cars, 'car')}"
                )
        if first > last:
            raise InstanceError(f"From (position {first:,}) comes after To (position {last:,})")
        return range(first - 1, last)

    def spans(self, cars: int, earlier: int = 0) -> Spans:
        """Where it counts, on a line of `cars` that follows `earlier` cars of the day before."""
        positions = self.range_in(cars)
        length = self.in_any or self.in_each or len(positions)
        start = -min(earlier, length - 1) if self.reaches_back else positions.start
        step = 1 if self.in_any else length
        return Spans(start, length, step, max((positions.stop - start - length) // step + 1, 0))

    @property
    def title(self) -> str:
        return self.name or self.sentence

    @property
    def sentence(self) -> str:
        """The rule in words, without a full stop."""
        if self.before:
            return f"Every car with {self.cars} comes before the first with {self.before}"
        least, most, where = self.at_least or 0, self.at_most, self._range_in_words()
        if not least and most and self.in_any == most + 1 > 2:
            return f"At most {most:,} cars with {self.cars} in a row{where}"
        if not least and most == 1 and (self.in_any or 0) > 1:
            others = counted((self.in_any or 0) - 1, "other car")
            return f"At least {others} between two cars with {self.cars}{where}"
        if most is None:
            amount = f"At least {counted(least, 'car')}"
        elif most == least:
            amount = f"Exactly {counted(most, 'car')}" if most else "No car"
        else:
            amount = f"{f'{least:,} to' if least else 'At most'} {counted(most, 'car')}"
        if self.in_any:
            where = f" in any {self.in_any:,}{where}"
        elif self.in_each:
            where = f" in each block of {self.in_each:,}{where}"
        return f"{amount} with {self.cars}{where or ' on the whole line'}"

    def _range_in_words(self) -> str:
        def position(number: int) -> str:
            if number == -1:
                return "the last position"
            return f"position {number:,}" if number > 0 else f"position {-number:,} from the end"

        first, last = self.first or 1, self.last or -1
        if not self.has_range:
            return ""
        if first == last:
            return f" at {position(first)}"
        if last == -1:
            return (
                f" in the last {-first:,} positions" if first < 0 else f" from {position(first)} on"
            )
        if min(first, last) > 0:
            return f" in positions {first:,} to {last:,}"
        return f" from {position(first)} to {position(last)}"


_FIELDS = dict(zip(HEADINGS, (field.name for field in fields(Rule)), strict=True))


def key_of(heading: object) -> str | None:
    """The key that a heading stands for, however it is spaced and capitalised."""
    letters = re.sub(r"[\s_-]", "", str(heading)[:50]).lower()
    return next((key for key in HEADINGS if key.replace("_", "") == letters), None)


def _text(key: str, cell: object) -> str:
    if not isinstance(cell, str | Real):
        raise InstanceError(f"{HEADINGS[key]} must be text, not {quoted(cell)}")
    text = str(cell).strip()
    check_limit("condition_length", len(text))
    return " ".join(text.split())


def _number(key: str, cell: object) -> int:
    """A spreadsheet or a data frame may have made 12 into 12.0; 1.000 is ambiguous."""
    text = str(cell).strip().replace("−", "-")
    if not (whole := re.fullmatch(r"([+-]?[0-9]{1,9})([.,]00?)?", text)):
        raise InstanceError(
            f"{HEADINGS[key]} must be a whole number, in digits alone, not {quoted(cell)}"
        )
    return int(whole[1])
