"""Follows a colony's next ant car by car, by running the real kernel on a copy of the ant."""

import copy

import numpy as np

from solver.algorithms.colony import Colony
from solver.ant_step import AntStep, Choice
from solver.kernels.ants.general_construction import (
    BLOCKED,
    Prefix,
    begin_general,
    extend_general,
    new_prefix,
    read_factors,
)
from solver.kernels.ants.trails import Trails
from solver.kernels.ants.transition import Ant
from solver.kernels.problem import ProblemArrays
from solver.kernels.rng import peek


def follow_ant(
    colony: Colony, first: int, count: int
) -> tuple[tuple[int, ...], tuple[AntStep, ...]]:
    """The ant's whole order, and its steps from position `first`. Kept cars take no step."""
    problem, trails = colony.state.problem, colony.pairs.trails
    ant, prefix = copy.deepcopy(colony.state.ant), new_prefix(problem)
    first = min(max(first, len(problem.kept)), problem.cars)
    begin_general(ant, problem, prefix)
    extend_general(ant, trails, problem, prefix, first)
    steps = tuple(
        _step(ant, trails, problem, prefix) for _ in range(min(count, problem.cars - first))
    )
    extend_general(ant, trails, problem, prefix, problem.cars)
    return tuple(ant.order.tolist()), steps


def _step(ant: Ant, trails: Trails, problem: ProblemArrays, prefix: Prefix) -> AntStep:
    position, transition = int(prefix.totals.position), ant.transition
    left = ant.first_car[1:] - ant.next_car
    class_pheromone = ant.class_pheromone.copy()
    factors = np.zeros((len(left), 2))
    read_factors(ant, trails, position, factors)
    draw = peek(ant.rng)

    extend_general(ant, trails, problem, prefix, position + 1)

    count = prefix.totals.candidates
    weights = np.diff(ant.cumulative[:count], prepend=0)
    shares = weights / weights.sum() if weights.any() else np.full(count, 1 / count)
    probability = dict(zip(ant.candidates[:count].tolist(), shares.tolist(), strict=True))
    choices = []
    for c in np.flatnonzero(left).tolist():
        full = int(problem.needs[c] & prefix.totals.full)
        choices.append(
            Choice(
                class_index=c,
                cars_left=int(left[c]),
                added=full.bit_count() + int(prefix.totals.unavoidable),
                overloads=tuple(o for o in range(len(problem.window)) if full >> o & 1),
                blocked_by_paint=bool(prefix.colour_cost[problem.colour[c]] == BLOCKED),
                candidate=c in probability,
                pair_pheromone=float(factors[c, 1]) if transition.uses_pairs and position else None,
                class_pheromone=float(class_pheromone[c]) if transition.uses_classes else None,
                heuristic=None if transition.uses_classes else float(factors[c, 0]),
                probability=probability.get(c, 0.0),
                deposit=float(round(ant.class_pheromone[c] - class_pheromone[c])),
            )
        )
    stuck = all(choice.added for choice in choices if choice.candidate)
    return AntStep(position, tuple(choices), draw, int(ant.order[position]), stuck)
