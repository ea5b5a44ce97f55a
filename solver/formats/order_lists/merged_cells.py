"""Merged cells. A workbook stores the value in the first only, but shows it across them all."""

from bisect import bisect_left

from solver.formats.order_lists.columns import Columns
from solver.formats.tables.table import Merge, Row, row_of


def unmerged(rows: list[Row], merges: tuple[Merge, ...], columns: Columns) -> list[Row]:
    """The rows, with each merged value repeated down its column, and a flag across its options.

    A quantity or an identifier cannot be shared, so the rows left without one are refused later.
    """
    lines = [row.line for row in rows]
    filled: dict[int, list[str]] = {}
    for merge in merges:
        first, end = bisect_left(lines, merge.lines.start), bisect_left(lines, merge.lines.stop)
        origin = merge.columns.start
        if first == end or origin in (columns.key, columns.quantity, columns.position):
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
