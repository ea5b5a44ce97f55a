"""How an order list was understood, in sentences for the user to check."""

from solver.formats.order_lists.columns import Columns
from solver.formats.order_lists.layout import Layout
from solver.formats.order_lists.settings import ListSettings
from solver.formats.tables.table import Table
from solver.formats.text import counted, listed
from solver.instance import Instance


def notes_on(
    instance: Instance,
    table: Table,
    layout: Layout,
    columns: Columns,
    settings: ListSettings,
    unused_sheets: list[str],
) -> tuple[str, ...]:
    names = settings.names
    sheet = f" of the sheet {table.name}" if table.name else ""
    notes = [f"The header is on line {layout.header.line}{sheet}."]
    if columns.quantity is None:
        notes.append(f"Each of the {counted(len(layout.cars), 'row')} is one car.")
    else:
        notes.append(
            f"{names[columns.quantity]} gives each row's number of cars: "
            f"{instance.car_count:,} in {counted(len(layout.cars), 'row')}."
        )
    if instance.identifiers and columns.key is not None:
        notes.append(f"{names[columns.key] or 'The first column'} identifies each car.")
    elif isinstance(instance.classes[0].label, str):
        notes.append("Classes have the names that the rows give them.")
    else:
        notes.append("Cars have no identifiers, so a sequence lists class numbers.")
    ratios = [f"{o.name} {o.capacity}/{o.window}" for o in instance.options]
    notes.append(f"Options: {listed(ratios, 64)}.")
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
    roles = {columns.key, columns.label, columns.quantity, columns.colour, *columns.options}
    if carried := [name for c, name in enumerate(names) if name and c not in roles]:
        notes.append(f"Carried along, with no effect on the sequence: {listed(carried, 30)}.")
    if layout.skipped:
        lines = listed([str(row.line) for row in layout.skipped])
        notes.append(f"Lines left out as titles, totals or remarks: {lines}.")
    if unused_sheets:
        notes.append(f"Sheets left out: {listed(unused_sheets)}.")
    return tuple(notes)
