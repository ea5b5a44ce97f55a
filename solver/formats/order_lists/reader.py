"""Order lists in CSV or Excel: a row per car, or per class with a quantity."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from unicodedata import normalize

from solver.errors import InstanceError
from solver.formats.benchmark_sets import csplib
from solver.formats.cars import ClassKey, checked_identifiers, flag
from solver.formats.order_lists.classes import class_labels, labelled_classes
from solver.formats.order_lists.columns import Columns, colour_columns, columns_of
from solver.formats.order_lists.headings import CLASS_HEADINGS
from solver.formats.order_lists.layout import Layout, header_index, layout_of, refuse_stray_rows
from solver.formats.order_lists.notes import notes_on
from solver.formats.order_lists.settings import ListSettings, lists_ratios, split_heading
from solver.formats.ratios import option_from
from solver.formats.source import Format, Source, located
from solver.formats.tables.merged_cells import unmerged
from solver.formats.tables.table import Row, Table, rows_of, separator_of, text_table
from solver.formats.tables.workbook import workbook_tables
from solver.formats.text import plain, whole
from solver.instance import Day, Instance, Option
from solver.limits import check_limit, limit

DAY_BEFORE = "Day before"


def recognises(source: Source) -> bool:
    if source.is_zip:
        return True
    if not separator_of(source.head) or csplib.starts_well(source):
        return False
    # Quotes are dropped, since the head may end inside a quoted cell.
    separator = separator_of(source.head)
    bare = re.sub(
        r'"[^"]*"', lambda cell: re.sub(f'["\n{re.escape(separator)}]', "", cell[0]), source.head
    )
    return header_index(list(rows_of(bare.replace('"', ""), separator))) is not None


def read(source: Source) -> Iterator[Instance | InstanceError]:
    tables = workbook_tables(source.data) if source.is_zip else [text_table(source.text)]
    before = next((t for t in tables if plain(t.name) in ("day before", "previous day")), None)
    lists = [
        (table, index)
        for table in tables
        if table is not before and not (table.name and lists_ratios(table))
        if (index := header_index(table.rows)) is not None
    ]
    if not lists:
        raise InstanceError(
            "found no order list: it needs a header, and under it a column of 1/0, yes/no or "
            "x/blank for each option"
        )
    if before and len(lists) > 1:
        raise InstanceError(f"the sheet {before.name} could come before any of {len(lists)} lists")
    others = [t for t in tables if t is not before and not any(t is table for table, _ in lists)]
    for table, index in lists:
        try:
            with located(_place(source, table)):
                instance = _instance(source, table, index, others, before)
            yield (
                replace(instance, name=f"{instance.name} ({table.name})") if lists[1:] else instance
            )
        except InstanceError as error:
            yield error


def _place(source: Source, table: Table) -> str:
    return f"{source.name}, sheet {table.name}" if table.name else source.name


def _instance(
    source: Source, table: Table, index: int, others: list[Table], before: Table | None
) -> Instance:
    layout = layout_of(table, index)
    if not layout.cars:
        raise layout.header.fault("there are no cars under this header")
    settings = ListSettings([split_heading(cell)[0] for cell in layout.header.cells])
    settings.read_layout(layout)
    unused = []
    for other in others:
        with located(_place(source, other)):
            if not settings.read_rows(other.rows[:500]):
                unused.append(other.name)
    settings.override(source.ratios)
    columns = columns_of(layout, settings)
    layout.cars = unmerged(layout.cars, table.merges, columns)
    options = _options(settings, columns)
    quantities = _quantities(layout.cars, columns)
    has_only_roles = _has_only_roles(settings, columns)
    if not has_only_roles:  # Only a table of classes can keep a class that has no cars.
        layout.cars = list(compress(layout.cars, quantities))
        quantities = list(filter(None, quantities))
    paints: dict[str, str] = {}
    class_keys = [_class_key(row, columns, settings.names, paints) for row in layout.cars]
    refuse_stray_rows(layout, columns.options)
    identifiers = _identifiers(layout.cars, columns, quantities)
    labels = class_labels(layout.cars, columns, class_keys, bool(identifiers))
    earlier: list[tuple[ClassKey, str]] = []
    if before:
        with located(_place(source, before)):
            earlier = _day_before(before, columns, settings, paints)
    is_class_list = columns.quantity is not None and len(set(labels)) == len(class_keys)
    classes, class_of = labelled_classes(class_keys, quantities, labels, earlier, is_class_list)
    instance = Instance(
        name=settings.texts.get("name", source.stem),
        description=settings.texts.get("description", ""),
        options=options,
        classes=classes,
        day=_day(settings, columns, options, tuple(class_of[len(class_keys) :])),
    )
    if not (has_only_roles and is_class_list):
        instance = _with_cars(instance, layout, columns, quantities, class_of, identifiers)
    return replace(instance, notes=notes_on(instance, table, layout, columns, settings, unused))


def _options(settings: ListSettings, columns: Columns) -> tuple[Option, ...]:
    options = []
    for c in columns.options:
        with located(line=settings.lines[c]):
            options.append(
                option_from(settings.names[c], settings.ratios[c], settings.is_high.get(c, True))
            )
    return tuple(options)


def _quantities(rows: list[Row], columns: Columns) -> list[int]:
    column = columns.quantity
    quantities = [1 if column is None else whole(r[column], "a quantity", r.line) for r in rows]
    check_limit("cars", sum(quantities))
    if not any(quantities):
        raise InstanceError("there are no cars to sequence")
    return quantities


def _class_key(row: Row, columns: Columns, names: list[str], paints: dict[str, str]) -> ClassKey:
    """`Red` and `red` are one colour, in the spelling that comes first."""
    needs = tuple(flag(row, column, names[column]) for column in columns.options)
    if columns.colour is None:
        return "", needs
    colour = " ".join(row[columns.colour].split())
    if not colour:
        raise row.fault("this car has no colour, but others have")
    if re.fullmatch(r"#(N/A|[A-Z/0]+[!?])", colour):
        raise row.fault(f"the colour is a spreadsheet's error, {colour}")
    return paints.setdefault(normalize("NFKC", colour).casefold().rstrip("."), colour), needs


def _identifiers(rows: list[Row], columns: Columns, quantities: list[int]) -> tuple[str, ...]:
    if columns.key is None or any(quantity != 1 for quantity in quantities):
        return ()
    return checked_identifiers(rows, columns.key)


def _day_before(
    table: Table, columns: Columns, settings: ListSettings, paints: dict[str, str]
) -> list[tuple[ClassKey, str]]:
    if columns.colour is None:
        raise InstanceError("the day before counts only where the order list has colours")
    header, *rows = table.rows[header_index(table.rows) or 0 :]
    check_limit("cars", len(rows))
    names = [split_heading(cell)[0] for cell in header.cells]
    places = {settings.column_named(name): c for c, name in enumerate(names)}
    for column in columns.options:
        if column not in places:
            raise header.fault(f"there is no column {settings.names[column]}")
    if columns.quantity is not None and columns.quantity in places:
        raise header.fault("the day before takes a row per car, in line order, and no quantity")
    options = [places[column] for column in columns.options]
    free = {c: plain(name) for c, name in enumerate(names) if c not in options}
    colour = places.get(columns.colour, next(iter(colour_columns(free)), None))
    if colour is None:
        raise header.fault(f"there is no column {settings.names[columns.colour]}")
    label = next((c for c, heading in free.items() if heading in CLASS_HEADINGS), None)
    own = Columns(options, None, label, None, colour)
    rows = unmerged(rows, table.merges, own)
    return [(_class_key(r, own, names, paints), "" if label is None else r[label]) for r in rows]


def _day(
    settings: ListSettings, columns: Columns, options: tuple[Option, ...], earlier: tuple[int, ...]
) -> Day | None:
    if columns.colour is not None:
        return Day(settings.ranking or Day.ranking, settings.batch_limit, earlier)
    if (
        settings.batch_limit
        or settings.ranking
        or not all(option.high_priority for option in options)
    ):
        raise InstanceError(
            "a batch limit, objectives and low priorities apply only to a list with colours: "
            "add a column headed Colour, or remove them"
        )
    return None


def _has_only_roles(settings: ListSettings, columns: Columns) -> bool:
    """Whether the sheet says nothing that the classes do not, as when we wrote it ourselves."""
    roles = {columns.label, columns.quantity, columns.colour, *columns.options}
    has_roles = columns.label is not None and columns.quantity is not None
    return has_roles and roles >= set(range(len(settings.names)))


def _with_cars(
    instance: Instance,
    layout: Layout,
    columns: Columns,
    quantities: list[int],
    class_of: list[int],
    identifiers: tuple[str, ...],
) -> Instance:
    header, cars = layout.header, layout.cars
    kept = [
        c
        for c in range(len(header.cells))
        if c != columns.quantity and (header[c] or any(row[c] for row in cars))
    ]
    cells = [tuple(row[c] for c in kept) for row in cars]
    size = sum(
        n * (len(row) + sum(map(len, row))) for n, row in zip(quantities, cells, strict=True)
    )
    if size > limit("upload_bytes"):
        raise InstanceError(
            f"written out car by car, the list is past {limit('upload_bytes'):,} bytes"
        )
    listed = [row for row, quantity in enumerate(quantities) for _ in range(quantity)]
    return replace(
        instance,
        given_order=tuple(class_of[row] for row in listed),
        identifiers=identifiers,
        columns=tuple(split_heading(header[c])[0] for c in kept),
        rows=tuple(cells[row] for row in listed),
    )


FORMAT = Format("an order list", recognises, read)
