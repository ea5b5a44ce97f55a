"""Gives any instance what editing needs: a row for each car, and a column that identifies it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from solver.instance import Instance, Order
from solver.rules.columns import folded


def class_table(instance: Instance) -> tuple[tuple[str, ...], list[tuple[str, ...]]]:
    """Headings, and a row for each class, where the cars have no rows of their own."""
    ratios = sum(match.option is not None for match in instance.matches)
    names = [option.name for option in instance.options[: len(instance.options) - ratios]]
    labels = instance.applied.labels if instance.applied else [c.label for c in instance.classes]
    has_paint = any(instance.colours)
    headings = [_unused(heading, names) for heading in ["Class", "Colour"][: 1 + has_paint]]
    return (*headings, *names), [
        (str(label), *[c.colour][:has_paint], *("1" if n else "0" for n in c.needs[: len(names)]))
        for label, c in zip(labels, instance.classes, strict=True)
    ]


def identifier_heading(instance: Instance) -> str:
    """The heading of the column that holds the identifiers, or of the one that would be added."""
    names = list(map(str, instance.identifiers))
    for c, heading in enumerate(instance.columns if names and instance.rows else ()):
        is_named = heading and list(map(folded, instance.columns)).count(folded(heading)) == 1
        if is_named and all(row[c] == name for row, name in zip(instance.rows, names, strict=True)):
            return heading
    return _unused("Car", [*instance.columns, *(option.name for option in instance.options)])


def identified(instance: Instance, order: Order) -> Instance:
    """The same cars with identifiers. Any that had none are named by their place in `order`."""
    heading = identifier_heading(instance)
    if heading in instance.columns:
        return instance
    listed = replace(instance, given_order=instance.given_order or tuple(map(int, order)))
    positions = {car: position for position, car in enumerate(listed.listed_cars(order), 1)}
    names = instance.identifiers or tuple(str(positions[car]) for car in range(len(order)))
    columns, rows = instance.columns, instance.rows
    if not rows:
        columns, by_class = class_table(instance)
        rows = tuple(by_class[c] for c in listed.given_order)
    return replace(
        listed,
        identifiers=names,
        columns=(heading, *columns),
        rows=tuple((str(name), *row) for name, row in zip(names, rows, strict=True)),
    )


def _unused(heading: str, others: Sequence[str]) -> str:
    taken = set(map(folded, others))
    candidates = (heading if number == 1 else f"{heading} {number}" for number in count(1))
    return next(name for name in candidates if folded(name) not in taken)
