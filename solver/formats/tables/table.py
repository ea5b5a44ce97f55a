"""Rows of cells, from text with any usual separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from solver.errors import InstanceError
from solver.formats.tables.cells import unescaped
from solver.limits import limit

MAX_COLUMNS = 256
SEPARATORS = {";": "semicolons", "\t": "tabs", ",": "commas", "|": "bars"}


@dataclass(frozen=True, slots=True)
class Row:
    """Trimmed cells. Those past the end of the row read as blank."""

    line: int
    cells: tuple[str, ...]

    def __getitem__(self, column: int) -> str:
        try:
            return self.cells[column]
        except IndexError:
            return ""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    def fault(self, cause: str) -> InstanceError:
        return InstanceError(cause, line=self.line)


@dataclass(frozen=True, slots=True)
class Merge:
    lines: range
    columns: range


@dataclass(frozen=True, eq=False)
class Table:
    """The rows that are not empty. `name` is the sheet's, and empty for a text file.

    `uncalculated` has the line and column of each formula with no result. `formats` are Excel's
    number formats by column. `shaded_columns` have empty cells that are shaded. A data frame
    `is_records`, and its `integers` are columns of ints.
    """

    name: str
    rows: list[Row]
    merges: tuple[Merge, ...] = ()
    is_hidden: bool = False
    hidden_lines: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    shaded_columns: frozenset[int] = frozenset()
    struck_lines: frozenset[int] = frozenset()
    has_filter: bool = False
    uncalculated: frozenset[tuple[int, int]] = frozenset()
    formats: Mapping[int, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    is_records: bool = False
    integers: frozenset[int] = frozenset()

    def place_in(self, source: str) -> str:
        return f"{source}, sheet {self.name}" if self.name else source


def cells_under(rows: Sequence[Row], columns: Iterable[int]) -> list[tuple[str, ...]]:
    """Each of these columns' cells. On a long list it is far quicker than asking each row."""
    found = list(zip_longest(*(row.cells for row in rows), fillvalue=""))
    return [found[c] if c < len(found) else ("",) * len(rows) for c in columns]


def row_limit() -> int:
    """A day and the day before, with room for titles and settings."""
    return 2 * limit("cars") + 1_000


def too_many_rows() -> InstanceError:
    return InstanceError(f"there are too many rows for the limit of {limit('cars'):,} cars")


def too_many_cells() -> InstanceError:
    return InstanceError(f"there are too many cells for the limit of {limit('cars'):,} cars")


def row_of(line: int, cells: list[str]) -> Row:
    trimmed = [cell.strip() for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    if len(trimmed) > MAX_COLUMNS:
        raise InstanceError(f"the row is past the limit of {MAX_COLUMNS} columns", line=line)
    return Row(line, tuple(trimmed))


def separator_of(text: str) -> str:
    """The separator that cuts the most rows into the same number of cells, if any does."""
    if declared := re.match(r'"?sep=([^"\n])"?\n', text):
        return declared[1]

    def fit(separator: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(text[:65_536]), delimiter=separator)
        widths = Counter(len(cells) for cells in islice(reader, 200) if len(cells) > 1)
        return max(((rows * width, rows) for width, rows in widths.items()), default=(0, 0))

    best = max(SEPARATORS, key=fit)
    return best if fit(best)[0] else ""


def rows_of(text: str, separator: str) -> Iterator[Row]:
    if text.count(separator) > row_limit() * 50:
        raise too_many_cells()
    if re.search(r"^.{200000}", text, re.MULTILINE):
        raise InstanceError("a line is past the limit of 200,000 characters")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quote that is never closed would swallow the rows after it.
            if reader.line_num > line and any(_holds_rows(c, separator, cells) for c in cells):
                raise InstanceError("a quote opens here and is not closed", line=line)
            row = row_of(line, [unescaped(cell) for cell in cells])
            is_fence = len(row.cells) == 1 and row[0].startswith("```")
            if row.cells and not (is_fence or (line == 1 and row[0].startswith("sep="))):
                yield row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InstanceError(f"the row cannot be read ({error})", line=line) from None


def _holds_rows(cell: str, separator: str, cells: list[str]) -> bool:
    return "\n" in cell and (
        (cell.endswith("\n") and cell is cells[-1] and separator in cell)
        or any(part.count(separator) >= max(len(cells) - 1, 2) for part in cell.split("\n")[1:])
    )


def text_table(text: str) -> Table:
    rows = list(islice(rows_of(text, separator_of(text) or ";"), row_limit() + 1))
    if len(rows) > row_limit():
        raise too_many_rows()
    return Table("", rows)
