"""The search shared by the local searches: one independent search on each thread."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.kernels.local_search.state import new_state, set_order
from solver.kernels.local_search.window_loads import WIDTH
from solver.kernels.problem import ProblemArrays
from solver.result import Snapshot
from solver.search import Search, Task, best_of_cycles


def moves_per_cycle(problem: ProblemArrays, moves: int) -> int:
    """Scale a number of moves down where each takes long, so that a cycle stays short."""
    effort = int(np.sum(problem.window // WIDTH + 1)) + problem.cars * len(problem.window) // 2_000
    return max(moves * 30 // max(effort, 30), 16)


class LocalSearch(ABC):
    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        self.state = new_state(task.problem, task.instance.needs, task.seed, stream)
        set_order(self.state, start)

    @property
    def best_cost(self) -> int:
        return int(self.state.totals.best_cost)

    @abstractmethod
    def cycle(self, target: int) -> int:
        """Search for about a millisecond, or to the target; return the lowest cost met."""


class ParallelLocalSearch(Search):
    """A step is one cycle of every thread's search."""

    def __init__(self, task: Task, searches: Sequence[LocalSearch]) -> None:
        self.task = task
        self.searches = searches
        self.moves = 0

    @property
    def target(self) -> int:
        return max(self.task.target, self.task.proof.lower_bound)

    @property
    def best_search(self) -> LocalSearch:
        return min(self.searches, key=lambda search: search.best_cost)

    def advance(self, steps: int) -> NDArray[np.int64]:
        costs = self._run_slice(steps)
        self.moves = sum(int(search.state.totals.moves) for search in self.searches)
        return best_of_cycles(costs, self.target)

    def best(self) -> tuple[int, NDArray[np.int32]]:
        best_search = self.best_search
        return best_search.best_cost, best_search.state.best_order

    def snapshot(self) -> Snapshot:
        return Snapshot(self.searches[0].state.order.copy(), self.best()[1].copy())

    def _run_slice(self, cycles: int) -> list[NDArray[np.int64]]:
        return self.task.threads.run(
            [partial(self._run_cycles, search, cycles) for search in self.searches]
        )

    def _run_cycles(self, search: LocalSearch, cycles: int) -> NDArray[np.int64]:
        costs = []
        for _ in range(cycles):
            self._before_cycle()
            costs.append(search.cycle(self.target))
            if self.best_search.best_cost <= self.target:
                break
        return np.array(costs, np.int64)

    def _before_cycle(self) -> None:
        """A place for work that takes turns with the search."""
