"""Simulated annealing for a classic line of more than 5,000 cars.

Under the objective `windows`, a window costs 1 however overloaded it is, so the cars that are hard
to place gather in one crowded stretch. That stretch grows with the line and dissolves only at its
edge, which makes the search quadratic. Under `excess` crowding does not pay, and the same orders
cost 0. So a long line is annealed on excess for as long as that heads for 0.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.classic_annealer import ClassicAnnealer
from solver.kernels.local_search.fast_reversal import ScanPlan
from solver.kernels.local_search.state import set_order
from solver.search import Task

LONG_LINE = 5_000
# The excess heads for 0 while it falls by a tenth within every so many cycles.
PATIENCE_CYCLES = 20


class LongLineAnnealer(ClassicAnnealer):
    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        # The last violations are far apart, and so are the partners that mend them.
        plan = ScanPlan(reach=2_000, scans=16)
        super().__init__(task, stream, start, plan)
        self._proof = task.proof
        self._on_excess: ClassicAnnealer | None = None
        self._excess_to_reach, self._cycles_left = math.inf, PATIENCE_CYCLES
        if task.objective == "windows":
            problem = task.problem._replace(max_window_cost=task.problem.longest_window)
            excess = replace(task, objective="excess", problem=problem)
            self._on_excess = ClassicAnnealer(excess, stream, start, plan)

    def cycle(self, target: int) -> int:
        if self._on_excess and (self._proof.lower_bound or not self._cycles_left):
            self._on_excess = None
            set_order(self.state, self.state.best_order)
        if not self._on_excess:
            return super().cycle(target)
        self._on_excess.cycle(0)
        self._cycles_left -= 1
        if (excess := self._on_excess.best_cost) <= self._excess_to_reach:
            self._excess_to_reach, self._cycles_left = 0.9 * excess, PATIENCE_CYCLES
        set_order(self.state, self._on_excess.state.best_order)
        self.state.totals.moves = self._on_excess.state.totals.moves
        return int(self.state.totals.cost)
