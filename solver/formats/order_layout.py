"""Finding the header of an order list, and telling its cars from its other rows."""

from dataclasses import dataclass, field

from solver.formats.cars import FLAGS
from solver.formats.ratios import declines, is_date, parse_ratio
from solver.formats.table import Row, Table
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
    """A sheet's rows by what they are. `rules` are those that may hold a setting or a ratio."""

    header: Row
    cars: list[Row] = field(default_factory=list)
    ratio_row: Row | None = None
    priority_row: Row | None = None
    rules: list[Row] = field(default_factory=list)
    skipped: list[Row] = field(default_factory=list)


def label_of(row: Row) -> str:
    return plain(row.filled[0])


def holds_flags(cells: list[str]) -> bool:
    """Whether most of what is written is a flag, so that a slip does not hide an option."""
    written = [cell for cell in cells if cell]
    return bool(written) and 2 * sum(cell.lower() in FLAGS for cell in written) >= len(written)


def _is_ratio(cell: str) -> bool:
    return parse_ratio(cell) is not None or is_date(cell)


def _is_heading(cell: str) -> bool:
    word = cell.lower()
    return not (word in FLAGS or word in PRIORITIES or _is_ratio(cell) or declines(cell))


def _is_rule(row: Row) -> bool:
    labels = RATIO_LABELS | BATCH_LABELS | RANKING_LABELS | PRIORITY_LABELS
    return label_of(row) in labels or 2 * sum(map(_is_ratio, row.cells)) > len(row.filled)


def header_index(rows: list[Row]) -> int | None:
    """The row that names the most columns of flags directly below it."""
    rows = rows[: 3 * _HEADER_WITHIN]
    is_rule = [_is_rule(row) for row in rows]
    width = max((len(row.cells) for row in rows), default=0)
    plain_rows = [row for row, rule in zip(rows, is_rule, strict=True) if not rule]
    flag_columns = [c for c in range(width) if _mostly_flags_at_end(plain_rows, c)]
    best, most = None, 0
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        if is_rule[index] and not all(map(_is_heading, row.filled[1:])):
            continue
        below = next((r for r in plain_rows if r.line > row.line), None)
        if below is None or label_of(row) in BATCH_LABELS | RANKING_LABELS:
            continue
        named = [c for c in flag_columns if _is_heading(row[c]) and below[c].lower() in FLAGS]
        score = len(named) and 1_000 * len(named) + len(row.filled)
        if score > most:
            best, most = index, score
    return best


def _mostly_flags_at_end(rows: list[Row], column: int) -> bool:
    """Titles and the header stand above a column's flags, so its cells count from the first."""
    cells = [row[column] for row in rows if row[column]]
    first = next((i for i, cell in enumerate(cells) if cell.lower() in FLAGS), len(cells))
    return holds_flags(cells[first:]) or 2 * sum(c.lower() in FLAGS for c in cells) > len(cells)


def layout_of(table: Table, index: int) -> Layout:
    header, above, below = table.rows[index], table.rows[:index], table.rows[index + 1 :]
    layout = Layout(header)
    sample = [row for row in below[: 3 * _HEADER_WITHIN] if not _is_rule(row)]
    flag_columns = [c for c in range(len(header.cells)) if holds_flags([r[c] for r in sample])]
    options = {plain(header[c]) for c in flag_columns if header[c]}
    for row in above + below:
        label, is_above = label_of(row), row.line < header.line
        ratios = sum(_is_ratio(row[c]) for c in flag_columns if len(row[c]) > 2)
        if (
            (label in options and len(row.filled) > 1 and _is_ratio(row.filled[1]))
            or label in BATCH_LABELS | RANKING_LABELS
            or label.rpartition(" ")[0] in BATCH_LABELS
        ):
            layout.rules.append(row)
        elif label in RATIO_LABELS and len(row.filled) == 1:
            layout.skipped.append(row)
        elif _is_ratio_row(row, ratios, flag_columns, is_above):
            if layout.ratio_row:
                raise row.fault(f"the ratios are already on line {layout.ratio_row.line}")
            layout.ratio_row = row
        elif label in PRIORITY_LABELS and any(row[c] for c in flag_columns):
            layout.priority_row = row
        elif is_above and label in ("name", "description") and len(row.filled) == 2:
            layout.rules.append(row)
        elif is_above:
            if len(row.cells) > 2 and all(row[c] and row[c].lower() in FLAGS for c in flag_columns):
                raise row.fault(f"this looks like a car, but the header is line {header.line}")
            layout.skipped.append(row)
        elif label in _TOTAL_LABELS or row.cells == header.cells or _is_remark(row):
            layout.skipped.append(row)
        elif len(row.cells) > len(header.cells):
            raise row.fault(f"{quoted(row.cells[-1])} is in a column that has no heading")
        else:
            layout.cars.append(row)
    return layout


def _is_ratio_row(row: Row, ratios: int, flag_columns: list[int], is_above: bool) -> bool:
    if label_of(row) in RATIO_LABELS:
        # A car may be called Max.
        is_car = all(row[c].lower() in FLAGS for c in flag_columns)
        return not is_car or label_of(row).startswith("ratio")
    if is_above and not any(map(parse_ratio, row.cells)):
        return ratios > 1  # One date is a title's.
    return 2 * ratios > len(flag_columns) or ratios > 1


def _is_remark(row: Row) -> bool:
    return row[0].startswith(("# ", "// ")) or row.cells in (("#",), ("//",))
