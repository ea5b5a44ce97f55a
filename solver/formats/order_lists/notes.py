"""How an order list was understood, in sentences: notes on what is sure, and warnings."""

from collections.abc import Sequence

from solver.formats.order_lists.colours import are_paint_titles
from solver.formats.order_lists.columns import Columns
from solver.formats.order_lists.doubts import LEAVE_OUT, says_withdrawn
from solver.formats.order_lists.layout import CERTAIN, Layout
from solver.formats.order_lists.non_cars import REMARK
from solver.formats.order_lists.sheets import Sheets
from solver.formats.preview import Preview
from solver.formats.rule_tables import RuleRow, is_named
from solver.formats.tables.table import Row, Table
from solver.formats.text import plain
from solver.instance import Instance
from solver.wording import counted, listed, quoted


def _lines_by_reason(reasons: dict[int, str]) -> dict[str, list[int]]:
    lines: dict[str, list[int]] = {}
    for line in sorted(reasons):
        lines.setdefault(reasons[line], []).append(line)
    return lines


def row_warnings(layout: Layout, table: Table) -> list[str]:
    def named(lines: list[int]) -> str:
        if len(lines) > 1:
            return f"{counted(len(lines), 'row')} (lines {listed(list(map(str, lines)))})"
        row = next(row for row in table.rows if row.line == lines[0])
        return f"line {row.line} ({quoted(', '.join(row.filled))})"

    left_out, doubtful = _lines_by_reason(layout.left_out), _lines_by_reason(layout.doubtful)
    remarks, last_car = set(left_out.get(REMARK, ())), max((r.line for r in layout.cars), default=0)
    titles = [
        row.line
        for row in table.rows
        if row.line in remarks and row.line < last_car and says_withdrawn(" ".join(row.filled))
    ]
    return [
        *(f"The cars under {named([line])} are sequenced. {LEAVE_OUT}" for line in titles[:3]),
        *(f"Left out as {why}: {named(n)}." for why, n in left_out.items() if why not in CERTAIN),
        *(f"Counted as a car, though {why}: {named(n)}." for why, n in doubtful.items()),
    ]


def paint_title_warnings(layout: Layout, table: Table) -> list[str]:
    titles = [" ".join(r.filled) for r in table.rows if layout.left_out.get(r.line) == REMARK]
    if not are_paint_titles(titles):
        return []
    return [
        "The sections' titles may give the paint, but they are not read, so colour changes are "
        "not counted. Give each car its paint in a column."
    ]


def sheet_warnings(sheets: Sheets, unused: list[Table], header: Row) -> list[str]:
    read = [*sheets.rule_tables, *sheets.others, *([sheets.before] if sheets.before else [])]
    headings = set(map(plain, header.filled))

    def may_matter(table: Table) -> bool:
        shared = (len(headings.intersection(map(plain, row.filled))) for row in table.rows[:10])
        return max(shared) > 1 or plain(table.name) == "rules"

    groups = {
        "Hidden sheets that are used": [t for t in read if t.is_hidden and t not in unused],
        "Hidden sheets that are left out": [*sheets.hidden, *(t for t in unused if t.is_hidden)],
        "Sheets that are left out, though they may hold cars or rules": [
            table for table in unused if not table.is_hidden and may_matter(table)
        ],
    }
    return [
        f"{what}: {listed([t.name for t in found])}." for what, found in groups.items() if found
    ]


def notes_on(
    instance: Instance,
    preview: Preview,
    layout: Layout,
    columns: Columns,
    unused_sheets: list[Table],
    rules: Sequence[RuleRow],
) -> tuple[str, ...]:
    names, table = [column.key for column in preview.columns], preview.table
    sheet = f" of the sheet {table.name}" if table.name else ""
    notes = [f"Read with the plant {preview.plant}."] if preview.plant else []
    if not table.is_records:
        notes.append(f"The header is on line {layout.header.line}{sheet}.")
    if columns.quantity is None:
        notes.append(f"Each of the {counted(len(layout.cars), 'row')} is one car.")
    else:
        notes.append(
            f"{names[columns.quantity]} gives each row's number of cars: "
            f"{instance.car_count:,} in {counted(len(layout.cars), 'row')}."
        )
    if instance.identifiers and columns.key is not None:
        notes.append(f"{names[columns.key]} identifies each car.")
    elif isinstance(instance.classes[0].label, str):
        notes.append("Classes have the names that the rows give them.")
    else:
        notes.append("Cars have no identifiers, so a sequence lists class numbers.")
    ratios = [f"{o.name} {o.capacity}/{o.window}" for o in instance.options]
    if columns.position is not None:
        notes.append(f"{names[columns.position]} gives the planned order.")
    if ratios:
        notes.append(f"Options: {listed(ratios, 64)}.")
    if rules:
        places = listed(list(dict.fromkeys(rule.source for rule in rules if rule.source)))
        notes.append(f"{counted(len(rules), 'rule')}{places and ' from '}{places}.")
    if (day := instance.day) and columns.colour is not None:
        notes.append(
            f"{names[columns.colour]} gives {counted(len(instance.colours), 'paint colour')}, so "
            f"this is a production day. Its objectives rank {', '.join(day.ranking)}; "
            f"the batch limit is {day.batch_limit or 'not set'}."
        )
        if low := [option.name for option in instance.options if not option.high_priority]:
            notes.append(f"Low priority: {listed(low, 64)}.")
        if day.earlier:
            notes.append(f"Fixed from the day before: {counted(len(day.earlier), 'car')}.")
    others = [c for c, name in enumerate(names) if layout.header[c] and not is_named(name, rules)]
    if carried := [names[c] for c in others if columns.role_of(c) == "carried"]:
        notes.append(f"Carried along, with no effect on the sequence: {listed(carried, 30)}.")
    if lines := [str(line) for line, why in sorted(layout.left_out.items()) if why in CERTAIN]:
        notes.append(f"Lines left out as titles, repeated headings or by choice: {listed(lines)}.")
    if unused_sheets:
        notes.append(f"Sheets left out: {listed([table.name for table in unused_sheets])}.")
    return tuple(notes)
