"""Follows a colony's next ant car by car, by running the real kernel on a copy of the ant."""

import copy

import numpy as np

from solver.algorithms.colony import Colony
from solver.ant_step import AntStep, Choice
from solver.kernels.bits import peek
from solver.kernels.choice import Ant
from solver.kernels.general_ant import (
    BLOCKED,
    Stations,
    begin_general,
    extend_general,
    read_factors,
    stations_of,
)
from solver.kernels.line import Line
from solver.kernels.trails import Trails


def follow_ant(
    colony: Colony, first: int, count: int
) -> tuple[tuple[int, ...], tuple[AntStep, ...]]:
    """The ant's whole order, and its steps from position `first`. Kept cars take no step."""
    line, trails = colony.nest.line, colony.pairs.trails
    ant, stations = copy.deepcopy(colony.nest.ant), stations_of(line)
    first = min(max(first, len(line.kept)), line.cars)
    begin_general(ant, line, stations)
    extend_general(ant, trails, line, stations, first)
    steps = tuple(_step(ant, trails, line, stations) for _ in range(min(count, line.cars - first)))
    extend_general(ant, trails, line, stations, line.cars)
    return tuple(ant.order.tolist()), steps


def _step(ant: Ant, trails: Trails, line: Line, stations: Stations) -> AntStep:
    position, rule = int(stations.now.position), ant.rule
    left = ant.first_car[1:] - ant.next_car
    class_pheromone = ant.class_pheromone.copy()
    factors = np.zeros((len(left), 2))
    read_factors(ant, trails, position, factors)
    draw = peek(ant.dice)

    extend_general(ant, trails, line, stations, position + 1)

    count = stations.now.candidates
    weights = np.diff(ant.cumulative[:count], prepend=0)
    shares = weights / weights.sum() if weights.any() else np.full(count, 1 / count)
    probability = dict(zip(ant.candidates[:count].tolist(), shares.tolist(), strict=True))
    choices = []
    for c in np.flatnonzero(left).tolist():
        full = int(line.needs[c] & stations.now.full)
        choices.append(
            Choice(
                class_index=c,
                cars_left=int(left[c]),
                added=full.bit_count() + int(stations.now.unavoidable),
                overloads=tuple(o for o in range(len(line.window)) if full >> o & 1),
                blocked_by_paint=bool(stations.colour_price[line.colour[c]] == BLOCKED),
                candidate=c in probability,
                pair_pheromone=float(factors[c, 1]) if rule.uses_pairs and position else None,
                class_pheromone=float(class_pheromone[c]) if rule.uses_classes else None,
                heuristic=None if rule.uses_classes else float(factors[c, 0]),
                probability=probability.get(c, 0.0),
                deposit=float(round(ant.class_pheromone[c] - class_pheromone[c])),
            )
        )
    stuck = all(choice.added for choice in choices if choice.candidate)
    return AntStep(position, tuple(choices), draw, int(ant.order[position]), stuck)
