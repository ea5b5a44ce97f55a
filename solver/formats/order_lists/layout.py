"""The rows of an order list by what they are: ratios, settings, cars, or none of these."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from solver.formats.cars import holds_flags
from solver.formats.choices import Choices
from solver.formats.order_lists.header import HEADER_WITHIN, header_at
from solver.formats.order_lists.labels import (
    BATCH_LABELS,
    PRIORITY_LABELS,
    RATIO_LABELS,
    SETTING_LABELS,
    is_metadata,
    is_ratio,
    label_of,
)
from solver.formats.order_lists.non_cars import REMARK, TOTAL, Body
from solver.formats.ratios import parse_ratio, split_heading
from solver.formats.tables.table import Row, Table, cells_under
from solver.formats.text import plain
from solver.marks import FLAGS

# Reasons for leaving out a row. Those of `CERTAIN` need no warning.
ABOVE, REPEATED, DIVIDER = "above the header", "a repeated heading", "a dividing line"
CHOSEN, FILTERED = "your choice", "hidden by a filter"
CERTAIN = (ABOVE, REPEATED, DIVIDER, CHOSEN)

_USUAL_MARKS = {"", "0", "1", "x", "X", "yes", "no", "Yes", "No", "TRUE", "FALSE"}
_NUMBERED = re.compile(r"[A-Z-]*[0-9]{3}[A-Z0-9-]*")


@dataclass
class Layout:
    """`setting_rows` hold a setting or a ratio. `left_out` and `doubtful` are reasons by line."""

    header: Row
    flag_columns: list[int]
    cars: list[Row] = field(default_factory=list)
    ratio_row: Row | None = None
    priority_row: Row | None = None
    setting_rows: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    doubtful: dict[int, str] = field(default_factory=dict)


def layout_of(table: Table, index: int, choices: Choices) -> Layout:
    header = header_at(table.rows, index)
    dropped, kept = set(choices.leave_out), set(choices.take_in)
    rows = [row for row in table.rows if row.line != header.line and row.line not in dropped]
    layout = Layout(header, _flag_columns(header, [r for r in rows if r.line > header.line]))
    layout.left_out = {row.line: CHOSEN for row in table.rows if row.line in dropped}
    options = {plain(header[c]) for c in layout.flag_columns if header[c]}
    headings = {row.cells for row in table.rows[: index + 1]}
    for row in rows:
        is_above = row.line < header.line
        if row.line in kept or (not is_above and _is_plainly_a_car(row, layout.flag_columns)):
            layout.cars.append(row)
        elif _sets_something(layout, row, options, is_above):
            continue
        elif is_above:
            if choices.header_row is None and _is_like_a_car(row, layout.flag_columns):
                raise row.fault(f"this looks like a car, but the header is line {header.line}")
            layout.left_out[row.line] = ABOVE
        elif row.cells in headings:
            layout.left_out[row.line] = REPEATED
        elif _is_other_header(row, header, layout.flag_columns):
            raise row.fault(
                f"a second table starts here, whose columns are not those of line {header.line}: "
                "join the two, or give each a sheet or a file"
            )
        elif _is_divider(row):
            layout.left_out[row.line] = DIVIDER
        elif row[0].startswith(("# ", "// ")):
            layout.left_out[row.line] = REMARK
        else:
            layout.cars.append(row)
    body = Body(layout.cars, header, layout.flag_columns, kept)
    layout.left_out |= body.left_out
    layout.doubtful = body.doubtful
    layout.totals = [row for row in layout.cars if body.left_out.get(row.line) == TOTAL]
    for row in layout.cars if table.hidden_lines else ():
        if row.line in table.hidden_lines and row.line not in kept | layout.left_out.keys():
            reasons = layout.left_out if table.has_filter else layout.doubtful
            reasons[row.line] = FILTERED if table.has_filter else "it is hidden in the sheet"
    layout.cars = [row for row in layout.cars if row.line not in layout.left_out]
    struck = (table.struck_lines - kept) & {row.line for row in layout.cars}
    layout.doubtful |= dict.fromkeys(struck, "something in it is struck through")
    return layout


def _flag_columns(header: Row, rows: list[Row]) -> list[int]:
    sample = [
        row
        for row in rows[: 3 * HEADER_WITHIN]
        if not (is_metadata(row) or _is_divider(row)) and label_of(row) != "option"
    ]

    def has_flags(c: int) -> bool:
        cells = [row[c] for row in sample]
        is_numbering = len(cells) > 2 and cells == [str(n) for n in range(len(cells))]
        return holds_flags(cells) and not is_numbering

    return [c for c, cell in enumerate(header.cells) if split_heading(cell)[1] or has_flags(c)]


def _sets_something(layout: Layout, row: Row, options: set[str], is_above: bool) -> bool:
    """Take in a row of ratios or priorities, or a setting. Say whether it was one."""
    label = label_of(row)
    if _is_setting(row, label, options, is_above):
        layout.setting_rows.append(row)
    elif label in RATIO_LABELS and len(row.filled) == 1 and label != "max":
        layout.left_out[row.line] = DIVIDER
    elif _is_ratio_row(row, label, layout.flag_columns, is_above):
        if layout.ratio_row:
            raise row.fault(f"the ratios are already on line {layout.ratio_row.line}")
        layout.ratio_row = row
    elif _is_priority_row(row, label, layout.flag_columns):
        layout.priority_row = row
    else:
        return False
    return True


def _is_plainly_a_car(row: Row, flag_columns: list[int]) -> bool:
    """A quick test that most rows of a long list pass: a numbered name, and nothing but marks."""
    marks = {row[c] for c in flag_columns}
    is_marked = any(marks) and marks <= _USUAL_MARKS
    return is_marked and _NUMBERED.fullmatch(row[0]) is not None


def _is_like_a_car(row: Row, flag_columns: list[int]) -> bool:
    flags = [row[c].lower() for c in flag_columns]
    return len(row.cells) > 2 and bool(flags) and all(flag and flag in FLAGS for flag in flags)


def _is_other_header(row: Row, header: Row, flag_columns: list[int]) -> bool:
    """Whether an option's heading stands under another heading, beside more of the header's."""
    shared = set(header.filled).intersection(row.cells)
    return len(shared) > 1 and any(
        row[c] != header[c] and len(row[c]) > 1 and row[c] in shared for c in flag_columns
    )


def _is_divider(row: Row) -> bool:
    return not row[0].strip("-=_+:*. ") and all(
        len(cell) > 2 and not cell.strip("-=_+:*. ") for cell in row.filled
    )


def _is_setting(row: Row, label: str, options: set[str], is_above: bool) -> bool:
    if label in options:
        return len(row.filled) > 1 and is_ratio(row.filled[1])
    if label == "option" and len(row.filled) > 1:
        return plain(row.filled[1]) in RATIO_LABELS
    if label in ("name", "description"):
        return is_above and len(row.filled) == 2
    return label in SETTING_LABELS or label.rpartition(" ")[0] in BATCH_LABELS


def _is_ratio_row(row: Row, label: str, flag_columns: list[int], is_above: bool) -> bool:
    unlike_flags = [row[c] for c in flag_columns if row[c].lower() not in FLAGS]
    if label in RATIO_LABELS:
        # A car may be called Max.
        return bool(unlike_flags) or label.startswith("ratio") or any(map(parse_ratio, row.cells))
    ratios = sum(map(is_ratio, unlike_flags))
    if not ratios:
        return False
    if is_above and len(row.filled) < 3 and ratios < len(flag_columns):
        return False  # A title's date or page number.
    return ratios > 1 or 2 * ratios > len(flag_columns)


def _is_priority_row(row: Row, label: str, flag_columns: list[int]) -> bool:
    cells = [row[c].lower() for c in flag_columns if row[c]]
    return bool(cells) and (label in PRIORITY_LABELS or set(cells) <= {"high", "low"})


def refuse_cut_rows(layout: Layout, options: list[int], kept: Collection[int]) -> None:
    """A row that was cut short must not pass for a car without options."""
    if all(map(all, cells_under(layout.cars, options))):
        return
    blanks = [[c for c in options if not row[c]] for row in layout.cars]
    writes_no = any(
        r[c] and not FLAGS.get(r[c].lower(), True) for r in layout.cars[:50] for c in options
    )
    if not writes_no and any(blanks) and len(layout.header.filled) == len(options):
        raise layout.header.fault(
            "a car without options would be an empty row: add a column of identifiers, or write 0s"
        )
    if writes_no and 2 * blanks.count([]) > len(blanks):
        for row, columns in zip(layout.cars, blanks, strict=True):
            is_cut = len(columns) == len(options) or (columns and row is layout.cars[-1])
            if is_cut and row.line not in kept:
                name = layout.header[columns[0]]
                raise row.fault(
                    f"{name} is blank, where other rows say yes or no: fill it in, or leave the "
                    "row out if it is no car"
                )
