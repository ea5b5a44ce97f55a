"""A rule's condition, such as `Engine = EV | Hybrid and Options has S403A`. It is never run."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

import numpy as np

from solver.errors import InstanceError
from solver.rules.columns import CarTable, Column, Mask, folded
from solver.wording import listed, quoted

Operator = Literal["", "=", "!=", "has"]

# Quotes count only around a whole heading or value, so that 18" is a value as it stands.
_QUOTED = re.compile(r'(?<![^\s=|≠>])"(?:[^"]|"")*"(?![^\s=|!≠<])')
_AND = re.compile(r"\s+and\s+", re.IGNORECASE)
_OPERATOR = re.compile(r"!=|<>|≠|==?|\shas(?:\s|$)", re.IGNORECASE)
_OPERATORS: dict[str, Operator] = {"=": "=", "==": "=", "has": "has"}


@dataclass(frozen=True)
class Clause:
    """A column's flag is set (no operator), or it has one of the values."""

    heading: str
    operator: Operator = ""
    values: tuple[str, ...] = ()

    def matches(self, column: Column) -> Mask:
        if not self.operator:
            return column.is_set()
        found = np.logical_or.reduce([self._holders(column, value) for value in self.values])
        return ~found if self.operator == "!=" else found

    def unknown_values(self, column: Column) -> list[str]:
        return [value for value in self.values if not self._holders(column, value).any()]

    def _holders(self, column: Column, value: str) -> Mask:
        return column.has(value) if self.operator == "has" else column.equals(value)


def parse(text: str, table: CarTable) -> list[Clause]:
    """The clauses that `and` joins. An `and` within a known heading or value joins nothing."""
    joints = list(_AND.finditer(_masked(text)))
    starts = [0, *(joint.end() for joint in joints)]
    ends = [*(joint.start() for joint in joints), len(text)]
    clauses, first = [], 0
    while first < len(starts):
        for last in reversed(range(first, len(starts))):
            clause = _clause(text[starts[first] : ends[last]], table)
            if last == first or _holds_its_ands(clause, table):
                break
        if not table.column(clause.heading):
            raise _unknown_column(clause.heading, table)
        clauses.append(clause)
        first = last + 1
    return clauses


def _masked(text: str) -> str:
    """The text with whatever is in quotes blanked out, position for position."""
    return _QUOTED.sub(lambda found: "_" * len(found[0]), text)


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1].replace('""', '"') if _QUOTED.fullmatch(text) else text


def _clause(text: str, table: CarTable) -> Clause:
    masked = _masked(text)
    operators = list(_OPERATOR.finditer(masked))
    if not operators or table.column(_unquoted(text)):
        return Clause(_unquoted(text))
    known = (each for each in operators if table.column(_unquoted(text[: each.start()])))
    operator = next(known, operators[0])
    cuts = [at for at in range(operator.end(), len(text)) if masked[at] == "|"]
    parts = zip([operator.end() - 1, *cuts], [*cuts, len(text)], strict=True)
    values = [text[after + 1 : end] for after, end in parts]
    heading = _unquoted(text[: operator.start()])
    if table.column(heading) and not all(value.strip() for value in values):
        raise InstanceError(f'a value is missing after {quoted(heading)}; write a blank one as ""')
    kind = _OPERATORS.get(operator[0].strip().lower(), "!=")
    return Clause(heading, kind, tuple(map(_unquoted, values)))


def _holds_its_ands(clause: Clause, table: CarTable) -> bool:
    column = table.column(clause.heading)
    return column is not None and not any(map(_AND.search, clause.unknown_values(column)))


def _unknown_column(heading: str, table: CarTable) -> InstanceError:
    near = get_close_matches(folded(heading), table.headings, 1, cutoff=0.5)
    if re.search("[<>≤≥]", heading):
        hint = "a condition compares with =, != or has"
    elif near:
        hint = f"the nearest heading is {quoted(table.headings[near[0]])}"
    else:
        hint = f"there are {listed([h for key, h in table.headings.items() if key != 'color'])}"
    return InstanceError(f"there is no column {quoted(heading)}: {hint}")
