"""One thread's annealing under a plant's rules, or under a limit on moved cars."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.local_search import LocalSearch
from solver.algorithms.rule_moves import adapt_draws, rule_move_types
from solver.kernels.rules.annealing import AnnealingConfig, Weights, anneal
from solver.kernels.rules.constraints import COLOUR, HARD, MOVED, OVERRUN
from solver.kernels.rules.state import RuleState, new_state, set_order
from solver.kernels.rules.violating_cars import new_sample
from solver.paint import least_overrun
from solver.search import Task

WORK_PER_CYCLE = 100_000
ADAPTING_CYCLES = 10
# A criterion that is held weighs this many times as much as the one ranked next below it.
HELD = 1e3
# A hard constraint's penalty rises while it is broken, and sinks while it is kept.
LEAST_PENALTY, MOST_PENALTY = 2.0, 40.0
PENALTY_RISE, PENALTY_FALL = 1.05, 0.995
# In a re-plan: what a moved car and a criterion of lower rank weigh, against the one in hand.
MOVED_WEIGHT, LOWER_WEIGHT = 0.15, 0.05
_INVALID = 2**80


class RuleAnnealer(LocalSearch):
    # It has what `ParallelLocalSearch` reads of a state: `order`, `best_order`, `totals.moves`.
    state: RuleState  # type: ignore[assignment]

    def __init__(
        self, task: Task, stream: int, start: NDArray[np.int32], ranks: NDArray[np.int32]
    ) -> None:
        self.state = new_state(task.instance, task.objective, task.problem, task.seed, stream)
        self._is_replan = task.replan is not None
        if task.replan:
            self.state.totals.max_moved = task.replan.max_moved
        self._least_overrun = least_overrun(task.instance, task.problem.kept)
        move_types = rule_move_types(task)
        draws = np.zeros(16 * len(move_types), np.int64)
        self._config = AnnealingConfig(move_types, draws, Weights(held=HELD / 2), new_sample())
        adapt_draws(self._config)
        self._shares = np.zeros(OVERRUN + 1)
        self._held = np.zeros(OVERRUN + 1)
        self._penalised = np.zeros(OVERRUN + 1, np.bool_)
        self.temperature = 1.0
        self.least_penalty = LEAST_PENALTY
        self._cycles = 0
        set_order(self.state, start, ranks)
        anneal(self.state, self._config, 0, 0)

    @property
    def is_valid(self) -> bool:
        best = self.state.best
        return bool(best[HARD] == 0 and best[OVERRUN] <= self._least_overrun)

    @property
    def best_cost(self) -> int:
        """Above any target for as long as the best order breaks something hard."""
        best = self.state.best
        faults = (max(int(best[OVERRUN]) - self._least_overrun, 0) << 40) + int(best[HARD])
        return int(self.state.totals.best_cost) + _INVALID * faults

    def standing(self) -> tuple[int, int]:
        """The lower, the better its best order."""
        return self.best_cost, int(self.state.best[MOVED])

    def focus(self, criteria: Sequence[int], rank: int, source: "RuleAnnealer") -> None:
        """Go to a thread's best order, to anneal one criterion while those above it are held.

        If those are all at 0, they are only penalised: the search may then pass through sequences
        that break them, since it cannot trade one for another.
        """
        set_order(self.state, source.state.best_order.copy(), source.state.best_ranks.copy())
        above = list(criteria[:rank])
        self.state.constraints["penalty"] = MOST_PENALTY
        self._shares[:] = self._held[:] = self._penalised[:] = 0
        if self._is_replan:
            for step, criterion in enumerate(criteria[rank + 1 : -1], 1):
                self._shares[criterion] = LOWER_WEIGHT**step
            self._shares[MOVED] = MOVED_WEIGHT
        self._shares[criteria[rank]] = 1
        if self._is_replan or COLOUR in above or self.state.now[above].any():
            self._held[above] = HELD ** np.arange(rank, 0, -1.0)
        else:
            self._penalised[above] = True

    def penalise_hard(self, adapts: bool) -> None:
        """While the hard rules are annealed: whether each has its own penalty, or all weigh 1."""
        self._penalised[HARD] = adapts
        self.state.constraints["penalty"] = 1

    def cycle(self, target: int) -> int:
        constraints, weights = self.state.constraints, self._config.weights
        self._cycles += 1
        is_broken = constraints["violations"] > 0
        penalties = constraints["penalty"] * np.where(is_broken, PENALTY_RISE, PENALTY_FALL)
        constraints["penalty"] = penalties.clip(self.least_penalty, MOST_PENALTY)
        by_criterion = self._held + self._shares / self.temperature
        priorities = constraints["priority"]
        constraints["weight"] = np.where(
            self._penalised[priorities],
            constraints["penalty"] / self.temperature,
            by_criterion[priorities],
        )
        weights.colour, weights.moved = by_criterion[COLOUR], by_criterion[MOVED]
        self._sort_constraints(is_broken)
        if self._cycles % ADAPTING_CYCLES == 0:
            adapt_draws(self._config)
        if self.state.best[OVERRUN] > self._least_overrun:
            target = -1
        lowest = anneal(self.state, self._config, WORK_PER_CYCLE, target)
        totals = self.state.totals
        return int(min(lowest, max(totals.cost, totals.best_cost)))

    def _sort_constraints(self, is_broken: NDArray[np.bool_]) -> None:
        """A move is refused soonest if what could gain comes first, then what refuses most."""
        constraints = self.state.constraints
        weights = constraints["weight"]
        tier = np.where(weights >= HELD, -weights, weights == 0)
        constraints[:] = constraints[np.lexsort((-constraints["refusals"], ~is_broken, tier))]
        constraints["refusals"] -= constraints["refusals"] // 8
