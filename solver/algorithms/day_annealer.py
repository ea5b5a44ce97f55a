"""Annealing for a production day: one objective after another, in the order of their rank."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pv import descent
from solver.algorithms.walkers import Walker, affordable_moves
from solver.kernels.annealing import anneal
from solver.kernels.proposals import (
    BATCH_EDGES,
    ONE_BATCH_EDGE,
    REFLECT,
    SAME_COLOUR,
    SHIFT,
    SWAP,
    Kind,
)
from solver.search import Task


def menu(line):
    n = line.cars
    return {
        Kind(SWAP, n): 2,
        Kind(SWAP, 12): 2,
        Kind(SWAP, n, likeness=SAME_COLOUR): 3,
        Kind(REFLECT, n): 2,
        Kind(REFLECT, 12): 2,
        Kind(REFLECT, n, likeness=SAME_COLOUR): 3,
        Kind(REFLECT, n, cuts=BATCH_EDGES): 1,
        Kind(SHIFT, n, likeness=SAME_COLOUR, cuts=ONE_BATCH_EDGE): 1,
    }


class Stages:
    def __init__(self, task):
        pass


class DayDescent(Walker):
    def __init__(self, task: Task, stream: int, start: NDArray[np.int32], stages=None) -> None:
        super().__init__(task, stream, start)
        self._regime = descent(task.line, menu(task.line), burst=16)
        self._moves = affordable_moves(task.line, 16_000)
        self.run(0, 0, 0)

    def cycle(self, goal: int) -> int:
        return self.run(0, 1, goal)

    def run(self, temperature: float, effort: float, goal: int) -> int:
        return anneal(self.walk, self._regime, int(effort * self._moves), goal)


DayAnnealer = DayDescent
