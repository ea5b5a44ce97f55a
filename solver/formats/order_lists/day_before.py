"""The sheet of the last cars of the day before."""

from dataclasses import dataclass

from solver.errors import InstanceError
from solver.formats.choices import Choices
from solver.formats.order_lists.colours import paint_candidates
from solver.formats.order_lists.columns import Columns, column_keys
from solver.formats.order_lists.header import find_header
from solver.formats.order_lists.headings import CLASS_HEADINGS
from solver.formats.order_lists.layout import Layout, layout_of
from solver.formats.order_lists.merged_cells import unmerged
from solver.formats.order_lists.positions import are_positions, in_planned_order
from solver.formats.order_lists.settings import ListSettings
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain
from solver.limits import check_limit


@dataclass(frozen=True)
class DayBefore:
    """`cars` have their cells moved under the day's own columns. `labels` name their classes.

    `columns` and `rows` are the sheet's own, and empty unless it says more than a class does.
    """

    layout: Layout
    cars: list[Row]
    labels: list[str]
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


def day_before(
    table: Table, columns: Columns, settings: ListSettings, warnings: list[str]
) -> DayBefore:
    if columns.colour is None:
        raise InstanceError("the day before counts only where the order list has colours")
    found = find_header(table.rows)
    layout = layout_of(table, found.index if found else 0, Choices())
    header, rows, names = layout.header, layout.cars, column_keys(layout)
    check_limit("cars", len(rows))
    places = {settings.column_named(name): c for c, name in enumerate(names)}
    if columns.quantity is not None and columns.quantity in places:
        raise header.fault("the day before takes a row per car, in line order, and no quantity")
    if columns.colour not in places and rows:
        free = {c: name for c, name in enumerate(names) if settings.column_named(name) is None}
        cells = [[row[c] for row in rows] for c in range(len(names))]
        if (paints := paint_candidates(free, cells)) and paints[0][0] >= 2:
            places[columns.colour] = paints[0][1]
    for column in (*columns.options, columns.colour):
        if column not in places and rows:
            raise header.fault(f"there is no column {settings.names[column]}")
    options = [places[column] for column in columns.options if rows]
    free = {c: plain(name) for c, name in enumerate(names) if c not in options}
    label = next((c for c, heading in free.items() if heading in CLASS_HEADINGS), None)
    rows = unmerged(rows, table.merges, Columns(options))
    at = None if columns.position is None else places.get(columns.position)
    if at is not None and are_positions([row[at] for row in rows]):
        rows = in_planned_order(rows, at, names[at], warnings)
    own = [c for c in range(len(names)) if header[c]]
    if not rows or set(own) <= {*options, places[columns.colour], label}:
        own = []
    moved = [places.get(column, len(names)) for column in range(len(settings.names))]
    return DayBefore(
        layout,
        [Row(row.line, tuple(row[c] for c in moved)) for row in rows],
        ["" if label is None else row[label] for row in rows],
        tuple(names[c] for c in own),
        tuple(tuple(row[c] for c in own) for row in rows if own),
    )
