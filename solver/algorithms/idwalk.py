"""IDWalk (Neveu, Trombettoni and Glover), as in the paper's section 8."""

import sys
from collections.abc import Generator, Iterator

from solver.algorithms.local_search import LocalSearch, ParallelLocalSearch, moves_per_cycle
from solver.algorithms.parameters import (
    MOST_NEIGHBOURS,
    IdWalkParameters,
)
from solver.algorithms.starts import given_or_random_start
from solver.kernels.compiling import compile_kernels
from solver.kernels.local_search.idwalk import conflicts_of, intensify, review_all
from solver.kernels.local_search.state import set_order
from solver.kernels.records import NO_COST
from solver.search import Task

SWAPS_PER_CYCLE = 10_000
TRIAL_STEPS = 20_000
FIRST_NEIGHBOURS = 50
TRIAL_FACTORS = (1, 2, 0.5, 4)


class IdWalk(LocalSearch):
    def __init__(self, task: Task, parameters: IdWalkParameters, stream: int) -> None:
        super().__init__(task, stream, given_or_random_start(task, stream))
        self._conflicts = conflicts_of(self.state)
        self._effort = moves_per_cycle(task.problem, SWAPS_PER_CYCLE)
        self._target = 0
        fixed = parameters.neighbours
        self._cycles = self._steps(fixed, sys.maxsize) if fixed else self._self_tuning_walk()

    def cycle(self, target: int) -> int:
        self._target = target
        return next(self._cycles)

    def _self_tuning_walk(self) -> Iterator[int]:
        """Short walks choose Max; a long walk uses it; and again, with a walk four times longer."""
        neighbours, length = FIRST_NEIGHBOURS, 10 * TRIAL_STEPS
        while True:
            origin, outcomes = self.state.order.copy(), {}
            for factor in TRIAL_FACTORS:
                trial = min(max(int(neighbours * factor), 1), MOST_NEIGHBOURS)
                set_order(self.state, origin)
                outcomes[trial] = yield from self._steps(trial, TRIAL_STEPS)
            neighbours = min(outcomes, key=outcomes.__getitem__)
            yield from self._steps(neighbours, length)
            length *= 4

    def _steps(self, neighbours: int, steps: int) -> Generator[int, None, tuple[int, float]]:
        """Yield each cycle's lowest cost; return the walk's lowest and its summed cost."""
        counters = self._conflicts.counters
        counters.steps = counters.summed_cost = 0
        review_all(self.state, self._conflicts)
        lowest = NO_COST
        while counters.steps < steps:
            cost = intensify(
                self.state, self._conflicts, neighbours, steps, self._effort, self._target
            )
            lowest = min(lowest, cost)
            yield cost
        return lowest, float(counters.summed_cost)


def start(task: Task, parameters: IdWalkParameters) -> ParallelLocalSearch:
    compile_kernels(intensify, set_order, review_all)
    return ParallelLocalSearch(
        task, [IdWalk(task, parameters, stream) for stream in range(task.threads.size)]
    )
