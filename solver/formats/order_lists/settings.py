"""What an order list says besides its cars: ratios, priorities and a day's settings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from solver.errors import InstanceError
from solver.formats.choices import SINGLE_ROLES, Choices
from solver.formats.order_lists.labels import (
    ADDED_LABEL,
    BATCH_LABELS,
    MARKS_LABEL,
    PRIORITIES,
    PRIORITY_LABELS,
    RANKING_LABELS,
    RATIO_LABELS,
    ROLE_LABELS,
    label_of,
)
from solver.formats.order_lists.layout import Layout
from solver.formats.ratios import declines, is_date, parse_ratio, split_heading
from solver.formats.source import located
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain, whole
from solver.instance import Criterion, Day
from solver.marks import FLAGS
from solver.wording import listed, quoted

_OPTION_HEADINGS = {"option", "options", "station", "feature", "name", "ident"}
_P_HEADINGS = {"p", "capacity", "max", "at most"}
_Q_HEADINGS = {"q", "window", "out of", "in"}
_CRITERIA: dict[str, Criterion] = {
    "high": "high",
    "low": "low",
    "colour": "colour",
    "color": "colour",
}


def _ratio_headings(row: Row) -> list[int] | None:
    """Where this row heads a list of ratios: the columns of the ratio, or of p and q."""
    headings = [plain(cell) for cell in row.cells]
    if len(row.filled) > 6 or not _OPTION_HEADINGS.intersection(headings):
        return None
    p, q, ratio = (
        [c for c, heading in enumerate(headings) if heading in names]
        for names in (_P_HEADINGS, _Q_HEADINGS, RATIO_LABELS)
    )
    return [p[0], q[0]] if p and q else ratio[:1] or None


def lists_ratios(table: Table) -> bool:
    return any(_ratio_headings(row) for row in table.rows[:5])


@dataclass
class ListSettings:
    """`names` are the columns' keys: their headings, made distinct. The mappings are by column.

    `added` are the columns that a result's export has put beside the user's own. A list of
    classes `keeps_rows` if a rule names one of its columns by a heading that classes lack.
    """

    names: list[str]
    ratios: dict[int, str] = field(default_factory=dict)
    lines: dict[int, int | None] = field(default_factory=dict)
    is_high: dict[int, bool] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    batch_limit: int | None = None
    ranking: tuple[Criterion, ...] | None = None
    keeps_rows: bool = False
    _header: Row = field(default_factory=lambda: Row(0, ()))
    roles: dict[int, str] = field(default_factory=dict)
    without: set[str] = field(default_factory=set)
    added: set[int] = field(default_factory=set)
    yes_marks: dict[int, Sequence[str]] = field(default_factory=dict)

    @cached_property
    def _plain_names(self) -> list[str]:
        return [plain(name) for name in self.names]

    def column_named(self, name: str) -> int | None:
        if name and name in self.names:
            return self.names.index(name)
        wanted = plain(name)
        return (
            self._plain_names.index(wanted)
            if wanted and self._plain_names.count(wanted) == 1
            else None
        )

    def is_declined(self, column: int) -> bool:
        return declines(self.ratios.get(column, ""))

    def read_layout(self, layout: Layout) -> None:
        self._header = layout.header
        for column, heading in enumerate(layout.header.cells):
            self._set_ratio(column, split_heading(heading)[1], layout.header)
        if row := layout.ratio_row:
            for column, cell in enumerate(row.cells):
                is_label = plain(cell) in RATIO_LABELS or cell in ("-", "–")
                if (
                    parse_ratio(cell)
                    or declines(cell)
                    or (column in layout.flag_columns and not is_label)
                ):
                    self._set_ratio(column, cell, row)
        if row := layout.priority_row:
            for column, cell in enumerate(row.cells):
                if column in layout.flag_columns and plain(cell) not in PRIORITY_LABELS:
                    self._set_priority(column, cell, row)
        self.read_rows(layout.setting_rows)

    def read_rows(self, rows: list[Row]) -> bool:
        """Take in a sheet of ratios, down or across, or of settings. Say whether it had any."""
        heading: Row | None = None
        across: dict[int, int] = {}
        is_used = False
        for row in rows:
            if self._read_role(row):
                is_used = True
                continue
            named = {
                c: n for c in range(len(row.cells)) if (n := self.column_named(row[c])) is not None
            }
            if _ratio_headings(row):
                heading = row
            elif heading is None and len(named) > 1:
                across = named
                continue
            elif not (self._read_listed(row, heading) or self._read_setting(row)):
                is_priority = label_of(row) in PRIORITY_LABELS
                cells = [row[cell] for cell in across if row[cell]]
                # Another table may share headings with the list, and hold no ratios.
                has_ratios = any(map(parse_ratio, cells)) or all(map(is_date, cells))
                if not (cells and (is_priority or has_ratios or label_of(row) in RATIO_LABELS)):
                    continue
                for cell, column in across.items():
                    (self._set_priority if is_priority else self._set_ratio)(column, row[cell], row)
            is_used = True
        return is_used

    def apply(self, choices: Choices, is_saved: bool = False) -> list[str]:
        """Let choices replace what the file says, and name the settings that this changes.

        Saved choices may be for columns that this list lacks.
        """
        changed = []

        def by_column(chosen: Mapping[str, Any], what: str) -> Iterator[tuple[int, Any]]:
            for name, value in chosen.items():
                column = self.column_named(name.strip())
                if column is None:
                    column = self.column_named(split_heading(name)[0])
                if column is not None:
                    yield column, value
                elif not is_saved:
                    near = get_close_matches(name, self.names, 1, 0.5) or self.names
                    raise InstanceError(
                        f"{what} was given for {quoted(name)}, which is no column: "
                        f"{'the nearest is' if len(near) == 1 else 'there are'} {listed(near)}"
                    )

        for column, text in by_column(choices.ratios, "a ratio"):
            if text := text.strip():
                own = parse_ratio(self.ratios.get(column, ""))
                if own and own != parse_ratio(text):
                    changed.append(f"the ratio of {self.names[column]}")
                self.ratios[column], self.lines[column] = text, None
                self.roles.pop(column, None)
        for role in choices.without:
            self._set_role(None, role)
        for column, role in by_column(choices.roles, "a role"):
            self._set_role(column, role)
        for column, priority in by_column(choices.priorities, "a priority"):
            if self.is_high.get(column, priority == "high") != (priority == "high"):
                changed.append(f"the priority of {self.names[column]}")
            self.is_high[column] = priority == "high"
        self.yes_marks.update(by_column(choices.yes_marks, "a mark for yes"))
        if choices.batch_limit is not None:
            changed += ["the batch limit"] * (self.batch_limit not in (None, choices.batch_limit))
            self.batch_limit = choices.batch_limit or None
        if choices.objectives:
            changed += ["the objectives"] * (self.ranking not in (None, tuple(choices.objectives)))
            self.ranking = tuple(choices.objectives)
        return changed

    def _set_role(self, column: int | None, role: str) -> None:
        """A column that had a single role gives it up."""
        if role in SINGLE_ROLES:
            self.roles = {c: "carried" if r == role else r for c, r in self.roles.items()}
            self.without.discard(role)
        if column is None:
            self.without.add(role)
        else:
            self.roles[column] = role

    def _read_role(self, row: Row) -> bool:
        """The rows with which an export says how to read it back."""
        label, values = label_of(row), row.filled[1:]
        if not values or label not in (*ROLE_LABELS, ADDED_LABEL, MARKS_LABEL):
            return False
        for name in values if label == ADDED_LABEL else values[:1]:
            column = self.column_named(name)
            if column is not None and label == ADDED_LABEL:
                self.added.add(column)
            elif column is not None and label == MARKS_LABEL:
                self.yes_marks[column] = values[1:]
            elif column is not None:
                self._set_role(column, ROLE_LABELS[label])
            elif label != ADDED_LABEL:
                raise row.fault(f"the order list has no column {quoted(name)}")
        return True

    def _read_listed(self, row: Row, heading: Row | None) -> bool:
        """A row of an option's name, its ratio and perhaps its priority."""
        name, ratio, priority, *_ = *row.filled, "", ""
        if heading and (places := _ratio_headings(heading)):
            columns = {plain(cell): c for c, cell in reversed(list(enumerate(heading.cells)))}
            name = row[min(columns[word] for word in _OPTION_HEADINGS & set(columns))]
            ratio = "/".join(row[place] for place in places).strip("/")
            priority = next((row[columns[word]] for word in PRIORITY_LABELS & set(columns)), "")
        elif priority.lower() not in PRIORITIES:
            priority = ""
        column = self.column_named(name)
        if column is None:
            if (
                parse_ratio(ratio)
                and plain(name) not in RATIO_LABELS | {"name"}
                and not parse_ratio(name)
            ):
                raise row.fault(f"{quoted(name)} has a ratio, but no column in the order list")
            return False
        if not heading and plain(name) in ("name", "description") and not parse_ratio(ratio):
            return False
        if not heading and not re.search(r"\d", ratio[:12]) and not declines(ratio):
            return False
        self._set_ratio(column, ratio, row)
        self._set_priority(column, priority, row)
        return True

    def _read_setting(self, row: Row) -> bool:
        label, values = label_of(row), row.filled[1:]
        if label.rpartition(" ")[0] in BATCH_LABELS and not values:
            label, values = "batch limit", [label.rpartition(" ")[2]]
        if not values:
            return False
        with located(line=row.line):
            if label in BATCH_LABELS:
                self.batch_limit = Day(batch_limit=whole(values[0], "the batch limit")).batch_limit
            elif label in RANKING_LABELS:
                words = [word for word in plain(" ".join(values)).split() if word != "priority"]
                if not set(words) <= set(_CRITERIA):
                    raise InstanceError("the objectives must be high, low or colour, in any order")
                self.ranking = Day(tuple(_CRITERIA[word] for word in words)).ranking
            elif label in ("name", "description"):
                self.texts[label] = values[0]
            else:
                return False
        return True

    def _set_ratio(self, column: int, text: str, row: Row) -> None:
        if not text:
            return
        if not self._header[column]:
            raise row.fault(f"the ratio {quoted(text)} is in a column that has no heading")
        before = self.ratios.get(column, text)
        if (parse_ratio(before) or before) != (parse_ratio(text) or text):
            raise row.fault(
                f"{self.names[column]} has two ratios, {quoted(before)} and {quoted(text)}"
            )
        self.ratios[column], self.lines[column] = text, row.line

    def _set_priority(self, column: int, text: str, row: Row) -> None:
        if text:
            is_high = (FLAGS | PRIORITIES).get(text.lower())
            if is_high is None:
                raise row.fault(f"a priority is high or low, not {quoted(text)}")
            self.is_high[column] = is_high
