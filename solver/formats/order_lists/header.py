"""Finding the header of an order list among titles, settings and cars."""

import re
from dataclasses import dataclass
from itertools import pairwise

from solver.formats.cars import holds_flags
from solver.formats.order_lists.headings import ROLE_HEADINGS
from solver.formats.order_lists.labels import (
    PRIORITIES,
    RATIO_LABELS,
    SETTING_LABELS,
    is_metadata,
    is_ratio,
    label_of,
)
from solver.formats.ratios import declines, parse_ratio, split_heading
from solver.formats.tables.table import Row, row_of
from solver.formats.text import plain
from solver.marks import FLAGS

HEADER_WITHIN = 100


@dataclass(frozen=True)
class Header:
    """`has_options` says that ratios or columns of flags show this row to be the header."""

    index: int
    has_options: bool


def find_header(rows: list[Row]) -> Header | None:
    header = _likeliest_header(rows[: 3 * HEADER_WITHIN])
    if header and header.index and _is_total_under_header(rows, header.index):
        return Header(header.index - 1, True)
    return header


def _is_total_under_header(rows: list[Row], index: int) -> bool:
    """A row that counts each column's marks stands above the flags, as headings do."""
    upper, row, below = rows[index - 1], rows[index], rows[index + 1 :]
    counts = {c: cell for c, cell in enumerate(row.cells) if cell.isdecimal() and cell not in FLAGS}
    return bool(counts) and all(
        _is_word(upper[c]) and cell == str(sum(FLAGS.get(car[c].lower(), False) for car in below))
        for c, cell in counts.items()
    )


def _likeliest_header(rows: list[Row]) -> Header | None:
    by_options, by_shape = _with_ratios(rows), _first_full_row(rows)
    if by_options is None:
        by_options = _above_flags(rows)
    if by_options is None:
        return None if by_shape is None else Header(by_shape, False)
    # Under a header with no options, a column of dashes makes the first car look like one.
    if by_shape is not None and by_shape < by_options:
        upper, lower = rows[by_shape], rows[by_options]
        is_as_full = len(upper.filled) >= len(lower.filled)
        if (
            is_as_full
            and _names_a_role(upper)
            and not (_names_a_role(lower) or _tops(upper, lower))
        ):
            return Header(by_shape, True)
    return Header(by_options, True)


def header_at(rows: list[Row], index: int) -> Row:
    """A header of two rows, as merged cells make it, leaves some headings in the upper one."""
    header = rows[index]
    upper = rows[index - 1] if index else header
    if upper.line != header.line - 1 or len(upper.filled) < 2 or is_metadata(upper):
        return header
    cars = rows[index + 1 : index + 50]
    if label_of(upper) in ("name", "description") and len(upper.filled) == 2:
        return header
    width = max(len(header.cells), len(upper.cells))
    cells = [header[c] or upper[c] * any(car[c] for car in cars) for c in range(width)]
    return row_of(header.line, cells)


def _names_a_role(row: Row) -> bool:
    return not ROLE_HEADINGS.isdisjoint(map(plain, row.cells))


def _tops(upper: Row, lower: Row) -> bool:
    """Whether these are the two rows of one header."""
    return any(plain(cell) in ROLE_HEADINGS and not lower[c] for c, cell in enumerate(upper.cells))


def _with_ratios(rows: list[Row]) -> int | None:
    """The first row with a heading such as `Sunroof (1/2)` that has flags under it."""
    for index, row in enumerate(rows[:HEADER_WITHIN]):
        for c, cell in enumerate(row.cells):
            if len(row.filled) > 1 and split_heading(cell)[1] and not is_metadata(row):
                under = [below[c] for below in rows[index + 1 :] if not is_metadata(below)]
                if holds_flags(under) and (under[0].lower() in FLAGS or under[0].isdecimal()):
                    return index
    return None


def _first_full_row(rows: list[Row]) -> int | None:
    """The first row of different words that is about as full as the rows below it."""
    fills = [len(row.filled) for row in rows if not is_metadata(row)]
    for index, row in enumerate(rows[: min(HEADER_WITHIN, len(rows) - 1)]):
        below = sorted(fills[-min(len(fills), len(rows) - index - 1) :]) or [0]
        words = {cell for cell in row.filled if _is_word(cell)}
        is_setting = label_of(row) in ("name", "description") and len(row.filled) == 2 < below[-1]
        if len(words) < max(
            0.75 * len(row.filled), 0.75 * below[len(below) // 2], min(below[-1], 2)
        ):
            continue
        if not (is_setting or is_metadata(row)):
            lower = rows[index + 1]
            return index + (_tops(row, lower) and all(map(_is_word, lower.filled)))
    return None


def _is_word(cell: str) -> bool:
    is_prose = len(cell) > 80 or cell.endswith(":")
    return _is_heading(cell) and not is_prose and re.search(r"[^\W\d]", cell) is not None


def _is_heading(cell: str) -> bool:
    word = cell.lower()
    return not (word in FLAGS or word in PRIORITIES or is_ratio(cell) or declines(cell))


def _above_flags(rows: list[Row]) -> int | None:
    """The row that names the most columns of flags directly below it."""
    rows = rows[: 3 * HEADER_WITHIN]
    is_setting = [is_metadata(row) for row in rows]
    width = max((len(row.cells) for row in rows), default=0)
    plain_rows = [row for row, metadata in zip(rows, is_setting, strict=True) if not metadata]
    flag_columns = [c for c in range(width) if _mostly_flags_at_end(plain_rows, c)]
    best, most = None, 0
    for index, row in enumerate(rows[:HEADER_WITHIN]):
        if is_setting[index] and not all(map(_is_heading, row.filled[1:])):
            continue
        below = next((r for r in plain_rows if r.line > row.line), None)
        if below is None or label_of(row) in SETTING_LABELS:
            continue
        named = [c for c in flag_columns if _is_heading(row[c]) and below[c].lower() in FLAGS]
        score = len(named) and 1_000 * len(named) + len(row.filled)
        if score > most:
            best, most = index, score
    # A first car whose every flag is wrong looks like a header, but has the real one above it.
    while best and ROLE_HEADINGS.isdisjoint(map(plain, rows[best].cells)):
        upper = next((i for i in reversed(range(best)) if not is_setting[i]), None)
        if upper is None or not _could_head(rows[upper], rows[best], flag_columns):
            break
        is_title = upper == best - 1 and len(rows[upper].filled) < 3
        if is_title or _tops(rows[upper], rows[best]):
            break
        best = upper
    return _above_ratios(rows) if best is None else best


def _above_ratios(rows: list[Row]) -> int | None:
    """Where options are named X and Y, or no car near the top needs one, go by the ratios."""
    for index, (upper, row) in enumerate(pairwise(rows)):
        columns = [c for c, cell in enumerate(row.cells) if parse_ratio(cell)]
        if label_of(row) in RATIO_LABELS and columns and all(upper[c] for c in columns):
            return index
    return None


def _could_head(upper: Row, lower: Row, flag_columns: list[int]) -> bool:
    is_setting = label_of(upper) in ("name", "description") and len(upper.filled) == 2
    is_as_full = len(upper.filled) >= len(lower.filled)
    return (
        is_as_full
        and not is_setting
        and all(_is_heading(upper[c]) for c in flag_columns if lower[c])
    )


def _mostly_flags_at_end(rows: list[Row], column: int) -> bool:
    """Titles and the header stand above a column's flags, so its cells count from the first."""
    cells = [row[column] for row in rows if row[column]]
    first = next((i for i, cell in enumerate(cells) if cell.lower() in FLAGS), len(cells))
    return holds_flags(cells[first:]) or 2 * sum(c.lower() in FLAGS for c in cells) > len(cells)
