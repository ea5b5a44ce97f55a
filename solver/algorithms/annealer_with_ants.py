"""An annealer that also sends out ants, when a perfect sequence may be near.

Annealing can settle a violation or two away from a sequence that is built quite differently.
Ants start afresh with the critical cars, and reach it sooner. Elsewhere they are a waste of time.
"""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.classic_annealer import ClassicAnnealer
from solver.algorithms.hybrid import HybridParameters, ImprovingColony
from solver.kernels.local_search.state import set_order
from solver.search import Task

NEAR = 4
WAITING_CYCLES = 80
# An ant and its local search take about two cycles, so this gives them half of the time.
CYCLES_PER_ANT = 3


class AnnealerWithAnts(ClassicAnnealer):
    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        super().__init__(task, stream, start)
        self._proof = task.proof
        self._cycles = 0
        self._colony = ImprovingColony(task, HybridParameters(), stream)
        self._colony.compile()

    def cycle(self, target: int) -> int:
        self._cycles += 1
        is_due = self._cycles > WAITING_CYCLES and self._cycles % CYCLES_PER_ANT == 0
        if not is_due or self.best_cost > NEAR or self._proof.lower_bound:
            return super().cycle(target)
        self._colony.advance(1)
        state = self._colony.state
        if state.counters.best_cost < self.best_cost:
            set_order(self.state, state.best_order)
        return self.improve(0, target)
