"""The default: annealing on every thread, taking turns with the search for a lower bound."""

import threading
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.annealer_with_ants import AnnealerWithAnts
from solver.algorithms.day_annealer import DayAnnealer, Stages
from solver.algorithms.local_search import LocalSearch, ParallelLocalSearch
from solver.algorithms.long_line_annealer import LONG_LINE, LongLineAnnealer
from solver.algorithms.starts import given_or_random_start
from solver.bounds.prover import PROVER_KERNELS, Prover
from solver.bounds.relaxation import Job
from solver.kernels.compiling import compile_kernels
from solver.parameters import Parameters
from solver.search import Task

# The bound waits until the annealing stalls, so that it never holds up an easy instance.
STALLED_CYCLES = 15
PATIENCE_CYCLES = 500
ARCS_PER_CYCLE = 1_500_000
ARCS_PER_SLICE = 5_000_000


class Auto(ParallelLocalSearch):
    # The bound has a thread's worth of effort for this many cycles, and this share afterwards.
    eager_cycles, later_share = 2_000, 1 / 3

    def __init__(self, task: Task, searches: Sequence[LocalSearch]) -> None:
        super().__init__(task, searches)
        task.proof.count_options()
        self._incumbent = self.best()[1].copy()
        self._prover = Prover(task.instance, task.objective, task.proof, lambda: self._incumbent)
        self._proving: Job[None] | None = self._prover.raise_bound()
        self._narrowing = self._prover.narrow_conflict()
        self._cycles = self._improved_at = 0
        self._best_cost = self.best_search.best_cost
        self._cycles_owed = 0.0

    def work_after_proof(self) -> bool:
        """After the proof, narrow down which options are to blame."""
        self._incumbent = self.best()[1]
        work = 0
        for arcs in self._narrowing:
            work += arcs
            if work >= ARCS_PER_SLICE:
                return True
        return False

    def _run_slice(self, cycles: int) -> list[NDArray[np.int64]]:
        if len(self.searches) == 1:
            return super()._run_slice(cycles)
        self._plan_cycles(cycles)
        if self._cycles_owed <= 0 or self._proving is None:
            return super()._run_slice(cycles)
        self._cycles_owed -= cycles
        done = threading.Event()
        jobs = [partial(self._run_cycles, search, cycles) for search in self.searches[1:-1]]
        first = partial(self._search_then_signal, cycles, done)
        return self.task.threads.run([first, *jobs, partial(self._prove_until, done)])

    def _before_cycle(self) -> None:
        """On one thread the bound's turn is counted in work, not time, so that runs repeat."""
        if len(self.searches) == 1:
            self._plan_cycles(1)
            while self._cycles_owed > 0 and self._proving is not None:
                self._cycles_owed -= self._prove() / ARCS_PER_CYCLE

    def _plan_cycles(self, cycles: int) -> None:
        """Called before some cycles, while no thread is searching."""
        self._cycles += cycles
        if self.best_search.best_cost < self._best_cost:
            self._best_cost, self._improved_at = self.best_search.best_cost, self._cycles
            # A copy, since the annealers go on changing theirs while the prover reads it.
            self._incumbent = self.best()[1].copy()
        if self._cycles - self._improved_at >= STALLED_CYCLES or self._cycles >= PATIENCE_CYCLES:
            self._cycles_owed += cycles * (
                1 if self._cycles < self.eager_cycles else self.later_share
            )

    def _spent(self) -> float:
        """The share of the budget that is used up."""
        spent = self.task.spent()
        if self.task.cycle_budget:
            # Cycles set the pace, so that runs repeat, unless time runs out well ahead of them.
            spent = max(self._cycles / self.task.cycle_budget, (spent - 0.1) / 0.9)
        return spent

    def _search_then_signal(self, cycles: int, done: threading.Event) -> NDArray[np.int64]:
        try:
            return self._run_cycles(self.searches[0], cycles)
        finally:
            done.set()

    def _prove_until(self, done: threading.Event) -> NDArray[np.int64]:
        while self._prove() and not done.is_set():
            pass
        return np.empty(0, np.int64)

    def _prove(self) -> int:
        """Do a little work on the bound and return how much; 0 once there is no more to do."""
        work = next(self._proving, 0) if self._proving else 0
        if not work:
            self._proving = None
        return work


class DayAuto(Auto):
    # A day's criteria pull against each other, so its bounds rarely close the gap.
    eager_cycles, later_share = 200, 0.05

    def __init__(self, task: Task, annealers: Sequence[DayAnnealer]) -> None:
        super().__init__(task, annealers)
        self._stages = Stages(task, annealers)

    def _plan_cycles(self, cycles: int) -> None:
        self._stages.update(self._spent(), cycles)
        super()._plan_cycles(cycles)


def start(task: Task, parameters: Parameters) -> Auto:
    if task.replan or task.instance.side_constraints:
        # Imported here, since it builds on this module and most runs do without its kernels.
        from solver.algorithms.auto_with_rules import AutoWithRules
        from solver.kernels.rules import annealing, state

        compile_kernels(annealing.anneal, state.set_order, *PROVER_KERNELS)
        return AutoWithRules(task)
    starts = [given_or_random_start(task, stream) for stream in range(task.threads.size)]
    if task.problem.is_day:
        compile_kernels(*DayAnnealer.kernels(task), *PROVER_KERNELS)
        return DayAuto(task, [DayAnnealer(task, *each) for each in enumerate(starts)])
    annealer = LongLineAnnealer if task.problem.cars > LONG_LINE else AnnealerWithAnts
    compile_kernels(*annealer.kernels(task), *PROVER_KERNELS)
    return Auto(task, [annealer(task, *each) for each in enumerate(starts)])
