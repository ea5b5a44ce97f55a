"""An instance as an order list that reads back as the same instance."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, groupby

from solver.formats import rule_tables
from solver.formats.choices import SINGLE_ROLES
from solver.formats.order_lists.headings import (
    CAR_HEADINGS,
    CLASS_HEADINGS,
    COLOUR_HEADINGS,
    QUANTITY_HEADINGS,
)
from solver.formats.order_lists.instance_roles import roles_in, unusual_marks
from solver.formats.order_lists.labels import ADDED_LABEL, MARKS_LABEL
from solver.formats.order_lists.sheets import DAY_BEFORE
from solver.formats.ratios import NOT_AN_OPTION, ratio_text
from solver.formats.tables.cells import csv_bytes
from solver.formats.tables.workbook_writing import Sheet, workbook_bytes
from solver.formats.text import plain
from solver.instance import Instance
from solver.rules.applying import without_rules

Rows = list[list[object]]


@dataclass
class Listing:
    """Cars or classes as a table. `roles` are by heading, and `added` are a result's columns."""

    header: list[str]
    rows: Rows
    roles: dict[str, str] = field(default_factory=dict)
    added: list[str] = field(default_factory=list)

    def insert(self, at: int, names: Sequence[str], role: str, cells: Iterable[object]) -> str:
        """Add a column, under the first of `names` that is free. Give its heading."""
        taken = set(map(plain, self.header))
        numbered = (f"{names[0]} {number}" for number in count(2))
        heading = next(name for name in chain(names, numbered) if name not in taken).capitalize()
        self.header.insert(at, heading)
        for row, cell in zip(self.rows, cells, strict=True):
            row.insert(at, cell)
        if role in SINGLE_ROLES:
            self.roles = {h: "carried" if r == role else r for h, r in self.roles.items()}
        self.roles[heading] = role
        return heading

    def sheet(self, title: str, instance: Instance, marks: Iterable[tuple[int, int]] = ()) -> Sheet:
        formats = dict(instance.cell_formats)
        return Sheet(
            title,
            [self.header, *self.rows],
            set(marks),
            formats={c: formats[name] for c, name in enumerate(self.header) if name in formats},
            is_list=True,
        )


def class_listing(instance: Instance, order: Sequence[int], labelled: bool = True) -> Listing:
    """A row for each entry of `order`, with what its class says. It leaves rules out."""
    classes = [instance.classes[c] for c in order]
    base = without_rules(instance)
    names = [option.name for option in base.options]
    listing = Listing(names, [list(map(int, c.needs[: len(names)])) for c in classes])
    if base.day:
        listing.insert(0, COLOUR_HEADINGS, "colour", (c.colour for c in classes))
    if labelled:
        listing.insert(0, CLASS_HEADINGS, "class", (c.label for c in classes))
    return listing


def _listing(instance: Instance) -> Listing:
    if not instance.given_order:
        listing = class_listing(instance, range(len(instance.classes)))
        listing.insert(1, QUANTITY_HEADINGS, "quantity", instance.demand.tolist())
        return listing
    if not instance.rows:
        listing = class_listing(instance, instance.given_order)
        if instance.identifiers:
            listing.insert(0, CAR_HEADINGS, "identifier", instance.identifiers)
        return listing
    runs = [(row, len(list(run))) for row, run in groupby(instance.rows)]
    rows = instance.rows if instance.identifiers else [row for row, _ in runs]
    listing = Listing(list(instance.columns), [list(row) for row in rows], roles_in(instance))
    if instance.earlier_rows:  # Their positions may be those of several days.
        listing.roles = {h: "carried" if r == "position" else r for h, r in listing.roles.items()}
    if not instance.identifiers:
        listing.insert(len(listing.header), QUANTITY_HEADINGS, "quantity", (n for _, n in runs))
    return listing


def idle_columns(instance: Instance) -> list[str]:
    """The user's columns that say nothing about a car's class or identity."""
    roles = roles_in(without_rules(instance))
    return [heading for heading, role in roles.items() if role in ("carried", "position")]


def _declined(listing: Listing) -> list[str]:
    """An export says which columns play no part, lest they pass for options."""
    return [h for h, role in listing.roles.items() if role == "carried" and h not in listing.added]


def _settings(instance: Instance, listing: Listing) -> Rows:
    rows: Rows = [["Name", instance.name]]
    if instance.description:
        rows.append(["Description", instance.description])
    if instance.day:
        rows.append(["Objectives", ", ".join(instance.day.ranking)])
        if instance.day.batch_limit:
            rows.append(["Batch limit", instance.day.batch_limit])
    if instance.rows or listing.added:
        roles = listing.roles.items()
        rows += [[f"{role.capitalize()} column", h] for h, role in roles if role in SINGLE_ROLES]
        rows += [[ADDED_LABEL.capitalize(), *listing.added]] if listing.added else []
        rows += [[MARKS_LABEL.capitalize(), h, *m] for h, m in unusual_marks(instance).items()]
    return rows


def _priority(is_high: bool) -> str:
    return "high" if is_high else "low"


def guiding_sheets(instance: Instance, listing: Listing) -> list[Sheet]:
    """The sheets with which a listing of the instance's cars reads back as the instance."""
    base = without_rules(instance)
    ratios: Rows = [["Option", "Ratio", "Priority"]]
    ratios += [[o.name, ratio_text(o), _priority(o.high_priority)] for o in base.options]
    ratios += [[name, NOT_AN_OPTION] for name in _declined(listing)]
    sheets = [
        Sheet("Ratios", ratios if base.day else [row[:2] for row in ratios], formats={1: "@"}),
        Sheet("Settings", [["Setting", "Value"], *_settings(base, listing)]),
    ]
    if instance.rules:
        sheets.insert(0, Sheet(rule_tables.SHEET, rule_tables.rule_table(instance.rules)))
    if base.earlier_rows:
        earlier = Listing(list(base.earlier_columns), [list(row) for row in base.earlier_rows])
        sheets.append(earlier.sheet(DAY_BEFORE, base))
    elif base.day and base.day.earlier:
        sheets.append(class_listing(base, base.day.earlier).sheet(DAY_BEFORE, base))
    return sheets


def write_workbook(instance: Instance) -> bytes:
    listing = _listing(without_rules(instance))
    return workbook_bytes([listing.sheet("Orders", instance), *guiding_sheets(instance, listing)])


def write_csv(instance: Instance) -> bytes:
    """One table under its settings and ratios. It has no room for rules or a day before."""
    listing = _listing(instance)
    header, rows = listing.header, listing.rows
    ratios = dict.fromkeys(_declined(listing), NOT_AN_OPTION)
    ratios |= {option.name: ratio_text(option) for option in instance.options}
    priorities = {option.name: _priority(option.high_priority) for option in instance.options}
    if header[0] in ratios:  # The rows' labels need a column of their own.
        header, rows = ["", *header], [["", *row] for row in rows]
    settings: Rows = [["Ratio", *(ratios.get(name, "") for name in header[1:])]]
    if instance.day:
        settings.append(["Priority", *(priorities.get(name, "") for name in header[1:])])
    return csv_bytes([*_settings(instance, listing), header, *settings, *rows])
