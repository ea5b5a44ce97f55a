"""A result as a table: a row per car in line order, with the user's own columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import evaluate, window_loads
from solver.formats.ratios import ratio_text
from solver.formats.text import plain
from solver.instance import Instance, Order


@dataclass(frozen=True)
class ResultTable:
    """`rows` start with the header. `marks` are the (row, column) of the cells at fault."""

    rows: list[list[object]]
    marks: set[tuple[int, int]]


def overloaded_cars(instance: Instance, order: Order, option: int) -> NDArray[np.bool_]:
    """Whether the car at each position needs the option and stands in an overloaded window."""
    ratio = instance.options[option]
    first, loads = window_loads(instance, order, option)
    starts = first + np.flatnonzero(loads > ratio.capacity)
    positions = np.arange(len(order))
    across = np.searchsorted(starts, positions, "right") - np.searchsorted(
        starts, positions - ratio.window, "right"
    )
    return (across > 0) & instance.needs[np.asarray(order), option]


def _past_batch_limit(instance: Instance, order: Order) -> list[int]:
    if not (instance.day and instance.day.batch_limit):
        return []
    positions = np.arange(len(order))
    starts_batch = np.diff(instance.colour_of[np.asarray(order)], prepend=-1) != 0
    batch_start = np.maximum.accumulate(positions * starts_batch)
    return np.flatnonzero(positions - batch_start >= instance.day.batch_limit).tolist()


def _cars(
    instance: Instance, order: Order, sequence: list[Any]
) -> tuple[list[str], list[list[object]]]:
    """The user's columns where there are any, after the column that `sequence` lists."""
    key = "Identifier" if instance.identifiers else "Class"
    if instance.rows:
        # Among cars that are alike, only the sequence says which one stands where.
        listed = {identifier: car for car, identifier in enumerate(instance.identifiers)}
        cars = [listed[entry] for entry in sequence] if listed else instance.listed_cars(order)
        own = [instance.rows[car] for car in cars]
        if tuple(map(str, sequence)) in zip(*own, strict=True):
            return list(instance.columns), [list(row) for row in own]
        return [key, *instance.columns], [[e, *row] for e, row in zip(sequence, own, strict=True)]
    colour = ["Colour"] if instance.day else []
    cells = [[*([c.colour] if colour else []), *map(int, c.needs)] for c in instance.classes]
    header = [key, *colour, *(option.name for option in instance.options)]
    return header, [[entry, *cells[c]] for entry, c in zip(sequence, order, strict=True)]


def result_table(instance: Instance, result: dict[str, Any]) -> ResultTable:
    order = result["order"]
    header, cars = _cars(instance, order, result["sequence"])
    header = ["Position", *header, "Violations"]
    column_of = {plain(name): column for column, name in enumerate(header)}
    faults: list[list[str]] = [[] for _ in cars]
    marks = set()
    for o, option in enumerate(instance.options):
        for position in np.flatnonzero(overloaded_cars(instance, order, o)).tolist():
            faults[position].append(option.name)
            marks.add((position + 1, column_of.get(plain(option.name), len(header) - 1)))
    for position in _past_batch_limit(instance, order):
        faults[position].append("paint batch limit")
    marks |= {(row, len(header) - 1) for row, names in enumerate(faults, 1) if names}
    rows = [[p + 1, *car, ", ".join(faults[p])] for p, car in enumerate(cars)]
    return ResultTable([list(header), *rows], marks)


def summary(instance: Instance, result: dict[str, Any]) -> list[list[object]]:
    score = evaluate(instance, result["order"], result["objective"])
    rows: list[list[object]] = [
        ["Instance", instance.name],
        ["Score" if instance.day else "Violations", score.cost],
        ["Lower bound", result["lower_bound"]],
        ["Status", result["status"]],
        ["Algorithm", result["algorithm"]],
        ["Seed", result["seed"]],
    ]
    if instance.day:
        rows += [
            ["High-priority violations", score.high],
            ["Low-priority violations", score.low],
            ["Colour changes", score.colour_changes],
            ["Cars past the batch limit", score.batch_overrun],
        ]
    rows += [[], ["Option", "Violations", "At most"]]
    pairs = zip(instance.options, score.by_option, strict=True)
    return rows + [[option.name, count, ratio_text(option)] for option, count in pairs]
