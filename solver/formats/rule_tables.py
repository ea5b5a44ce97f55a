"""A plant's rules as a table: a row per rule, under the headings of `rules.rule.HEADINGS`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from solver.errors import InstanceError, RuleError
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain
from solver.instance import Instance
from solver.limits import check_limit
from solver.rules.applying import with_rules
from solver.rules.rule import HEADINGS, Rule, key_of
from solver.wording import quoted

SHEET = "Rules"

_TELLING_KEYS = {"at_least", "at_most", "in_any", "in_each"}
_REMARK_HEADINGS = {"", "no", "nr", "id", "rule", "meaning", "description", "reason"}
_REMARK_HEADINGS |= {"comment", "comments", "note", "notes", "remark", "remarks"}


@dataclass(frozen=True)
class RuleRow:
    """A rule's cells, unchecked, and where they stand."""

    cells: Mapping[str, Any]
    source: str = ""
    line: int | None = None
    guessed_code_page: str = ""

    @cached_property
    def mapping(self) -> dict[str, Any]:
        """As `Rule.to_mapping` gives it, or as near to that as a wrong rule comes."""
        with suppress(InstanceError):
            return Rule.from_mapping(self.cells).to_mapping()
        return {key_of(heading) or heading: cell for heading, cell in self.cells.items()}


def is_named(heading: str, rules: Sequence[RuleRow]) -> bool:
    """Whether a condition of these rules is about this column."""
    pattern = re.compile(rf'(^|\sand\s)\s*"?{re.escape(heading)}"?\s*($|[=!<≠]|has\s|and\s)', re.I)
    mappings = (rule.mapping for rule in rules if heading)
    return any(pattern.search(str(m.get(key, ""))) for m in mappings for key in ("cars", "before"))


def is_rule_header(cells: Iterable[str]) -> bool:
    cells = [cell for cell in cells if cell]
    keys = {key_of(cell) for cell in cells} - {None}
    if "cars" not in keys:  # A misspelt Cars is reported, rather than the table passed over.
        return len(keys) >= 3 and len(keys & _TELLING_KEYS) >= 2
    return bool(keys & _TELLING_KEYS) or ("before" in keys and len(cells) - len(keys) < 2)


def rule_header(table: Table) -> Row | None:
    return next((row for row in table.rows[:30] if is_rule_header(row.cells)), None)


def rules_in(table: Table, source: str) -> list[RuleRow]:
    source = table.place_in(source)
    header = table.rows[0] if table.is_records else rule_header(table)
    if header is None:
        raise InstanceError(
            "found no rule table: it needs a header with Cars, and At least, At most or Before",
            source=source,
        )
    rows = [
        row
        for row in table.rows
        if row.line > header.line and row.cells != header.cells and not _is_remark(row)
    ]
    try:
        check_limit("rules", len(rows))
        return [RuleRow(_cells(row, header), source, row.line) for row in _unmerged(rows, table)]
    except InstanceError as error:
        error.source = source
        raise


def _is_remark(row: Row) -> bool:
    return row[0].startswith(("# ", "//")) or not "".join(row.cells).strip("-=_: #")


def _unmerged(rows: list[Row], table: Table) -> list[Row]:
    """A cell that is merged down holds for each rule that it covers."""
    cells = {row.line: list(row.cells) for row in rows}
    for merge in table.merges:
        column, top = merge.columns.start, cells.get(merge.lines.start, [])
        for line in (line for line in cells if line in merge.lines and column < len(top)):
            cells[line] += [""] * (column + 1 - len(cells[line]))
            cells[line][column] = top[column]
    return [Row(line, tuple(each)) for line, each in cells.items()]


def _cells(row: Row, header: Row) -> dict[str, str]:
    cells: dict[str, str] = {}
    for column, cell in enumerate(row.cells):
        heading = header[column]
        if cell and not heading and (column or not cell.isdecimal()):
            raise row.fault(f"{quoted(cell)} is in a column that has no heading")
        if cell not in ("", "-", "–", "—") and plain(heading) not in _REMARK_HEADINGS:
            if heading in cells:
                raise row.fault(f"{heading} is given twice")
            cells[heading] = cell
    return cells


def applying(rows: Sequence[RuleRow], instance: Instance) -> Instance:
    """The instance under these rules. A wrong one is reported with its place."""
    try:
        return with_rules(instance, [row.cells for row in rows])
    except RuleError as error:
        error.source, error.line = rows[error.index].source, rows[error.index].line
        raise


def rule_table(rules: Sequence[Rule]) -> list[list[object]]:
    """The rows of a table that reads back as these rules, header first."""
    mappings = [rule.to_mapping() for rule in rules]
    return [list(HEADINGS.values()), *([m.get(key, "") for key in HEADINGS] for m in mappings)]
