"""An instance as an order list that reads back as the same instance."""

from itertools import groupby

from solver.formats.order_lists.headings import (
    CAR_HEADINGS,
    CLASS_HEADINGS,
    COLOUR_HEADINGS,
    QUANTITY_HEADINGS,
)
from solver.formats.order_lists.sheets import DAY_BEFORE
from solver.formats.ratios import NOT_AN_OPTION, ratio_text
from solver.formats.tables.cells import csv_bytes
from solver.formats.tables.workbook_writing import Sheet, workbook_bytes
from solver.formats.text import plain
from solver.instance import Instance

Rows = list[list[object]]


def _heading(instance: Instance, known: tuple[str, ...]) -> str:
    """The usual heading, unless an option has taken it."""
    taken = {plain(option.name) for option in instance.options}
    return next((name for name in known if name not in taken), known[0]).capitalize()


def _class_rows(instance: Instance) -> tuple[list[str], Rows]:
    colour = [_heading(instance, COLOUR_HEADINGS)] if instance.day else []
    header = [_heading(instance, CLASS_HEADINGS), *colour, *(o.name for o in instance.options)]
    return header, [
        [c.label, *([c.colour] if colour else []), *map(int, c.needs)] for c in instance.classes
    ]


def _listed_rows(instance: Instance) -> tuple[list[str], Rows]:
    header, classes = _class_rows(instance)
    quantity = _heading(instance, QUANTITY_HEADINGS)
    if not instance.given_order:
        rows = [[r[0], c.demand, *r[1:]] for r, c in zip(classes, instance.classes, strict=True)]
        return [header[0], quantity, *header[1:]], rows
    cars: Rows = [classes[c] for c in instance.given_order]
    if instance.rows:
        header, cars = list(instance.columns), [list(row) for row in instance.rows]
    elif instance.identifiers:
        header = [_heading(instance, CAR_HEADINGS), *header]
        cars = [[name, *car] for name, car in zip(instance.identifiers, cars, strict=True)]
    if instance.identifiers or not instance.rows:
        return header, cars
    return [*header, quantity], [[*car, len(list(run))] for car, run in groupby(cars)]


def idle_columns(instance: Instance) -> list[str]:
    """The user's columns that play no part. An export says so, lest they pass for options."""
    cars = [instance.classes[c] for c in instance.given_order]
    names = list(instance.identifiers)
    labels, colours = [str(car.label) for car in cars], [plain(car.colour) for car in cars]
    options = {option.name for option in instance.options}
    declined = []
    for column, name in enumerate(instance.columns):
        cells = [row[column] for row in instance.rows]
        is_colour = instance.day and [plain(cell) for cell in cells] == colours
        if name and name not in options and cells not in (names, labels) and not is_colour:
            declined.append(name)
    return declined


def _settings(instance: Instance) -> Rows:
    rows: Rows = [["Name", instance.name]]
    if instance.description:
        rows.append(["Description", instance.description])
    if instance.day:
        rows.append(["Objectives", ", ".join(instance.day.ranking)])
        if instance.day.batch_limit:
            rows.append(["Batch limit", instance.day.batch_limit])
    return rows


def _priority(is_high: bool) -> str:
    return "high" if is_high else "low"


def write_workbook(instance: Instance) -> bytes:
    header, rows = _listed_rows(instance)
    ratios: Rows = [["Option", "Ratio", "Priority"]]
    ratios += [[o.name, ratio_text(o), _priority(o.high_priority)] for o in instance.options]
    ratios += [[name, NOT_AN_OPTION] for name in idle_columns(instance)]
    sheets = [
        Sheet("Orders", [list(header), *rows]),
        Sheet("Ratios", ratios if instance.day else [row[:2] for row in ratios], text_columns=(1,)),
        Sheet("Settings", [["Setting", "Value"], *_settings(instance)]),
    ]
    if instance.day and instance.day.earlier:
        names, classes = _class_rows(instance)
        sheets.append(Sheet(DAY_BEFORE, [list(names), *(classes[c] for c in instance.day.earlier)]))
    return workbook_bytes(sheets)


def write_csv(instance: Instance) -> bytes:
    """One table, with the settings and ratios above it. It has no room for a day before."""
    header, rows = _listed_rows(instance)
    ratios = dict.fromkeys(idle_columns(instance), NOT_AN_OPTION)
    ratios |= {option.name: ratio_text(option) for option in instance.options}
    priorities = {option.name: _priority(option.high_priority) for option in instance.options}
    if header[0] in ratios:  # The rows' labels need a column of their own.
        header, rows = ["", *header], [["", *row] for row in rows]
    settings: Rows = [["Ratio", *(ratios.get(name, "") for name in header[1:])]]
    if instance.day:
        settings.append(["Priority", *(priorities.get(name, "") for name in header[1:])])
    return csv_bytes([*_settings(instance), header, *settings, *rows])
