"""Takes cars out of a list and puts cars into it. Every other car keeps its identifier and row."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from solver.editing.identifiers import identifier_heading
from solver.errors import InstanceError
from solver.formats.order_lists.colours import paint_key
from solver.formats.order_lists.instance_roles import roles_in
from solver.instance import CarClass, Instance
from solver.limits import check_limit
from solver.marks import FLAGS
from solver.rules.columns import folded
from solver.wording import listed, quoted

Cell = str | int | bool
LONGEST_CELL = 2_000


class _Car(NamedTuple):
    identifier: int | str
    class_index: int
    row: tuple[str, ...]


class CarList:
    """The cars of an instance that is `identified` and without rules, while they are edited."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._classes = list(instance.classes)
        self._roles = roles_in(instance)
        self._key = instance.columns.index(identifier_heading(instance))
        cars = map(_Car, instance.identifiers, instance.given_order, instance.rows)
        self._cars = {str(car.identifier): car for car in cars}
        class_of = {str(car_class.label): c for c, car_class in enumerate(instance.classes)}
        self._blocked = {
            row[self._key]: _Car(row[self._key], class_of[label], tuple(row))
            for label, *row in instance.blocked
        }
        self._marks = [self._marks_of(o) for o in range(len(instance.options))]

    def __contains__(self, name: object) -> bool:
        return name in self._cars

    def block(self, name: str) -> None:
        if name not in self._cars:
            raise InstanceError(f"there is no car {quoted(name)} in the list")
        if len(self._cars) == 1:
            raise InstanceError("that would leave no car to sequence")
        self._blocked[name] = self._cars.pop(name)

    def unblock(self, name: str) -> None:
        if name not in self._blocked:
            raise InstanceError(f"the car {quoted(name)} is not blocked")
        self._cars[name] = self._blocked.pop(name)

    def add(self, cells: Mapping[str, Cell]) -> None:
        """`cells` go by heading, and are blank where missing. An option's may be true or false."""
        check_limit("cars", len(self._cars) + 1)
        columns = self._instance.columns
        row = self._row_of(cells)
        name = row[self._key]
        if not name:
            raise InstanceError(f"a new car needs an identifier under {columns[self._key]}")
        if name in self._cars or name in self._blocked:
            where = "in the list" if name in self._cars else "among the blocked cars"
            raise InstanceError(f"the car {quoted(name)} is already {where}")
        self._cars[name] = _Car(name, self._class_of(row), tuple(row))

    def instance(self) -> Instance:
        names, order, rows = zip(*self._cars.values(), strict=True)
        demand = Counter(order)
        return replace(
            self._instance,
            classes=tuple(replace(each, demand=demand[c]) for c, each in enumerate(self._classes)),
            given_order=order,
            identifiers=names,
            rows=rows,
            blocked=tuple((str(self._classes[c].label), *r) for _, c, r in self._blocked.values()),
        )

    def _column(self, role: str) -> int | None:
        headings = enumerate(self._instance.columns)
        return next((c for c, heading in headings if self._roles.get(heading) == role), None)

    def _marks_of(self, option: int) -> dict[str, bool]:
        """What each mark in an option's column means, the commonest first."""
        name, columns = self._instance.options[option].name, self._instance.columns
        if name not in columns:
            return {}
        column = columns.index(name)
        cars: Iterable[_Car] = (*self._cars.values(), *self._blocked.values())
        uses = Counter((row[column], self._classes[c].needs[option]) for _, c, row in cars)
        return dict(mark for mark, _ in uses.most_common())

    def _row_of(self, cells: Mapping[str, Cell]) -> list[str]:
        columns = self._instance.columns
        marks = {o.name: each for o, each in zip(self._instance.options, self._marks, strict=True)}
        row = [""] * len(columns)
        for heading, cell in (dict.fromkeys(marks, False) | dict(cells)).items():
            if heading not in columns:
                headings = listed([name for name in columns if name])
                raise InstanceError(f"there is no column {quoted(heading)}: there are {headings}")
            if isinstance(cell, bool):
                own = (mark for mark, means in marks.get(heading, {}).items() if means == cell)
                cell = next(own, int(cell))
            text = " ".join(str(cell).split())
            if len(text) > LONGEST_CELL:
                raise InstanceError(f"{heading} is longer than {LONGEST_CELL:,} characters")
            if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
                raise InstanceError(f"{heading} holds a character that cannot be shown")
            row[columns.index(heading)] = text
        return row

    def _needs(self, row: list[str]) -> tuple[bool, ...]:
        needs = []
        for option, marks in zip(self._instance.options, self._marks, strict=True):
            cell = row[self._instance.columns.index(option.name)]
            meanings = FLAGS | {folded(mark): means for mark, means in marks.items()}
            if folded(cell) not in meanings:
                raise InstanceError(f"{option.name} is {quoted(cell)}, which is not a yes or a no")
            needs.append(meanings[folded(cell)])
        return tuple(needs)

    def _colour(self, row: list[str]) -> str:
        column = self._column("colour")
        if column is None or not any(self._instance.colours):
            return ""
        if not row[column]:
            raise InstanceError(f"a new car needs a colour under {self._instance.columns[column]}")
        known = (c.colour for c in self._classes if paint_key(c.colour) == paint_key(row[column]))
        return next(known, row[column])

    def _class_of(self, row: list[str]) -> int:
        """A class of the same colour and options, or else a new one. A blank class is filled in."""
        key, column = (self._needs(row), self._colour(row)), self._column("class")
        asked = "" if column is None else row[column]
        labels = {str(each.label) for each in self._classes}
        alike = [c for c, each in enumerate(self._classes) if (each.needs, each.colour) == key]
        named = [c for c in alike if str(self._classes[c].label) == asked]
        is_new_name = asked and asked not in labels
        if is_new_name or not alike:
            number = next(n for n in count(len(labels)) if str(n) not in labels)
            self._classes.append(CarClass(asked if is_new_name else number, 0, *key))
            alike = [len(self._classes) - 1]
        found = (named or alike)[0]
        if column is not None and not asked:
            row[column] = str(self._classes[found].label)
        return found
