"""`auto` for an instance with a plant's own rules, and for a re-plan."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.auto import Auto, DayAuto
from solver.algorithms.rule_annealer import RuleAnnealer
from solver.algorithms.rule_stages import RuleStages
from solver.algorithms.starts import given_or_random_start
from solver.kernels.rules.constraints import HARD, MOVED
from solver.search import Task

# After a proof, moved cars go back until this many cycles in a row have returned none.
RESTORING_CYCLES = 20


class AutoWithRules(Auto):
    eager_cycles, later_share = DayAuto.eager_cycles, DayAuto.later_share

    def __init__(self, task: Task) -> None:
        replan, streams = task.replan, range(task.threads.size)
        ranks = replan.ranks if replan else np.zeros(task.problem.cars, np.int32)
        starts = [replan.order if replan else given_or_random_start(task, s) for s in streams]
        self._annealers = [RuleAnnealer(task, *each, ranks) for each in enumerate(starts)]
        super().__init__(task, self._annealers)
        self._stages = RuleStages(task, self._annealers)
        self._idle_cycles = 0
        self._note_best()

    @property
    def best_search(self) -> RuleAnnealer:
        return min(self._annealers, key=RuleAnnealer.standing)

    def advance(self, steps: int) -> NDArray[np.int64]:
        costs = super().advance(steps)
        self._note_best()
        return costs

    def best(self) -> tuple[int, NDArray[np.int32]]:
        state = self.best_search.state
        return int(state.totals.best_cost), state.best_order

    def best_sequence(self) -> list[int | str] | None:
        state, replan = self.best_search.state, self.task.replan
        return replan.sequence_of(state.best_order, state.best_ranks) if replan else None

    def work_after_proof(self) -> bool:
        moved = self.best_search.state.best[MOVED]
        if not moved or self._idle_cycles >= RESTORING_CYCLES:
            return super().work_after_proof()
        self._stages.restore_moved_cars()
        self._annealers[0].cycle(-1)
        self._idle_cycles = (
            0 if self.best_search.state.best[MOVED] < moved else self._idle_cycles + 1
        )
        return True

    def _note_best(self) -> None:
        self.hard = int(self.best_search.state.best[HARD])
        self.is_valid = self.best_search.is_valid

    def _plan_cycles(self, cycles: int) -> None:
        self._stages.update(self._spent(), cycles)
        super()._plan_cycles(cycles)
