"""A CP-SAT model of a day whose rules are all hard. Needs the `bench` extra."""

from itertools import pairwise
from typing import Any

import solver


def solve_with_cp_sat(instance: solver.Instance, seconds: float) -> tuple[list[int], int]:
    """The order with the fewest colour changes found, if any, and CP-SAT's bound on them.

    Classes that the rules cannot tell apart are merged. There is a Boolean for each of them at
    each position, and one for each colour and each condition there.
    """
    from ortools.sat.python import cp_model

    alike: dict[object, list[int]] = {}
    for c, each in enumerate(instance.classes):
        matched = tuple((c in match.cars, c in match.before) for match in instance.matches)
        alike.setdefault((each.colour, matched), []).extend([c] * each.demand)
    groups = [cars for cars in alike.values() if cars]
    model = cp_model.CpModel()
    at = [[model.new_bool_var("") for _ in groups] for _ in range(instance.car_count)]
    for row in at:
        model.add_exactly_one(row)
    for g, cars in enumerate(groups):
        model.add(sum(row[g] for row in at) == len(cars))
    known: dict[tuple[int, ...], list[Any]] = {}

    def flags_of(classes: tuple[int, ...]) -> list[Any]:
        if classes not in known:
            members = [g for g, cars in enumerate(groups) if cars[0] in classes]
            known[classes] = [model.new_bool_var("") for _ in at]
            for flag, row in zip(known[classes], at, strict=True):
                model.add(flag == sum(row[g] for g in members))
            model.add(sum(known[classes]) == sum(len(groups[g]) for g in members))
        return known[classes]

    for match in instance.matches:
        rule, flags = match.rule, flags_of(match.cars)
        if rule.before:
            begun = [model.new_bool_var("") for _ in at]
            for one, other in pairwise(begun):
                model.add_implication(one, other)
            for early, late, has_begun in zip(flags, flags_of(match.before), begun, strict=True):
                model.add_implication(late, has_begun)
                model.add_implication(early, ~has_begun)
            continue
        start, length, step, number = rule.spans(instance.car_count)
        for first in range(start, start + step * number, step):
            most = length if rule.at_most is None else rule.at_most
            model.add_linear_constraint(
                sum(flags[first : first + length]), rule.at_least or 0, most
            )

    changes = [model.new_bool_var("") for _ in at[1:]]
    for colour in instance.colours:
        painted = flags_of(
            tuple(c for c, each in enumerate(instance.classes) if each.colour == colour)
        )
        for change, (one, other) in zip(changes, pairwise(painted), strict=True):
            model.add_bool_or([~one, other, change])
    model.minimize(sum(changes))
    search: Any = cp_model.CpSolver()
    search.parameters.num_workers, search.parameters.max_time_in_seconds = 8, seconds
    if search.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [], int(search.best_objective_bound)
    chosen = [next(g for g, flag in enumerate(row) if search.value(flag)) for row in at]
    return [groups[g].pop() for g in chosen], int(search.best_objective_bound)
