"""Carries an instance's listed cars, with their identifiers and rows, into an edited copy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from pydantic import BaseModel, ConfigDict

from carseqweb.core.names import clean_name
from solver import Instance
from solver.formats.order_lists.instance_roles import roles_in
from solver.formats.text import plain
from solver.instance import CarClass
from solver.wording import counted, listed

Row = tuple[str, ...]


class AddedCar(BaseModel):
    """`cells` are by heading, for the columns that the car's class does not settle."""

    model_config = ConfigDict(extra="forbid")

    identifier: str = ""
    cells: dict[str, str] = {}


@dataclass(frozen=True)
class _Car:
    """A car's class in the copy and, unless it is new, in the original."""

    now: CarClass
    before: CarClass | None
    row: Row


@dataclass(frozen=True)
class Edit:
    """`classes` and `options` map the original's indices to the copy's. Neither has rules."""

    original: Instance
    copy: Instance
    classes: Mapping[int, int]
    options: Mapping[int, int]

    def with_cars(self, added: Sequence[Sequence[AddedCar]]) -> Instance:
        """A class that shrinks loses its last cars. One that grows gains cars at the list's end."""
        original, copy = self.original, self._with_earlier_rows()
        if not original.given_order:
            return copy
        room, kept, gone = copy.demand.tolist(), [], []
        for car, origin in enumerate(original.given_order):
            if (c := self.classes.get(origin)) is not None and room[c]:
                room[c] -= 1
                kept.append((car, c))
            else:
                gone.append(car)
        new = [
            (added[c][n] if n < len(added[c]) else AddedCar(), c)
            for c, cars in enumerate(room)
            for n in range(cars)
        ]
        names = self._new_identifiers([car for car, _ in new])
        notes = [_note("Added at the end of the list", len(new), names)] if new else []
        if gone:
            gone_names = [str(original.identifiers[car]) for car in gone if original.identifiers]
            notes.append(_note("Taken out", len(gone), gone_names))
        copy = replace(
            copy,
            given_order=tuple(c for _, c in (*kept, *new)),
            identifiers=original.identifiers
            and (*(original.identifiers[car] for car, _ in kept), *names),
            notes=(*copy.notes, *notes),
        )
        if not original.rows:
            return copy
        cars = [
            _Car(copy.classes[c], original.classes[original.given_order[car]], original.rows[car])
            for car, c in kept
        ]
        roles = roles_in(original)
        for n, (typed, c) in enumerate(new):
            row = tuple(
                names[n] if roles.get(h) == "identifier" else clean_name(typed.cells.get(h, ""))
                for h in original.columns
            )
            cars.append(_Car(copy.classes[c], None, row))
        columns, rows = self._table(original.columns, cars)
        return replace(copy, columns=columns, rows=rows, cell_formats=original.cell_formats)

    def _new_identifiers(self, cars: Sequence[AddedCar]) -> list[str]:
        if not self.original.identifiers:
            return []
        typed = [clean_name(car.identifier) for car in cars]
        taken = {*map(str, self.original.identifiers), *typed}
        free = (name for n in count(1) if (name := f"New {n}") not in taken)
        return [name or next(free) for name in typed]

    def _with_earlier_rows(self) -> Instance:
        original, copy = self.original, self.copy
        if not (original.day and copy.day and original.earlier_rows):
            return copy
        pairs = zip(copy.day.earlier, original.day.earlier, original.earlier_rows, strict=True)
        cars = [_Car(copy.classes[now], original.classes[old], row) for now, old, row in pairs]
        columns, rows = self._table(original.earlier_columns, cars)
        return replace(copy, earlier_columns=columns, earlier_rows=rows)

    def _table(self, headings: Row, cars: list[_Car]) -> tuple[Row, tuple[Row, ...]]:
        """Every cell stays as the user wrote it, unless the edit has made it untrue."""
        original, copy, roles = self.original, self.copy, roles_in(self.original)
        old_options = {option.name: o for o, option in enumerate(original.options)}
        own: dict[int, tuple[str, list[str]]] = {}
        settled: dict[int, tuple[str, list[str]]] = {}
        for at, heading in enumerate(headings):
            role, old = roles.get(heading), old_options.get(heading)
            if old is not None:
                if (o := self.options.get(old)) is not None:
                    settled[at] = copy.options[o].name, _marks(cars, at, old, o)
            elif role == "class":
                settled[at] = heading, _texts(cars, at, "label")
            elif role != "colour":
                own[at] = heading, [car.row[at] for car in cars]
            elif copy.day:
                settled[at] = heading, _texts(cars, at, "colour")
        fresh = []
        if not (original.identifiers or "class" in roles.values()):
            is_changed = copy.classes != original.classes
            fresh += [("Class", [str(car.now.label) for car in cars])] * is_changed
        if copy.day and not original.day:
            fresh.append(("Colour", [car.now.colour for car in cars]))
        for o in sorted(set(range(len(copy.options))) - set(self.options.values())):
            fresh.append((copy.options[o].name, [str(int(car.now.needs[o])) for car in cars]))
        # A column of the user's gives way to a new one of the same name.
        taken = {plain(h) for h, _ in (*settled.values(), *fresh) if h not in headings}
        taken |= {plain(heading) for heading, _ in fresh}
        staying = {at: c for at, c in own.items() if not c[0] or plain(c[0]) not in taken} | settled
        table = [*(staying[at] for at in sorted(staying)), *fresh]
        return tuple(h for h, _ in table), tuple(zip(*(cells for _, cells in table), strict=True))


def _note(what: str, cars: int, names: Sequence[str]) -> str:
    return f"{what}: {counted(cars, 'car')}{f' ({listed(names)})' if names else ''}."


def _texts(cars: list[_Car], at: int, field: str) -> list[str]:
    return [
        car.row[at]
        if car.before and getattr(car.before, field) == getattr(car.now, field)
        else str(getattr(car.now, field))
        for car in cars
    ]


def _marks(cars: list[_Car], at: int, old: int, new: int) -> list[str]:
    """A changed or added car is marked in the way of the others."""
    usual = {True: "1", False: "0"} | {c.before.needs[old]: c.row[at] for c in cars if c.before}
    return [
        car.row[at]
        if car.before and car.before.needs[old] == car.now.needs[new]
        else usual[car.now.needs[new]]
        for car in cars
    ]
