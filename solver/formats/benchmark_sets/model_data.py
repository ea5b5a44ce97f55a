"""What the modelling languages' data files have in common: named numbers and lists."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from solver.errors import InstanceError
from solver.formats.benchmark_sets.number_lines import flags, option_name
from solver.formats.text import is_whole
from solver.instance import CarClass, Instance, Option
from solver.limits import check_limit
from solver.wording import quoted

MAX_DEFINITIONS = 100
MAX_CHARACTERS = 4_000_000


@dataclass(frozen=True)
class Definition:
    name: str
    text: str
    line: int

    def fault(self, cause: str) -> InstanceError:
        return InstanceError(f"{self.name} {cause}", line=self.line)

    def number(self, word: str) -> int:
        word = {"true": "1", "false": "0"}.get(word.strip(), word.strip())
        if not is_whole(word) or int(word) < 0:
            raise self.fault(f"holds {quoted(word)}, which is not a whole number of 0 or more")
        return int(word)

    def numbers(self, text: str, count: int) -> list[int]:
        """A list with commas, which may end in one."""
        text = text.strip().removesuffix(",")
        found = text.count(",") + bool(text)
        if found != count:
            raise self.fault(f"should hold {count:,} numbers, but holds {found:,}")
        return [self.number(word) for word in text.split(",")] if count else []


class Definitions:
    """A file's definitions. Each must be taken, since one that is left would be ignored."""

    def __init__(self) -> None:
        self._left: dict[str, Definition] = {}

    def add(self, name: str, text: str, line: int) -> None:
        if name in self._left:
            raise InstanceError(f"{name} is defined twice", line=line)
        if len(self._left) == MAX_DEFINITIONS:
            raise InstanceError(f"there are more than {MAX_DEFINITIONS} definitions", line=line)
        self._left[name] = Definition(name, text.strip(), line)

    def optional(self, *names: str) -> Definition | None:
        return next((self._left.pop(name) for name in names if name in self._left), None)

    def take(self, *names: str) -> Definition:
        if definition := self.optional(*names):
            return definition
        raise InstanceError(f"{' or '.join(names)} is not defined")

    def size(self, what: str, *names: str) -> int:
        definition = self.take(*names)
        size = definition.number(definition.text)
        check_limit(what, size, line=definition.line)
        if not size:
            raise definition.fault("is 0")
        return size

    def refuse_the_rest(self) -> None:
        for definition in self._left.values():
            raise definition.fault("is not part of the problem that carseq solves: remove it")


def without_comments(text: str, comment: str) -> str:
    """Lines keep their numbers."""
    if len(text) > MAX_CHARACTERS:
        raise InstanceError(f"the file is past the limit of {MAX_CHARACTERS:,} characters")
    return re.sub(comment, lambda match: "\n" * match[0].count("\n"), text)


def instance_from(
    name: str,
    ratios: Sequence[tuple[int, int]],
    demands: Sequence[int],
    needs: Sequence[list[int]],
    first_label: int,
    cars: int | None = None,
    notes: tuple[str, ...] = (),
) -> Instance:
    if cars is not None and sum(demands) != cars:
        raise InstanceError(f"the classes add up to {sum(demands):,} cars, but n_cars is {cars:,}")
    options = tuple(Option(option_name(o), p, q) for o, (p, q) in enumerate(ratios))
    classes = tuple(
        CarClass(label, demand, flags(row, f"class {label}"))
        for label, (demand, row) in enumerate(zip(demands, needs, strict=True), first_label)
    )
    numbering = f"Classes are numbered from {first_label}, as the model numbers them."
    return Instance(name, options, classes, notes=(numbering, *notes))
