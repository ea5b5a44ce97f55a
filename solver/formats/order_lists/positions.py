"""The planned position of each row, where a column gives it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from solver.formats.tables.table import Row
from solver.formats.text import whole
from solver.wording import counted

_POSITION = re.compile(r"[0-9]{1,18}([.,]00?)?")


def are_positions(cells: Sequence[str]) -> bool:
    """Numbers that nearly all differ, unlike an order's item numbers. New cars may have none."""
    written = [cell for cell in cells if cell]
    are_numbers = all(map(_POSITION.fullmatch, written))
    return are_numbers and 2 * len(written) >= len(cells) and len(set(written)) > 0.7 * len(written)


def are_shuffled_ranks(cells: Sequence[str]) -> bool:
    """Numbers in even steps, such as 1, 2, 3 or 110, 120, 130, that are listed out of order."""
    if len(cells) < 4 or not all(cell.isascii() and cell.isdecimal() for cell in cells):
        return False
    ranks = [int(cell[:18]) for cell in cells]
    steps = {later - earlier for earlier, later in pairwise(sorted(ranks))}
    is_even = steps == {1} or (steps == {10} and len(ranks) > 4)
    return is_even and ranks != sorted(ranks)


def in_planned_order(rows: list[Row], column: int, name: str, warnings: list[str]) -> list[Row]:
    places = {row.line: whole(row[column], "a position", row.line) for row in rows if row[column]}
    if unplanned := len(rows) - len(places):
        warnings.append(
            f"{name} is blank in {counted(unplanned, 'row')}, which the plan puts last."
        )
    if len(set(places.values())) < len(places):
        warnings.append(f"{name} gives some rows the same position: they keep their listed order.")
    return sorted(rows, key=lambda row: places.get(row.line, float("inf")))
