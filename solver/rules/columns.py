"""An instance's cars as columns of values, for conditions to be tested on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from solver.errors import InstanceError
from solver.instance import Instance
from solver.marks import FLAGS, yes_marks
from solver.wording import quoted

Mask = NDArray[np.bool_]


def folded(text: str) -> str:
    """Text without what does not count: case, outer and doubled spaces, and the .0 of 1.0."""
    return re.sub(r"^(-?\d+)[.,]00?$", r"\1", " ".join(normalize("NFKC", text).casefold().split()))


class Column:
    """Each distinct value is looked at once, however many cars have it."""

    def __init__(self, heading: str, cells: Sequence[str], flags: Mask | None = None) -> None:
        """`flags` are given for an option's column, whose marks the reader has settled."""
        self.heading = heading
        self._flags = flags
        self._cells = {cell: index for index, cell in enumerate(dict.fromkeys(cells))}
        self._cell_of_car = np.array([self._cells[cell] for cell in cells], np.int64)

    def is_set(self) -> Mask:
        if self._flags is not None:
            return self._flags
        yes = yes_marks(self._cells)
        if yes is None:
            example = next((c for c in self._cells if c.lower() not in FLAGS), max(self._cells))
            raise InstanceError(
                f"{self.heading} is not a column of yes and no: it holds {quoted(example)}. "
                f"Say which value you mean, as in {self.heading} = {example[:40]}"
            )
        return self._having(self._cells[cell] for cell in yes)

    def equals(self, value: str) -> Mask:
        value = folded(value)
        if self._flags is not None and value not in self._by_value and value in FLAGS:
            return self._flags == FLAGS[value]
        return self._having(self._by_value.get(value, ()))

    def has(self, code: str) -> Mask:
        return self._having(self._by_code.get(folded(code), ()))

    @cached_property
    def _by_value(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for cell, index in self._cells.items():
            found[folded(cell)].append(index)
        return found

    @cached_property
    def _by_code(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for index, codes in enumerate(codes_in(list(self._cells))):
            for code in codes:
                found[folded(code)].append(index)
        return found

    def _having(self, cells: Iterable[int]) -> Mask:
        wanted = np.zeros(len(self._cells), np.bool_)
        wanted[list(cells)] = True
        return wanted[self._cell_of_car]


def codes_in(cells: Sequence[str]) -> list[set[str]]:
    """The codes that each cell of a column lists.

    Commas, semicolons, bars and line breaks always part codes. Spaces, `/` and `+` do too, but not
    within a name such as `Tow bar` in a column that uses the former.
    """
    lists = [{code.strip() for code in re.split(r"[,;|\n，、；]", cell)} - {""} for cell in cells]
    is_punctuated = any(len(codes) > 1 for codes in lists)
    known = set().union(*lists)

    def is_code(word: str) -> bool:
        return not is_punctuated or word in known or word.isupper() or word.isdecimal()

    for codes in lists:
        for item in list(codes):
            words = re.findall(r"[^\s/+]+", item)
            if all(map(is_code, words)):
                codes.update(words)
    return lists


class CarTable:
    """Some cars' own columns, and what their classes say: options, colour and class."""

    def __init__(
        self,
        instance: Instance,
        order: Sequence[int],
        headings: Sequence[str] = (),
        rows: Sequence[Sequence[str]] = (),
    ) -> None:
        classes = [instance.classes[c] for c in order]
        self._own = {folded(heading): c for c, heading in enumerate(headings)}
        self._repeated = {folded(h) for c, h in enumerate(headings) if self._own[folded(h)] != c}
        self._rows = rows
        self._flags = {
            folded(option.name): instance.needs[list(order), o]
            for o, option in enumerate(instance.options)
        }
        self.derived = {"class": [str(car.label) for car in classes]}
        if instance.day:
            self.derived["colour"] = self.derived["color"] = [car.colour for car in classes]
        named = [*(key.title() for key in self.derived), *(o.name for o in instance.options)]
        self.headings = {folded(heading): heading for heading in (*named, *headings) if heading}
        self._columns: dict[str, Column] = {}

    def cells(self, key: str) -> Sequence[str]:
        if key in self._repeated:
            raise InstanceError(f"several columns are headed {quoted(self.headings[key])}")
        if key in self._own:
            return [row[self._own[key]] for row in self._rows]
        if key in self._flags:
            return ["1" if flag else "0" for flag in self._flags[key].tolist()]
        return self.derived[key]

    def column(self, heading: str) -> Column | None:
        key = folded(heading)
        if key in self.headings and key not in self._columns:
            self._columns[key] = Column(self.headings[key], self.cells(key), self._flags.get(key))
        return self._columns.get(key)
