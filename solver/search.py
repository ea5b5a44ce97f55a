"""What an algorithm provides, and what it is given."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.ant_step import AntStep
from solver.bounds.certificate import Proof
from solver.built_ant import BuiltAnt
from solver.evaluation import Objective
from solver.instance import Instance
from solver.kernels.problem import ProblemArrays
from solver.parameters import Parameters
from solver.replanning import Replan
from solver.result import Snapshot
from solver.search_threads import SearchThreads


@dataclass(frozen=True)
class Task:
    """One search's input. `start` is the user's order to continue from, if any.

    `spent` gives the share of the time limit that is used up, from 0 to 1. `target` is a cost at
    which the search may end a slice early.
    """

    instance: Instance
    objective: Objective
    problem: ProblemArrays
    seed: int
    threads: SearchThreads
    start: NDArray[np.int32] | None
    target: int
    proof: Proof
    spent: Callable[[], float]
    cycle_budget: int | None
    replan: Replan | None = None


class Search(ABC):
    """A search that is advanced a few steps at a time.

    On one thread and with a cycle budget, how it is sliced must not change it. Under a time limit
    it may steer by the clock, through `Task.spent`.
    """

    steps_per_cycle = 1
    sequences_built: int | None = None
    moves: int | None = None
    # Of the best order: its hard violations, and whether it breaks nothing hard that could be kept.
    hard = 0
    is_valid = True

    @abstractmethod
    def advance(self, steps: int) -> NDArray[np.int64]:
        """Take up to `steps` steps; return the best cost of each cycle that they ended."""

    @abstractmethod
    def best(self) -> tuple[int, NDArray[np.int32]]:
        """The best cost so far and its order, once a step has been taken."""

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    def best_sequence(self) -> list[int | str] | None:
        """The best order's cars, where the search tells the cars of a class apart."""
        return None

    def follow_ant(self, first: int, count: int) -> tuple[tuple[int, ...], tuple[AntStep, ...]]:
        """Where the algorithm `has_ants`: the next ant's order, and some of its steps."""
        raise NotImplementedError

    def last_ant(self) -> BuiltAnt:
        """Where the algorithm `has_ants`, once a step has been taken."""
        raise NotImplementedError

    def work_after_proof(self) -> bool:
        """Do a little of any work that follows a proof; return whether more is left."""
        return False


@dataclass(frozen=True)
class Algorithm:
    """A registry entry. Forms, flags, validation and help text derive from it."""

    name: str
    title: str
    summary: str
    parameters: type[Parameters]
    start: Callable[[Task, Any], Search]
    default_cycles: int | None = None
    has_ants: bool = False
    has_class_pheromone: bool = False
    has_pair_pheromone: bool = False
    raises_bound: bool = False
    honours_rules: bool = False  # Rules other than ratios, and a limit on moved cars.


def best_of_cycles(costs: list[NDArray[np.int64]], target: int) -> NDArray[np.int64]:
    """Each cycle's best cost over several threads, up to the first that reached the target."""
    if len(costs) == 1:
        return costs[0]
    best = np.full(max(map(len, costs)), np.iinfo(np.int64).max)
    for thread in costs:
        best[: len(thread)] = np.minimum(best[: len(thread)], thread)
    reached = np.flatnonzero(best <= target)
    return best[: reached[0] + 1] if len(reached) else best
