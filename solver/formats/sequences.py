"""Reading a sequence, in any form that we or the benchmarks write."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from solver.errors import InstanceError
from solver.formats import archive
from solver.formats.json_data import json_value
from solver.formats.order_lists.headings import CAR_HEADINGS, CLASS_HEADINGS, names_position
from solver.formats.reading import file_bytes
from solver.formats.source import Source, located
from solver.formats.tables.cells import unescaped
from solver.formats.tables.markup import is_markup
from solver.formats.tables.table import Row, Table, text_table
from solver.formats.text import is_whole, plain, whole
from solver.instance import Instance
from solver.limits import check_limit, limit
from solver.wording import quoted

Entry = tuple[int | None, str]  # The line, and the class or the car that it names.

# Under these, no position may be missing. An export of an export has the later ones too.
_POSITION_HEADING = re.compile(r"position \d+|new position|position|rank|pos|slot")
_COMMENT = re.compile(r"$|%|```|#(?!N/A|[A-Z/0]+[!?])")  # A spreadsheet's error is none.


@dataclass(frozen=True)
class SavedSequence:
    """`claims` are the other fields of a JSON result. Nothing has checked them.

    An earlier plan has no `order`, since its cars may not be the instance's.
    """

    order: list[int]
    sequence: list[str]
    claims: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def read_sequence(instance: Instance, path: Path, is_earlier: bool = False) -> SavedSequence:
    with located(path.name):
        return parse_sequence(instance, Source(path.name, file_bytes(path)), is_earlier)


def parse_sequence(instance: Instance, source: Source, is_earlier: bool = False) -> SavedSequence:
    """A plan that `is_earlier` may name cars that are gone, and lack those that are new."""
    return _SequenceReader(instance, is_earlier).read(source)


class _SequenceReader:
    def __init__(self, instance: Instance, is_earlier: bool) -> None:
        self._instance, self._is_earlier = instance, is_earlier
        self._known = set(map(str, instance.identifiers or (c.label for c in instance.classes)))
        self._warnings: list[str] = []
        self._claims: dict[str, Any] = {}

    def read(self, source: Source) -> SavedSequence:
        entries = self._entries(source)
        check_limit("cars", len(entries))
        self._check_names(entries)
        sequence = [entry for _, entry in entries]
        common = sum(entry in self._known for entry in sequence)
        if self._is_earlier and 0 < 2 * common < self._instance.car_count:
            self._warnings.append(
                f"Only {common:,} of the {self._instance.car_count:,} cars are in the earlier plan."
            )
        order = [] if self._is_earlier else self._instance.order_of(sequence)
        return SavedSequence(order, sequence, self._claims, tuple(self._warnings))

    def _entries(self, source: Source) -> list[Entry]:
        if not source.is_text or is_markup(source.head):
            if source.is_zip and not archive.is_workbook(archive.entries(source.data)):
                raise InstanceError("expected a sequence, not a zip archive")
            tables = [table for table in source.tables if not table.is_hidden]
            return self._from_rows(max(tables, key=self._promise).rows if tables else [])
        first_line = source.text.lstrip().partition("\n")[0].strip()
        if not first_line.startswith(("{", "[")) or first_line in self._known:
            return self._from_text(source.text)
        saved = json_value(source.text)
        self._claims = saved if isinstance(saved, dict) else {"sequence": saved}
        sequence = self._claims.get("sequence")
        if not isinstance(sequence, list):
            raise InstanceError('expected a list, or an object with a list under "sequence"')
        return [(None, str(entry)) for entry in sequence]

    def _promise(self, table: Table) -> tuple[bool, int]:
        naming = sum(not self._known.isdisjoint(row.cells) for row in table.rows)
        return table.name == "Sequence", min(naming, self._instance.car_count)

    def _from_text(self, text: str) -> list[Entry]:
        known, cars = self._known, self._instance.car_count
        lines = [(n, unescaped(line.strip())) for n, line in enumerate(text.split("\n"), 1)]
        lines = [(n, line) for n, line in lines if line in known or not _COMMENT.match(line)]
        if lines and all(line in known for _, line in lines):
            return list(lines)
        if len(text) > 1_000 * (limit("cars") if self._is_earlier else cars) + 100_000:
            raise InstanceError(f"the file is far too long for {cars:,} cars")
        if self._is_earlier and 2 * sum(line in known for _, line in lines) > len(lines):
            return self._from_rows([Row(n, (line,)) for n, line in lines])
        for separator in (r"[\s,;]+", r"\s*[,;\t]\s*"):
            words: list[Entry] = [
                (n, word.strip('"'))
                for n, line in lines
                for word in re.split(separator, line)
                if word
            ]
            if self._are_the_cars(words):
                return words
        is_wrapped = 1 < len(lines) < cars and not self._is_earlier
        is_wrapped = is_wrapped and len(lines[0][1].split()) > len(self._instance.options) + 1
        if len(lines) == 1 or (is_wrapped and not self._is_header(re.split("[,;\t]", lines[0][1]))):
            return [(n, word) for n, line in lines for word in re.findall(r"[^\s,;]+", line)]
        rows = text_table(text).rows
        if all(len(row.cells) == 1 for row in rows):
            rows = [Row(n, (line,) if line in known else tuple(line.split())) for n, line in lines]
        return self._from_rows(
            [r for r in rows if r[0] in known or not _COMMENT.match(r[0] or "-")]
        )

    def _are_the_cars(self, entries: list[Entry]) -> bool:
        """Whether a text is entries and nothing else, however it is broken into lines."""
        words = [word for _, word in entries]
        if not self._is_earlier:
            return len(words) == self._instance.car_count and words[0] in self._known
        widths = list(Counter(line for line, _ in entries).values())
        named = sum(word in self._known for word in words)
        if self._instance.identifiers:
            is_no_table = named > len(widths) and len(set(words)) == len(words)
        else:
            is_no_table = (
                len(set(widths)) > 1 or max(widths, default=0) > len(self._instance.options) + 2
            )
        is_no_table = is_no_table or len(widths) == 1
        return is_no_table and 2 * named > len(words) and not self._is_header(words[:2])

    def _is_header(self, cells: list[str] | tuple[str, ...]) -> bool:
        headings = {*CAR_HEADINGS, *CLASS_HEADINGS, *map(plain, self._instance.columns)} - {""}
        words = [cell for cell in cells if cell not in self._known]
        return any(plain(word) in headings or names_position(word) for word in words)

    def _split_header(self, rows: list[Row]) -> tuple[Row | None, list[Row]]:
        """The first cars of an earlier plan may be gone, and must not pass for titles."""
        shapes = {re.sub(r"\d+", "0", name) for name in self._known if self._is_earlier}

        def is_car(row: Row) -> bool:
            return any(
                cell in self._known or is_whole(cell) or re.sub(r"\d+", "0", cell) in shapes
                for cell in row.cells
            )

        first = next((i for i, row in enumerate(rows) if is_car(row)), len(rows) - 1)
        # A title may hold a number, and a header too.
        for index, row in reversed(list(enumerate(rows[: min(first + 5, len(rows) - 1)]))):
            is_above = index < first or (len(row.filled) > 1 and self._known.isdisjoint(row.cells))
            if _POSITION_HEADING.fullmatch(plain(row[0])) and row[0] not in self._known:
                return row, rows[index + 1 :]
            if is_above and self._is_header(row.cells):
                return row, rows[index + 1 :]
        if self._is_earlier and not any(re.search("0", shape) for shape in shapes):
            return None, rows
        return (rows[first - 1] if first else None), rows[first:]

    def _from_rows(self, rows: list[Row]) -> list[Entry]:
        instance = self._instance
        if not rows:
            raise InstanceError("the file holds no sequence")
        header, rows = self._split_header(rows)
        rows = [row for row in rows if not header or row.cells != header.cells] or rows
        widths = {len(row.cells) for row in rows}
        position, is_dense = self._position_column(header, rows) if header else (None, True)
        has_flags = not instance.identifiers and widths == {len(instance.options) + 1}
        has_flags = has_flags and all({*row.cells[1:]} <= {"0", "1"} for row in rows[:1])
        if position is None and has_flags and not (widths == {2} and _are_ranks(rows)):
            _check_flags(instance, rows)
            return [(row.line, row[0]) for row in rows]
        if position is None and widths == {2} and all(is_whole(row[0]) for row in rows):
            are_cars = self._fit(rows, 0) > self._fit(rows, 1) and bool(instance.identifiers)
            position = 0 if (not header or _are_ranks(rows)) and not are_cars else None
        if position is not None:
            name = header[position] if header else "first"
            rows = self._in_position_order(rows, position, name, is_dense)
        columns = [c for c in range(max(widths)) if c != position]
        if not columns:
            raise InstanceError("there are positions, but no cars")
        column = max(columns, key=lambda column: self._fit(rows, column))
        return [(row.line, row[column]) for row in rows]

    def _fit(self, rows: list[Row], column: int) -> tuple[bool, int]:
        cells = [row[column] for row in rows]
        return _holds_every_car(self._instance, cells), len(self._known.intersection(cells))

    def _position_column(self, header: Row, rows: list[Row]) -> tuple[int | None, bool]:
        """The column, and whether it must count without gaps."""
        headings = [plain(cell) for cell in header.cells]
        if found := [c for c, h in enumerate(headings) if _POSITION_HEADING.fullmatch(h)]:
            return min(found, key=lambda c: not re.search(r"new|\d", headings[c])), True
        # A column headed Sequence may hold the cars themselves.
        cars = max(range(len(headings)), key=lambda column: self._fit(rows, column))
        for c, heading in enumerate(header.cells):
            is_numbered = names_position(heading) and all(is_whole(row[c]) for row in rows)
            if c != cars and is_numbered and len({row[c] for row in rows}) == len(rows):
                return c, False
        return None, True

    def _in_position_order(
        self, listed: list[Row], column: int, name: str, is_dense: bool
    ) -> list[Row]:
        places = {row.line: whole(row[column], "the position", row.line) for row in listed}
        rows = sorted(listed, key=lambda row: places[row.line])
        expected = min(places[rows[0].line], 1)
        for row in rows:
            is_gap = places[row.line] > expected and is_dense and not self._is_earlier
            if is_gap or places[row.line] < expected:
                raise row.fault(f"expected position {expected}, but the next is {row[column]}")
            expected = places[row.line] + 1
        if row_out := next((a for a, b in zip(listed, rows, strict=True) if a is not b), None):
            self._warnings.append(
                f"The rows and the {name} column disagree, first on line {row_out.line}, which has "
                f"position {row_out[column]}. The {name} column is followed: if you moved rows, "
                "renumber it or delete it."
            )
        return rows

    def _check_names(self, entries: list[Entry]) -> None:
        what = "car" if self._instance.identifiers else "class"
        absent = self._known - {entry for _, entry in entries}
        stripped = {name.lstrip("0") for name in absent}
        for position, (line, entry) in enumerate(entries, 1):
            is_stripped = bool(entry) and entry in stripped
            if entry not in self._known and (is_stripped or not entry or not self._is_earlier):
                hint = ": its leading zeros have been lost" if is_stripped else ""
                raise InstanceError(
                    f"the instance has no {what} {quoted(entry)} (position {position}){hint}",
                    line=line,
                )


def _are_ranks(rows: list[Row]) -> bool:
    return len({row[0] for row in rows}) == len(rows)


def _holds_every_car(instance: Instance, cells: list[str]) -> bool:
    try:
        instance.order_of(cells)
    except InstanceError:
        return False
    return True


def _check_flags(instance: Instance, rows: list[Row]) -> None:
    """CSPLib's layout repeats each class's options, which catches a sequence numbered otherwise."""
    needs = {str(c.label): tuple(str(int(need)) for need in c.needs) for c in instance.classes}
    for row in rows:
        if needs.get(row[0], row.cells[1:]) != row.cells[1:]:
            raise row.fault(f"class {row[0]} has the options {' '.join(needs[row[0]])}, not these")
