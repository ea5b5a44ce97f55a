"""The search shared by the local searches: one independent walker on each thread."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.kernels.line import Line
from solver.kernels.loads import WIDTH
from solver.kernels.walk import go_to, walk_of
from solver.result import Snapshot
from solver.search import Search, Task, best_of_cycles


def affordable_moves(line: Line, moves: int) -> int:
    """Scale a number of moves down where each is dear, so that a cycle stays short."""
    effort = int(np.sum(line.window // WIDTH + 1)) + line.cars * len(line.window) // 2_000
    return max(moves * 30 // max(effort, 30), 16)


class Walker(ABC):
    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        self.walk = walk_of(task.line, task.instance.needs, task.seed, stream)
        go_to(self.walk, start)

    @property
    def best_cost(self) -> int:
        return int(self.walk.now["best_cost"])

    @abstractmethod
    def cycle(self, goal: int) -> int:
        """Walk for about a millisecond, or to the goal; return the lowest cost met."""


class Walkers(Search):
    """A step is one cycle of every walker."""

    def __init__(self, task: Task, walkers: Sequence[Walker]) -> None:
        self.task = task
        self.walkers = walkers
        self.moves = 0

    @property
    def goal(self) -> int:
        return max(self.task.goal, self.task.proof.lower_bound)

    @property
    def leader(self) -> Walker:
        return min(self.walkers, key=lambda walker: walker.best_cost)

    def advance(self, steps: int) -> NDArray[np.int64]:
        costs = self._run_slice(steps)
        self.moves = sum(int(walker.walk.now["moves"]) for walker in self.walkers)
        return best_of_cycles(costs, self.goal)

    def best(self) -> tuple[int, NDArray[np.int32]]:
        leader = self.leader
        return leader.best_cost, leader.walk.best_order

    def snapshot(self) -> Snapshot:
        return Snapshot(self.walkers[0].walk.order.copy(), self.best()[1].copy())

    def _run_slice(self, cycles: int) -> list[NDArray[np.int64]]:
        return self.task.crew.run([partial(self._walk, walker, cycles) for walker in self.walkers])

    def _walk(self, walker: Walker, cycles: int) -> NDArray[np.int64]:
        costs = []
        for _ in range(cycles):
            self._before_cycle()
            costs.append(walker.cycle(self.goal))
            if self.leader.best_cost <= self.goal:
                break
        return np.array(costs, np.int64)

    def _before_cycle(self) -> None:
        """A place for work that takes turns with the walk."""
