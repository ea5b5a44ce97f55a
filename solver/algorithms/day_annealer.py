"""Annealing for a production day: one criterion after another, in the order of their rank.

While a criterion is annealed, those above it may not get worse and those below it are ignored.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.classic_annealer import COLD, temperatures
from solver.algorithms.day_moves import adapt_move_weights, day_move_weights
from solver.algorithms.local_search import LocalSearch, moves_per_cycle
from solver.instance import Criterion
from solver.kernels.compiling import Kernel
from solver.kernels.local_search.annealing import FROZEN, anneal, descent_config
from solver.kernels.local_search.state import set_order
from solver.paint import least_colour_changes
from solver.search import Task

MOVES_PER_CYCLE = 16_000
ADAPTING_CYCLES = 20
MAX_GAIN = 2
# A first pass takes this share of the budget, so that a run stopped early has a fair answer.
FIRST_PASS = 0.03
# Of the budget that is left: the most that a criterion takes where others follow it, by rank.
SHARES = (0.5, 0.65)
# The first criterion also ends after going this share of the budget without a gain.
PATIENCE = 0.1
# Where each cooling starts, by rank. The first criterion's own is for where it is the only one.
HOT = (0.3, 0.42, 0.3)
COOL = 0.11
QUENCH_SHARE = 0.08


class DayAnnealer(LocalSearch):
    """Until `hold` is called it takes the moves that do not worsen the whole score."""

    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        super().__init__(task, stream, start)
        self._config = descent_config(task.problem, day_move_weights(), moves_per_draw=16)
        self._config.limits.max_gain = MAX_GAIN
        self._moves = moves_per_cycle(task.problem, MOVES_PER_CYCLE)
        self._cycles = 1

    @staticmethod
    def kernels(task: Task) -> list[Kernel]:
        return [anneal, set_order]

    def hold(self, frozen: Sequence[Criterion], order: NDArray[np.int32]) -> None:
        """Go to an order, hold some criteria where they are there, and ignore the others."""
        set_order(self.state, order)
        inverse_temperature, limits = self._config.inverse_temperature, self._config.limits
        inverse_temperature.high = inverse_temperature.low = inverse_temperature.colour = 0
        limits.high_floor = limits.low_floor = 0
        for rank, criterion in enumerate(reversed(frozen), 1):
            inverse_temperature[criterion] = FROZEN**rank
            if criterion != "colour":
                limits[f"{criterion}_floor"] = self.state.totals[criterion]

    def set_temperature(self, criterion: Criterion, temperature: float) -> None:
        self._config.inverse_temperature[criterion] = 1 / temperature

    def cycle(self, target: int) -> int:
        return self.improve(1, target)

    def improve(self, effort: float, target: int) -> int:
        self._cycles += 1
        if self._cycles % ADAPTING_CYCLES == 0:
            adapt_move_weights(self._config)
        return anneal(self.state, self._config, int(effort * self._moves), target)


class Stages:
    """Decides which criterion the annealers work on and how hot. Call it between slices."""

    def __init__(self, task: Task, annealers: Sequence[DayAnnealer]) -> None:
        self._task = task
        self._annealers = annealers
        instance = task.instance
        self._options = {"high": instance.options_of("high"), "low": instance.options_of("low")}
        self._floors = {"colour": least_colour_changes(instance)}
        self._bound = -1
        ranking = instance.day.ranking if instance.day else ()
        self._criteria = [
            criterion
            for criterion in ranking
            if self._options.get(criterion, len(instance.colours) > 1)
        ]
        self._rank = -1
        self._horizon = FIRST_PASS
        self._began = self._ends = self._gained = 0.0
        self._value = 0
        self._reheats = temperatures(0)

    def update(self, spent: float, cycles: int) -> None:
        """`spent` is the share of the budget used; `cycles` are about to be run."""
        if not self._criteria:
            return
        self._refresh_floors()
        if self._rank < 0 or self._is_over(spent):
            self._move_on(spent)
        criterion = self._criteria[self._rank]
        if self._rank == 0 and len(self._criteria) > 1:
            # It may end at any time, so it is cooled again and again.
            temperature = [next(self._reheats) for _ in range(cycles)][-1]
        else:
            done = (spent - self._began) / max(self._ends - self._began, 1e-9) / (1 - QUENCH_SHARE)
            hot = HOT[self._rank]
            temperature = hot * (COOL / hot) ** done if done < 1 else COLD
        for annealer in self._annealers:
            annealer.set_temperature(criterion, temperature)

    @property
    def _best_annealer(self) -> DayAnnealer:
        return min(self._annealers, key=lambda annealer: annealer.best_cost)

    def _best(self, rank: int) -> int:
        return int(self._best_annealer.state.totals[f"best_{self._criteria[rank]}"])

    def _is_at_floor(self, rank: int) -> bool:
        return self._best(rank) <= self._floors[self._criteria[rank]]

    def _refresh_floors(self) -> None:
        proof = self._task.proof
        if proof.lower_bound != self._bound:
            self._bound = proof.lower_bound
            self._floors |= {
                criterion: proof.within(group) for criterion, group in self._options.items()
            }

    def _is_over(self, spent: float) -> bool:
        if self._best(self._rank) < self._value:
            self._value, self._gained = self._best(self._rank), spent
        if self._is_at_floor(self._rank) or spent >= self._ends:
            return True
        has_stalled = spent - self._gained > max(PATIENCE, self._gained - self._began)
        return self._rank == 0 and len(self._criteria) > 1 and has_stalled

    def _move_on(self, spent: float) -> None:
        """Go to the next criterion that could still gain; after the last, start again."""
        count = len(self._criteria)
        ranks = [(self._rank + step) % count for step in range(1, count + 1)]
        following = next((rank for rank in ranks if not self._is_at_floor(rank)), ranks[0])
        if following <= self._rank:
            self._horizon = 1
        self._rank = following
        share = SHARES[self._rank] if self._rank < count - 1 else 1
        self._began = self._gained = spent
        self._ends = spent + (self._horizon - spent) * share
        self._value = self._best(self._rank)
        order = self._best_annealer.state.best_order.copy()
        for annealer in self._annealers:
            annealer.hold(self._criteria[: self._rank], order)
