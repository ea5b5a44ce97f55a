"""Finding the header of an order list, and telling its cars from its other rows."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from solver.formats.cars import FLAGS, holds_flags
from solver.formats.order_lists.headings import ROLE_HEADINGS
from solver.formats.ratios import declines, is_date, parse_ratio
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain, quoted

RATIO_LABELS = {"ratio", "ratios", "p q", "ratio p q", "capacity", "limit", "limits", "max"}
PRIORITY_LABELS = {"priority", "priorities", "prio"}
PRIORITIES = {"high": True, "h": True, "low": False, "l": False}
BATCH_LABELS = {"batch limit", "paint batch limit", "colour batch limit", "color batch limit"}
RANKING_LABELS = {"objectives", "objective order"}
_TOTAL_LABELS = {"total", "totals", "sum", "grand total", "subtotal", "summe", "gesamt"}
_HEADER_WITHIN = 100


@dataclass
class Layout:
    """A sheet's rows by what they are. `setting_rows` may hold a setting or a ratio."""

    header: Row
    flag_columns: list[int]
    cars: list[Row] = field(default_factory=list)
    ratio_row: Row | None = None
    priority_row: Row | None = None
    setting_rows: list[Row] = field(default_factory=list)
    skipped: list[Row] = field(default_factory=list)


def label_of(row: Row) -> str:
    return plain(row.filled[0])


def _is_ratio(cell: str) -> bool:
    return parse_ratio(cell) is not None or is_date(cell)


def _is_heading(cell: str) -> bool:
    word = cell.lower()
    return not (word in FLAGS or word in PRIORITIES or _is_ratio(cell) or declines(cell))


def _is_metadata(row: Row) -> bool:
    labels = RATIO_LABELS | BATCH_LABELS | RANKING_LABELS | PRIORITY_LABELS
    return label_of(row) in labels or 2 * sum(map(_is_ratio, row.cells)) >= len(row.filled)


def header_index(rows: list[Row]) -> int | None:
    """The row that names the most columns of flags directly below it."""
    rows = rows[: 3 * _HEADER_WITHIN]
    is_metadata = [_is_metadata(row) for row in rows]
    width = max((len(row.cells) for row in rows), default=0)
    plain_rows = [row for row, metadata in zip(rows, is_metadata, strict=True) if not metadata]
    flag_columns = [c for c in range(width) if _mostly_flags_at_end(plain_rows, c)]
    best, most = None, 0
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        if is_metadata[index] and not all(map(_is_heading, row.filled[1:])):
            continue
        below = next((r for r in plain_rows if r.line > row.line), None)
        if below is None or label_of(row) in BATCH_LABELS | RANKING_LABELS:
            continue
        named = [c for c in flag_columns if _is_heading(row[c]) and below[c].lower() in FLAGS]
        score = len(named) and 1_000 * len(named) + len(row.filled)
        if score > most:
            best, most = index, score
    # A first car whose every flag is wrong looks like a header, but has the real one above it.
    while best and ROLE_HEADINGS.isdisjoint(map(plain, rows[best].cells)):
        upper = next((i for i in reversed(range(best)) if not is_metadata[i]), None)
        if upper is None or not _could_head(rows[upper], rows[best], flag_columns):
            break
        if upper == best - 1 and len(rows[upper].filled) < 3:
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


def layout_of(table: Table, index: int) -> Layout:
    header, above, below = table.rows[index], table.rows[:index], table.rows[index + 1 :]
    sample = [
        row
        for row in below[: 3 * _HEADER_WITHIN]
        if not _is_metadata(row) and label_of(row) != "option"
    ]
    flag_columns = [c for c in range(len(header.cells)) if holds_flags([r[c] for r in sample])]
    layout = Layout(header, flag_columns)
    options = {plain(header[c]) for c in flag_columns if header[c]}
    for row in above + below:
        label, is_above = label_of(row), row.line < header.line
        if _is_setting(row, label, options, is_above):
            layout.setting_rows.append(row)
        elif label in RATIO_LABELS and len(row.filled) == 1 and label != "max":
            layout.skipped.append(row)
        elif _is_ratio_row(row, label, flag_columns, is_above):
            if layout.ratio_row:
                raise row.fault(f"the ratios are already on line {layout.ratio_row.line}")
            layout.ratio_row = row
        elif _is_priority_row(row, label, flag_columns):
            layout.priority_row = row
        elif is_above:
            if len(row.cells) > 2 and all(row[c] and row[c].lower() in FLAGS for c in flag_columns):
                raise row.fault(f"this looks like a car, but the header is line {header.line}")
            layout.skipped.append(row)
        elif label in _TOTAL_LABELS or row.cells == header.cells or _is_remark(row, label):
            layout.skipped.append(row)
        elif len(row.cells) > len(header.cells):
            raise row.fault(f"{quoted(row.cells[-1])} is in a column that has no heading")
        else:
            layout.cars.append(row)
    return layout


def _is_setting(row: Row, label: str, options: set[str], is_above: bool) -> bool:
    if label in options:
        return len(row.filled) > 1 and _is_ratio(row.filled[1])
    if label == "option" and len(row.filled) > 1:
        return plain(row.filled[1]) in RATIO_LABELS
    if label in ("name", "description"):
        return is_above and len(row.filled) == 2
    return label in BATCH_LABELS | RANKING_LABELS or label.rpartition(" ")[0] in BATCH_LABELS


def _is_ratio_row(row: Row, label: str, flag_columns: list[int], is_above: bool) -> bool:
    unlike_flags = [row[c] for c in flag_columns if row[c].lower() not in FLAGS]
    if label in RATIO_LABELS:
        return bool(unlike_flags) or label.startswith("ratio")  # A car may be called Max.
    ratios = sum(map(_is_ratio, unlike_flags))
    if is_above and len(row.filled) < 3 and ratios < len(flag_columns):
        return False  # A title's date or page number.
    return ratios > 1 or 2 * ratios > len(flag_columns)


def _is_priority_row(row: Row, label: str, flag_columns: list[int]) -> bool:
    cells = [row[c].lower() for c in flag_columns if row[c]]
    return bool(cells) and (label in PRIORITY_LABELS or set(cells) <= {"high", "low"})


def _is_remark(row: Row, label: str) -> bool:
    is_divider = not label and len(row.filled) == 1 and row.filled[0] not in FLAGS
    return is_divider or row[0].startswith(("# ", "// "))


def refuse_stray_rows(layout: Layout, options: list[int]) -> None:
    """A footer, or a row that was cut short, must not pass for a car without options."""
    blanks = [[c for c in options if not row[c]] for row in layout.cars]
    writes_no = any(r[c] and not FLAGS[r[c].lower()] for r in layout.cars[:50] for c in options)
    if not writes_no and any(blanks) and len(layout.header.filled) == len(options):
        raise layout.header.fault(
            "a car without options would be an empty row: add a column of identifiers, or write 0s"
        )
    if writes_no and 2 * blanks.count([]) > len(blanks):
        for row, columns in zip(layout.cars, blanks, strict=True):
            if len(columns) == len(options) or (columns and row is layout.cars[-1]):
                name = layout.header[columns[0]]
                raise row.fault(f"{name} is blank, where other rows say yes or no: fill it in")
    names = [row[0] for row, b in zip(layout.cars, blanks, strict=True) if b != options]
    most_words = max((len(name.split()) for name in names), default=99)
    are_numbered = bool(names) and all(re.search(r"\d", name) for name in names)
    for row in layout.cars:
        if len(row.cells) == 1 and 0 not in options:
            is_wordy = len(row[0].split()) > most_words
            if is_wordy or (are_numbered and not re.search(r"\d", row[0])):
                raise row.fault(f"{quoted(row[0])} may be a remark: remove it, or give it a 0")
