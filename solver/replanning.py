"""Matches a changed list of cars with an earlier plan, and says what a new plan changes."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.errors import SettingError
from solver.instance import Instance
from solver.wording import quoted

Cars = Sequence[int | str]


def default_max_moved(instance: Instance) -> int:
    """5% of the cars."""
    return instance.car_count // 20


@dataclass(frozen=True)
class Replan:
    """`cars` are those of the earlier plan that are still there, in its order, then the new ones.

    The first `common` are in both plans, and the first `keep` stay in place.
    """

    cars: list[int | str]
    order: NDArray[np.int32]
    common: int
    keep: int
    max_moved: int

    @property
    def ranks(self) -> NDArray[np.int32]:
        """Each car's place among the common cars, from 1, or 0 if it is new."""
        ranks = np.arange(1, len(self.cars) + 1, dtype=np.int32)
        ranks[self.common :] = 0
        return ranks

    def sequence_of(self, order: NDArray[np.int32], ranks: NDArray[np.int32]) -> list[int | str]:
        """The cars of an order whose ranks are known, whatever their signs."""
        cars = np.abs(ranks) - 1
        places = np.flatnonzero(ranks == 0)
        by_class = np.argsort(self.order[self.common :], kind="stable")
        cars[places[np.argsort(order[places], kind="stable")]] = self.common + by_class
        return [self.cars[car] for car in cars.tolist()]


def replan_of(instance: Instance, previous: Cars, keep: int, max_moved: int) -> Replan:
    """Cars are matched by identifier; in a list that has none, by class."""
    if keep > len(previous):
        raise SettingError("keep", f"is more than the {len(previous):,} cars of the earlier plan")
    if instance.identifiers:
        for name, times in Counter(map(str, previous)).most_common(1):
            if times > 1:
                raise SettingError("start", f"lists the car {quoted(name)} {times} times")
    elif not _names_its_classes(instance):
        raise SettingError(
            "start", "cannot be matched: the list needs a column that identifies its cars"
        )
    listed = instance.given_order or np.repeat(np.arange(len(instance.classes)), instance.demand)
    sequence = instance.sequence_of(listed)
    unplaced = dict(zip(_keys(sequence), sequence, strict=True))
    earlier = _keys(previous)
    keep = sum(key in unplaced for key in earlier[:keep])
    cars = [unplaced.pop(key) for key in earlier if key in unplaced]
    if not cars:
        raise SettingError("start", "has no car in common with the list")
    common, cars = len(cars), [*cars, *unplaced.values()]
    keep = min(keep, len(cars) - 1)  # The search needs a free position; the last has no choice.
    return Replan(cars, np.array(instance.order_of(cars), np.int32), common, keep, max_moved)


def _names_its_classes(instance: Instance) -> bool:
    """Class numbers that the reader made up would mean something else in the next list."""
    own = instance.applied.labels if instance.applied else [c.label for c in instance.classes]
    labels = tuple(str(own[c]) for c in instance.given_order)
    return not instance.rows or labels in zip(*instance.rows, strict=True)


def _keys(sequence: Cars) -> list[tuple[str, int]]:
    """Each entry with the number of its like before it, which tells the cars of a class apart."""
    seen: Counter[str] = Counter()
    keys = []
    for name in map(str, sequence):
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


@dataclass(frozen=True)
class Changes:
    """Positions from 0. `moved` pairs a car's earlier position with its new one."""

    moved: list[tuple[int, int]]
    added: list[int]
    removed: list[int]


def changes(previous: Cars, sequence: Cars) -> Changes:
    """The cars that moved are those outside a longest subsequence that the two plans share."""
    places: dict[str, list[int]] = {}
    for position, name in reversed(list(enumerate(map(str, previous)))):
        places.setdefault(name, []).append(position)
    stayed = _longest_common([places.get(name, []) for name in map(str, sequence)])
    for earlier in stayed.values():
        places[str(previous[earlier])].remove(earlier)
    moved, added = [], []
    for position, name in enumerate(map(str, sequence)):
        if position not in stayed:
            if places.get(name):
                moved.append((places[name].pop(), position))
            else:
                added.append(position)
    return Changes(moved, added, sorted(place for left in places.values() for place in left))


def _longest_common(candidates: list[list[int]]) -> dict[int, int]:
    """Hunt and Szymanski's method: new positions to earlier ones, from each one's falling list."""
    ends: list[int] = []
    chains: list[tuple] = []
    for position, places in enumerate(candidates):
        for earlier in places:
            length = bisect_left(ends, earlier)
            if ends[length : length + 1] != [earlier]:
                ends[length : length + 1] = [earlier]
                chains[length : length + 1] = [(position, earlier, length and chains[length - 1])]
    pairs, link = {}, chains and chains[-1]
    while link:
        position, pairs[position], link = link
    return pairs
