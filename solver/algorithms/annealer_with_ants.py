"""An annealer that also sends out ants, when a perfect sequence may be near.

Annealing can settle a violation or two away from a sequence that is built quite differently.
Ants start afresh with the critical cars, and reach it sooner. Elsewhere they are a waste of time.
"""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.classic_annealer import ClassicAnnealer
from solver.algorithms.hybrid import ImprovingColony, hybrid_kernels
from solver.algorithms.parameters import HybridParameters
from solver.kernels.compiling import compile_kernels
from solver.kernels.local_search.state import set_order
from solver.search import Task

NEAR = 4
WAITING_CYCLES = 80
# An ant and its local search take about two cycles, so this gives them half of the time.
CYCLES_PER_ANT = 3


class AnnealerWithAnts(ClassicAnnealer):
    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        super().__init__(task, stream, start)
        self._task = task
        self._stream = stream
        self._cycles = 0
        self._colony: ImprovingColony | None = None

    def cycle(self, target: int) -> int:
        self._cycles += 1
        is_due = self._cycles > WAITING_CYCLES and self._cycles % CYCLES_PER_ANT == 0
        if not is_due or self.best_cost > NEAR or self._task.proof.lower_bound:
            return super().cycle(target)
        if self._colony is None:
            # Most runs never get here, so the ants' kernels are compiled only now.
            compile_kernels(*hybrid_kernels(self._task))
            self._colony = ImprovingColony(self._task, HybridParameters(), self._stream)
        self._colony.advance(1)
        colony = self._colony.state
        if colony.counters.best_cost < self.best_cost:
            set_order(self.state, colony.best_order)
        return self.improve(0, target)
