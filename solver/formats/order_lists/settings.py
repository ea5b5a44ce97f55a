"""What an order list says besides its cars: ratios, priorities and a day's settings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.errors import InstanceError
from solver.formats.cars import FLAGS
from solver.formats.order_lists.layout import (
    BATCH_LABELS,
    PRIORITIES,
    PRIORITY_LABELS,
    RANKING_LABELS,
    RATIO_LABELS,
    Layout,
    label_of,
)
from solver.formats.ratios import declines, parse_ratio
from solver.formats.source import located
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain, quoted, whole
from solver.instance import Criterion, Day

_OPTION_HEADINGS = {"option", "options", "station", "feature", "name", "ident"}
_P_HEADINGS = {"p", "capacity", "max", "at most"}
_Q_HEADINGS = {"q", "window", "out of", "in"}
_CRITERIA: dict[str, Criterion] = {
    "high": "high",
    "low": "low",
    "colour": "colour",
    "color": "colour",
}
_HEADING_WITH_RATIO = re.compile(r"(.*?\S)\s*[(\[]([^()\[\]]+)[)\]]|(.*?\S) (\d+/\d+)")


def split_heading(heading: str) -> tuple[str, str]:
    """`Sunroof (2/5)` gives both a name and a ratio."""
    heading = " ".join(heading.split())
    match = _HEADING_WITH_RATIO.fullmatch(heading) if len(heading) < 200 else None
    if match and parse_ratio(match[2] or match[4]):
        return match[1] or match[3], match[2] or match[4]
    return heading, ""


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
    """`names` are the order list's headings. The mappings are by column."""

    names: list[str]
    ratios: dict[int, str] = field(default_factory=dict)
    lines: dict[int, int | None] = field(default_factory=dict)
    is_high: dict[int, bool] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    batch_limit: int | None = None
    ranking: tuple[Criterion, ...] | None = None

    def column_named(self, name: str) -> int | None:
        if name and name in self.names:
            return self.names.index(name)
        alike = [c for c, heading in enumerate(self.names) if plain(heading) == plain(name) != ""]
        return alike[0] if len(alike) == 1 else None

    def is_declined(self, column: int) -> bool:
        return declines(self.ratios.get(column, ""))

    def read_layout(self, layout: Layout) -> None:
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
            named = {
                c: n for c in range(len(row.cells)) if (n := self.column_named(row[c])) is not None
            }
            if _ratio_headings(row):
                heading = row
            elif heading is None and len(named) > 1:
                across = named
            elif not (self._read_listed(row, heading) or self._read_setting(row)):
                if not across:
                    continue
                is_priority = label_of(row) in PRIORITY_LABELS
                for cell, column in across.items():
                    (self._set_priority if is_priority else self._set_ratio)(column, row[cell], row)
            is_used = True
        return is_used

    def override(self, ratios: Mapping[str, str]) -> None:
        for name, text in ratios.items():
            column = self.column_named(name.strip())
            if column is None:
                raise InstanceError(f"a ratio was given for {quoted(name)}, which is no column")
            if text.strip():
                self.ratios[column], self.lines[column] = text.strip(), None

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
        if column >= len(self.names) or not self.names[column]:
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
