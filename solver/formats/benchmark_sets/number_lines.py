"""Lines of whole numbers among prose and comments, as in CSPLib's and Hexaly's files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from solver.errors import InstanceError
from solver.formats.text import is_whole
from solver.wording import quoted

MAX_LINE_LENGTH = 500_000

_COMMENT = re.compile(r"#|%|//|^c\s")
WORD = re.compile(r"""[^\s,;|"]+""")


@dataclass(frozen=True)
class TextLine:
    number: int
    text: str

    @cached_property
    def words(self) -> list[str]:
        if len(self.text) > MAX_LINE_LENGTH:
            raise InstanceError(
                f"the line is past the limit of {MAX_LINE_LENGTH:,} characters", line=self.number
            )
        return WORD.findall(_COMMENT.split(self.text, 1)[0])

    @cached_property
    def is_data(self) -> bool:
        """Mostly numbers, so that a line with a slip in it is reported, not skipped as prose."""
        return 2 * sum(map(is_whole, self.words)) > len(self.words)

    def values(self) -> list[int]:
        for word in self.words:
            if not is_whole(word):
                raise self.fault(f"{quoted(word)} is not a whole number of at most 18 digits")
            if int(word) < 0:
                raise self.fault(f"{word} is negative")
        return [int(word) for word in self.words]

    def exactly(self, count: int, what: str) -> list[int]:
        values = self.values()
        if len(values) != count:
            raise self.fault(f"expected {count} numbers ({what}), but found {len(values)}")
        return values

    def fault(self, cause: str) -> InstanceError:
        return InstanceError(cause, line=self.number)


def lines_of(text: str) -> Iterator[TextLine]:
    for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        yield TextLine(number, match[0])


def data_lines(text: str) -> Iterator[TextLine]:
    return (line for line in lines_of(text) if line.is_data)


def flags(values: list[int], what: str, line: int | None = None) -> tuple[bool, ...]:
    for value in values:
        if value not in (0, 1):
            raise InstanceError(f"{what} has the option flag {value}: use 0 or 1", line=line)
    return tuple(map(bool, values))


def option_name(index: int) -> str:
    """The name of an option in a format that has none."""
    return f"Option {index + 1}"
