"""Puts rules on an instance, and takes them off again.

Cars stay in one class only if they match the same conditions, so rules may split classes: class 3
becomes 3a and 3b. A rule that is a ratio becomes an ordinary option.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, product
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.errors import InstanceError, RuleError
from solver.instance import CarClass, Criterion, Day, Instance, Option
from solver.limits import check_limit
from solver.rules.applied import AppliedRules, Match
from solver.rules.impossibilities import impossibilities
from solver.rules.matching import Matcher
from solver.rules.rule import Rule


def with_rules(instance: Instance, rows: Sequence[Rule | Mapping[str, Any]]) -> Instance:
    """The instance under these rules, in place of any that it has. Raises `RuleError`."""
    check_limit("rules", len(rows))
    base = without_rules(instance)
    if not rows:
        return base
    matcher = Matcher(base)
    rules, masks, warnings = [], [], []
    for index, row in enumerate(rows):
        try:
            rules.append(row if isinstance(row, Rule) else Rule.from_mapping(row))
            cars, before, doubts = matcher.test(rules[-1])
        except InstanceError as error:
            raise RuleError(index, error.cause) from None
        masks += [cars, before]
        warnings += [f"Rule {index + 1}: {doubt}." for doubt in doubts]

    first_cars, class_of = _split(matcher.order, np.array(masks))
    flags = np.array(masks)[:, first_cars]
    ratios = [index for index, rule in enumerate(rules) if rule.is_ratio]
    parents = [base.classes[c] for c in matcher.order[first_cars]]
    demand = np.bincount(class_of, matcher.quantities).astype(int).tolist()
    needs = flags[[2 * index for index in ratios]].T.tolist()
    classes = tuple(
        CarClass(label, cars, (*parent.needs, *more), parent.colour)
        for label, cars, parent, more in zip(
            _labels(parents, demand), demand, parents, needs, strict=True
        )
    )
    matches = tuple(
        Match(
            rule,
            tuple(np.flatnonzero(flags[2 * index]).tolist()),
            tuple(np.flatnonzero(flags[2 * index + 1]).tolist()),
            len(base.options) + ratios.index(index) if rule.is_ratio else None,
        )
        for index, rule in enumerate(rules)
    )
    warnings = impossibilities(matches, demand) + warnings
    applied = AppliedRules(
        matches=matches,
        labels=tuple(parent.label for parent in parents),
        ranking=base.day.ranking if base.day else (),
        warnings=tuple(warnings),
    )
    return replace(
        base,
        options=_with_ratios(base.options, [rules[index] for index in ratios]),
        classes=classes,
        day=_day(base, rules, tuple(class_of[matcher.earlier].tolist())),
        given_order=tuple(class_of[: len(base.given_order)].tolist()),
        applied=applied,
        warnings=(*base.warnings, *warnings),
    )


def without_rules(instance: Instance) -> Instance:
    applied = instance.applied
    if applied is None:
        return instance
    options = len(instance.options) - sum(match.option is not None for match in applied.matches)
    merged: dict[int | str, CarClass] = {}
    for label, part in zip(applied.labels, instance.classes, strict=True):
        cars = part.demand + (merged[label].demand if label in merged else 0)
        merged[label] = CarClass(label, cars, part.needs[:options], part.colour)
    index = {label: c for c, label in enumerate(merged)}

    def unsplit(order: Iterable[int]) -> tuple[int, ...]:
        return tuple(index[applied.labels[c]] for c in order)

    day = instance.day if applied.ranking else None
    return replace(
        instance,
        options=instance.options[:options],
        classes=tuple(merged.values()),
        day=day and replace(day, ranking=applied.ranking, earlier=unsplit(day.earlier)),
        given_order=unsplit(instance.given_order),
        applied=None,
        warnings=tuple(text for text in instance.warnings if text not in applied.warnings),
    )


def _split(
    order: NDArray[np.int64], masks: NDArray[np.bool_]
) -> tuple[list[int], NDArray[np.int64]]:
    """The first car of each new class, and each car's new class."""
    keys = list(zip(order.tolist(), map(bytes, np.packbits(masks.T, axis=1)), strict=True))
    first_car: dict[tuple[int, bytes], int] = {}
    for car, key in enumerate(keys):
        first_car.setdefault(key, car)
    check_limit("classes", len(first_car))
    index = {key: c for c, key in enumerate(sorted(first_car, key=lambda key: key[0]))}
    return [first_car[key] for key in index], np.array([index[key] for key in keys], np.int64)


def _labels(parents: list[CarClass], demand: list[int]) -> list[int | str]:
    """A class keeps its label unless the day's own cars in it are parted."""
    parts = Counter(parent.label for parent, cars in zip(parents, demand, strict=True) if cars)
    taken = {str(parent.label) for parent in parents}
    unused = {parent.label for parent in parents if parts[parent.label] <= 1}
    suffixes = {parent.label: _suffixes() for parent in parents}
    labels: list[int | str] = []
    for label, cars in zip((parent.label for parent in parents), demand, strict=True):
        if label in unused and (cars or not parts[label]):
            unused.remove(label)
            labels.append(label)
        else:
            gap = "" if str(label)[-1:].isdigit() else "-"
            names = (f"{label}{gap}{suffix}" for suffix in suffixes[label])
            labels.append(next(name for name in names if name not in taken))
            taken.add(str(labels[-1]))
    return labels


def _suffixes() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_lowercase, repeat=length))


def _with_ratios(options: tuple[Option, ...], ratios: list[Rule]) -> tuple[Option, ...]:
    for rule in ratios:
        wanted, taken = rule.name or rule.cars, {option.name for option in options}
        names = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
        name = next(name for name in names if name not in taken)
        options += (Option(name, rule.at_most or 0, rule.in_any or 0, rule.priority == "high"),)
    return options


def _day(base: Instance, rules: list[Rule], earlier: tuple[int, ...]) -> Day | None:
    """Every priority that a rule has gets a rank, or the rule would count for nothing."""
    priorities: tuple[Criterion, ...] = ("high", "low")
    used = [each for each in priorities if any(rule.priority == each for rule in rules)]
    if base.day:
        ranking = (*base.day.ranking, *(each for each in used if each not in base.day.ranking))
        return replace(base.day, ranking=ranking, earlier=earlier)
    # Only a day ranks its criteria, so a list with both priorities becomes one, of one colour.
    return Day(priorities) if "low" in used and (base.options or "high" in used) else None
