"""The Lagrangian relaxation for a group of options: the class counts are dropped.

Each class gets a dual price instead. For any prices, the cheapest string of cars, plus the price of
the real demand, is a lower bound.
Long jobs here are generators. They yield the work done since last time, in arcs visited, so that
a search can pause them.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from solver.bounds import Group
from solver.bounds.automaton import LONGEST_WINDOW, automaton
from solver.evaluation import Objective
from solver.instance import Instance
from solver.kernels.bounds import SCALE
from solver.kernels.bounds.shortest_paths import (
    Automata,
    Exploration,
    Graph,
    explore,
    step_back,
)
from solver.kernels.problem import option_bits

T = TypeVar("T")
Job = Generator[int, None, T]

# With these limits an arc's cost fits a byte, and a row of path values fits 32 bits.
LARGEST_GROUP = 16
MOST_ARCS = 6_000_000
CHUNK = 400_000
_EXPLORING_COST = 30


def finish(job: Job[T]) -> T:
    """Run a job without pausing."""
    while True:
        try:
            next(job)
        except StopIteration as end:
            return end.value


@dataclass(frozen=True)
class Relaxation:
    """Classes that the group cannot tell apart form one *pattern*."""

    group: Group
    cars: int
    patterns: NDArray[np.int64]
    demand: NDArray[np.int64]
    graph: Graph

    @property
    def pattern_names(self) -> list[str]:
        return ["".join(map(str, pattern)) for pattern in self.patterns.tolist()]

    def value(self, prices: NDArray[np.int64], rows: NDArray[np.int32] | None = None) -> Job[int]:
        """The bound that prices give, times SCALE. A row per cut keeps the path for `trace`."""
        if rows is None:
            rows = np.empty((2, len(self.graph.codes)), np.int32)
        rows[self.cars % len(rows)] = self.graph.closing * SCALE
        arcs = self.graph.following.size
        value, stride = int(prices @ self.demand), max(CHUNK // arcs, 1)
        for position in range(self.cars, 0, -stride):
            steps = min(stride, position)
            value += step_back(self.graph, prices, rows, position, steps)
            yield steps * arcs
        return value


def relax(
    instance: Instance, objective: Objective, group: Group, most_arcs: int
) -> Job[Relaxation | None]:
    """Build a group's graph of reachable states, or give None if it has too many arcs."""
    options = [instance.options[o] for o in group]
    if len(group) > LARGEST_GROUP or max(option.window for option in options) > LONGEST_WINDOW:
        return None
    needs = instance.needs[instance.demand > 0][:, group]
    _, first, pattern_of = np.unique(option_bits(needs), return_index=True, return_inverse=True)
    patterns = np.ascontiguousarray(needs[first], np.int64)
    demand = np.bincount(pattern_of, instance.demand[instance.demand > 0]).astype(np.int64)
    automata, start = _automata(instance, objective, group, patterns)
    combinations = math.prod(automata.radix.tolist())
    if combinations >= 2**62:
        return None

    room = min(combinations, max(most_arcs // len(patterns), 1))
    graph = Graph(
        codes=np.zeros(room, np.int64),
        following=np.zeros((room, len(patterns)), np.uint32),
        cost=np.zeros((automata.first_counted.max() + 1, room, len(patterns)), np.uint8),
        closing=np.zeros(room, np.int32),
    )
    graph.codes[0] = start
    index, found = np.zeros(2 * room + 1, np.int32), Exploration()
    stride = max(CHUNK // (_EXPLORING_COST * len(patterns)), 1)
    while not found.states or found.explored < found.states:
        fits = explore(automata, graph, index, found, stride)
        yield CHUNK
        if not fits:
            return None
    size = found.states
    cost = np.ascontiguousarray(graph.cost[:, :size])
    graph = Graph(graph.codes[:size], graph.following[:size], cost, graph.closing[:size])
    return Relaxation(group, instance.car_count, patterns, demand, graph)


def _automata(
    instance: Instance, objective: Objective, group: Group, patterns: NDArray[np.int64]
) -> tuple[Automata, int]:
    """The group's automata side by side, and the code of the state before the first car."""
    options = [instance.options[o] for o in group]
    each = [automaton(option.capacity, option.window, objective) for option in options]
    radix = np.array([len(one.cost) for one in each], np.int64)
    following, cost = np.zeros((2, len(group), radix.max(), 2), np.int64)
    closing, first_counted = np.zeros(cost.shape[:2], np.int64), np.zeros(len(group), np.int64)
    earlier = list(instance.day.earlier[-LONGEST_WINDOW:]) if instance.day else []
    start, place = 0, 1
    for i, (one, states) in enumerate(zip(each, radix.tolist(), strict=True)):
        following[i, :states], cost[i, :states] = one.following, one.cost
        if instance.day:
            closing[i, :states] = one.closing(options[i].window)
        else:
            first_counted[i] = options[i].window - 1
        start += place * one.after(instance.needs[earlier, group[i]].tolist())
        place *= states
    return Automata(following, cost, closing, radix, first_counted, patterns), start
