"""Merged cells. A workbook stores the value in the first only, but shows it across them all."""

import re
from bisect import bisect_left
from typing import IO

from solver.errors import InstanceError
from solver.formats.order_lists.columns import Columns
from solver.formats.tables.table import MAX_COLUMNS, Merge, Row, row_limit, row_of

_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]{1,3}[0-9]{1,7}:[A-Z]{1,3}[0-9]{1,7})[\"']")
_OVERLAP = 64


def merges_in(sheet: IO[bytes]) -> tuple[Merge, ...]:
    """openpyxl leaves these out when it streams a sheet."""
    from openpyxl.utils import range_boundaries

    references: set[bytes] = set()
    tail = b""
    while chunk := sheet.read(2**16):
        references.update(_MERGE.findall(tail + chunk))
        tail = chunk[-_OVERLAP:]
    corners = (range_boundaries(reference.decode()) for reference in sorted(references))
    merges = tuple(
        Merge(range(top, bottom + 1), range(left - 1, min(right, MAX_COLUMNS)))
        for left, top, right, bottom in corners
        if left <= min(right, MAX_COLUMNS)
    )
    if sum(len(merge.lines) * len(merge.columns) for merge in merges) > 20 * row_limit():
        raise InstanceError("too many cells are merged: unmerge them")
    return merges


def unmerged(rows: list[Row], merges: tuple[Merge, ...], columns: Columns) -> list[Row]:
    """The rows, with each merged value repeated down its column, and a flag across its options.

    A quantity or an identifier cannot be shared, so the rows left without one are refused later.
    """
    lines = [row.line for row in rows]
    filled: dict[int, list[str]] = {}
    for merge in merges:
        first, end = bisect_left(lines, merge.lines.start), bisect_left(lines, merge.lines.stop)
        origin = merge.columns.start
        if first == end or origin in (columns.key, columns.quantity):
            continue
        if lines[first] != merge.lines.start or not (value := rows[first][origin]):
            continue
        covered = [origin]
        if origin in columns.options:
            covered = [column for column in merge.columns if column in columns.options]
        for index in range(first, end):
            cells = filled.setdefault(index, list(rows[index].cells))
            cells += [""] * (covered[-1] + 1 - len(cells))
            for column in covered:
                cells[column] = value
    return [row_of(row.line, filled[i]) if i in filled else row for i, row in enumerate(rows)]
