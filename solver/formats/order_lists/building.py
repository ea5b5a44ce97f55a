"""From the rows of an order list, once its columns' roles are known, to an instance."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress

from solver.errors import InstanceError
from solver.formats.cars import ClassKey, checked_identifiers
from solver.formats.order_lists.classes import class_labels, labelled_classes
from solver.formats.order_lists.colours import Paints
from solver.formats.order_lists.columns import Columns
from solver.formats.order_lists.day_before import DayBefore
from solver.formats.order_lists.doubts import identifier_doubts
from solver.formats.order_lists.headings import CLASS_HEADINGS
from solver.formats.order_lists.layout import Layout
from solver.formats.order_lists.quantities import quantities_of
from solver.formats.order_lists.settings import ListSettings
from solver.formats.ratios import option_from
from solver.formats.source import located
from solver.formats.tables.table import Row, Table, cells_under
from solver.formats.text import plain
from solver.instance import Day, Instance, Option
from solver.limits import limit
from solver.marks import Marks

_ERROR_CELL = re.compile(r"#(N/A|NV|[A-Z/0]+[!?])")
_SAVE_AGAIN = "open the workbook and save it again, so that its formulas have values"


def refuse_valueless_cells(table: Table, rows: list[Row], names: Mapping[int, str]) -> None:
    """A formula that was never calculated, or that failed, must not pass for a value."""
    for (column, name), cells in zip(names.items(), cells_under(rows, names), strict=True):
        failed = set(filter(_ERROR_CELL.fullmatch, set(cells)))
        for row in rows if failed or table.uncalculated else ():
            if (row.line, column) in table.uncalculated:
                raise row.fault(f"{name} is a formula that was never calculated: {_SAVE_AGAIN}")
            if row[column] in failed:
                raise row.fault(f"{name} is a spreadsheet's error, {row[column]}")


class Builder:
    """Adds its doubts to `warnings`."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        settings: ListSettings,
        columns: Columns,
        warnings: list[str],
    ) -> None:
        self._table, self._layout, self._settings = table, layout, settings
        self._columns, self._warnings = columns, warnings
        self._paints = Paints()

    def _class_keys(self, rows: Sequence[Row], marks: Mapping[int, Marks]) -> list[ClassKey]:
        colour, options = self._columns.colour, self._columns.options
        paints = ["" if colour is None else self._paints.of(row, colour) for row in rows]
        needs = (
            map(marks[c].yes.__contains__, cells)
            for c, cells in zip(options, cells_under(rows, options), strict=True)
        )
        return [(car[0], car[1:]) for car in zip(paints, *needs, strict=True)]

    def instance(
        self, name: str, marks: Mapping[int, Marks], before: DayBefore | None, before_place: str
    ) -> Instance:
        layout, columns, settings = self._layout, self._columns, self._settings
        quantities = quantities_of(layout.cars, columns.quantity, self._warnings)
        has_only_roles = self._has_only_roles()
        if not has_only_roles:  # Only a table of classes can keep a class that has no cars.
            layout.cars = list(compress(layout.cars, quantities))
            quantities = list(filter(None, quantities))
        keys = self._class_keys(layout.cars, marks)
        with located(before_place):
            earlier_keys = self._class_keys(before.cars if before else (), marks)
        self._warnings += self._paints.warnings()
        identifiers = self._identifiers(quantities)
        labels = class_labels(layout.cars, columns, keys, bool(identifiers))
        earlier = list(zip(earlier_keys, before.labels if before else (), strict=True))
        is_class_list = columns.quantity is not None and len(set(labels)) == len(keys)
        classes, class_of = labelled_classes(keys, quantities, labels, earlier, is_class_list)
        instance = Instance(
            name=settings.texts.get("name", name),
            description=settings.texts.get("description", ""),
            options=self._options(),
            classes=classes,
            day=self._day(tuple(class_of[len(keys) :])),
            columns=() if has_only_roles and is_class_list else self._headings(),
            earlier_columns=before.columns if before else (),
            earlier_rows=before.rows if before else (),
        )
        if has_only_roles and is_class_list:
            return instance
        return self._with_cars(instance, quantities, class_of, identifiers)

    def _options(self) -> tuple[Option, ...]:
        settings, options = self._settings, []
        for c in self._columns.options:
            is_high = settings.is_high.get(c, True) or self._columns.colour is None
            with located(line=settings.lines[c]):
                options.append(option_from(settings.names[c], settings.ratios[c], is_high))
        return tuple(options)

    def _identifiers(self, quantities: list[int]) -> tuple[int | str, ...]:
        key = self._columns.key
        if key is None or any(quantity != 1 for quantity in quantities):
            return ()
        identifiers = checked_identifiers(self._layout.cars, key)
        self._warnings += identifier_doubts(identifiers)
        return tuple(map(int, identifiers)) if key in self._table.integers else identifiers

    def _day(self, earlier: tuple[int, ...]) -> Day | None:
        settings = self._settings
        if self._columns.colour is None:
            return None
        return Day(settings.ranking or Day.ranking, settings.batch_limit, earlier)

    def _has_only_roles(self) -> bool:
        """Whether the sheet says nothing that the classes do not, as when we wrote it ourselves."""
        columns = self._columns
        roles = {columns.label, columns.quantity, columns.colour, *columns.options}
        has_roles = columns.label is not None and columns.quantity is not None
        is_complete = roles >= set(range(len(self._settings.names)))
        if not (has_roles and is_complete and columns.options) or self._settings.keeps_rows:
            return False
        return plain(self._settings.names[columns.label or 0]) in CLASS_HEADINGS

    def _kept_columns(self) -> list[int]:
        header, cars = self._layout.header, self._layout.cars
        return [
            c
            for c in range(len(self._settings.names))
            if c != self._columns.quantity and c not in self._columns.ignored
            if header[c] or any(row[c] for row in cars)
        ]

    def _headings(self) -> tuple[str, ...]:
        settings, header = self._settings, self._layout.header
        is_named = [
            header[c] or c in (*settings.roles, *settings.ratios)
            for c in range(len(settings.names))
        ]
        return tuple(settings.names[c] if is_named[c] else "" for c in self._kept_columns())

    def _with_cars(
        self,
        instance: Instance,
        quantities: list[int],
        class_of: list[int],
        identifiers: tuple[int | str, ...],
    ) -> Instance:
        kept = self._kept_columns()
        cells = list(zip(*cells_under(self._layout.cars, kept), strict=True))
        cells = cells or [()] * len(quantities)
        size = sum(
            n * (len(row) + len("".join(row))) for n, row in zip(quantities, cells, strict=True)
        )
        if size > limit("upload_bytes"):
            raise InstanceError(
                f"written out car by car, the list is past {limit('upload_bytes'):,} bytes"
            )
        listed = [row for row, quantity in enumerate(quantities) for _ in range(quantity)]
        formats = self._table.formats
        return replace(
            instance,
            given_order=tuple(class_of[row] for row in listed),
            identifiers=identifiers,
            rows=tuple(cells[row] for row in listed),
            cell_formats=tuple((self._settings.names[c], formats[c]) for c in kept if c in formats),
        )
