"""How an order list was understood, as far as the reader got, for a page to show and correct."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver.errors import InstanceError, RuleError
from solver.formats.choices import SINGLE_ROLES, Choices
from solver.formats.questions import Question
from solver.formats.tables.table import Row, Table
from solver.instance import Criterion, Instance
from solver.marks import read_marks
from solver.rules.columns import codes_in

FIRST_ROWS, LAST_ROWS = 30, 5
MOST_LISTED = 200
LONGEST_CELL = 200


@dataclass
class ColumnPreview:
    """`key` names the column in `Choices`. `yes_marks` are known once an option has been read."""

    key: str
    heading: str
    role: str = "carried"
    ratio: str = ""
    priority: str = "high"
    yes_marks: list[str] | None = None


@dataclass
class Preview:
    """The reader fills this in step by step, so it is of use even where there is a `question`.

    `left_out` and `doubtful` give a reason by line. `instance` is an index in the `Reading`.
    """

    source: str
    table: Table
    sheets: Sequence[Table]
    encoding: str
    header: Row | None = None
    cars: list[Row] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    doubtful: dict[int, str] = field(default_factory=dict)
    columns: list[ColumnPreview] = field(default_factory=list)
    chosen_marks: dict[str, list[str]] = field(default_factory=dict)
    batch_limit: int | None = None
    objectives: Sequence[Criterion] | None = None
    rules: Sequence[Mapping[str, Any]] = ()
    plant: str | None = None
    warnings: list[str] = field(default_factory=list)
    question: InstanceError | None = None
    instance_without_rules: Instance | None = None
    instance: int | None = None

    def settled_choices(self) -> Choices:
        """Choices that leave nothing of this reading's columns and settings to be guessed."""
        roles = {column.key: column.role for column in self.columns}
        options = [column for column in self.columns if column.role == "option"]
        return Choices(
            encoding=self.encoding or None,
            roles=roles,
            without=[r for r in SINGLE_ROLES if r not in (*roles.values(), "position")],
            yes_marks=self.chosen_marks,
            ratios={column.key: column.ratio for column in options},
            priorities={column.key: column.priority for column in options},
            batch_limit=self.batch_limit,
            objectives=self.objectives,
            rules=list(self.rules) or None,
        )

    def to_dict(self) -> dict[str, Any]:
        rows = self.table.rows
        car_lines = {row.line for row in self.cars}
        shown = rows[:FIRST_ROWS] + rows[FIRST_ROWS:][-LAST_ROWS:]
        return {
            "source": self.source,
            "sheet": self.table.name or None,
            "sheets": [{"name": t.name, "hidden": t.is_hidden} for t in self.sheets if t.name],
            "encoding": self.encoding or None,
            "header_row": self.header and self.header.line,
            "row_count": len(rows),
            "rows": [_row(r, self.left_out) | {"use": self._use_of(r, car_lines)} for r in shown],
            "left_out": self._rows_among(self.left_out),
            "left_out_count": len(self.left_out),
            "doubtful": self._rows_among(self.doubtful),
            "columns": [self._column(c) for c in range(len(self.columns))],
            "batch_limit": self.batch_limit,
            "objectives": self.objectives and list(self.objectives),
            "rules": [dict(rule) for rule in self.rules],
            "plant": self.plant,
            "warnings": self.warnings,
            "instance": self.instance,
            "question": self.question and _question(self.question),
        }

    def _use_of(self, row: Row, car_lines: set[int]) -> str:
        if self.header and row.line == self.header.line:
            return "header"
        if row.line in self.left_out:
            return "left out"
        return "setting" if car_lines and row.line not in car_lines else "car"

    def _rows_among(self, reasons: dict[int, str]) -> list[dict[str, Any]]:
        rows = [row for row in self.table.rows if row.line in reasons]
        return [_row(row, reasons) for row in rows[:MOST_LISTED]]

    def _column(self, index: int) -> dict[str, Any]:
        column = self.columns[index]
        instance = self.instance_without_rules
        if instance and instance.columns.count(column.key) == 1:
            at = instance.columns.index(column.key)
            values = Counter(row[at] for row in instance.rows)
        else:
            values = Counter(row[index] for row in self.cars)
        yes = column.yes_marks
        if yes is None and (marks := read_marks(values)) and any(values):
            yes = sorted(marks.yes)
        return vars(column) | {"yes_marks": yes} | summarise_values(values)


def summarise_values(values: Counter[str]) -> dict[str, Any]:
    """A column's commonest values, and its commonest codes where a cell lists several."""
    codes: Counter[str] = Counter()
    cells = codes_in(list(values))
    if any(len(each) > 1 for each in cells):
        for each, count in zip(cells, values.values(), strict=True):
            codes.update(dict.fromkeys(sorted(each), count))
    return {"values": _commonest(values), "value_count": len(values), "codes": _commonest(codes)}


def _commonest(counts: Counter[str]) -> list[list[object]]:
    return [[text[:LONGEST_CELL], count] for text, count in counts.most_common(MOST_LISTED)]


def _row(row: Row, reasons: dict[int, str]) -> dict[str, Any]:
    cells = [cell[:LONGEST_CELL] for cell in row.cells]
    return {"line": row.line, "cells": cells, "why": reasons.get(row.line, "")}


def _question(error: InstanceError) -> dict[str, Any]:
    described: dict[str, Any] = {"kind": "error", "message": error.cause, "columns": []}
    described["line"] = error.line
    if isinstance(error, RuleError):
        return {**described, "kind": "rule", "rule": error.index}
    if isinstance(error, Question):
        described |= {"kind": error.kind, "message": error.why, "columns": error.columns}
    return {**described, "rule": None}
