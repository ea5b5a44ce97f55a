"""Annealing for a production day: one objective after another, in the order of their rank.

While an objective is annealed, those above it may not get worse and those below it are ignored.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.classic_annealer import COLD, temperatures
from solver.algorithms.day_moves import day_menu, favour_what_gains
from solver.algorithms.pv import FROZEN, descent
from solver.algorithms.walkers import Walker, affordable_moves
from solver.instance import Criterion
from solver.kernels.annealing import anneal
from solver.kernels.walk import go_to
from solver.paint import least_colour_changes
from solver.search import Task

MOVES_PER_CYCLE = 16_000
MENU_CYCLES = 20
HOPE = 2
# A first pass takes this share of the budget, so that a run stopped early has a fair answer.
FIRST_PASS = 0.03
# Of the budget that is left: the most that an objective takes where others follow it, by rank.
SHARES = (0.5, 0.65)
# The first objective also ends after going this share of the budget without a gain.
PATIENCE = 0.1
# Where each cooling starts, by rank. The first objective's own is for where it is the only one.
HOT = (0.3, 0.42, 0.3)
COOL = 0.11
QUENCH_SHARE = 0.08


class DayAnnealer(Walker):
    """Until `focus` is called it takes the moves that do not worsen the whole score."""

    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        super().__init__(task, stream, start)
        self._regime = descent(task.line, day_menu(), burst=16)
        self._regime.heat["hope"] = HOPE
        self._moves = affordable_moves(task.line, MOVES_PER_CYCLE)
        self._cycles = 0
        self.improve(0, 0)

    def focus(self, frozen: Sequence[Criterion], order: NDArray[np.int32]) -> None:
        """Go to an order, hold some objectives where they are there, and ignore the others."""
        go_to(self.walk, order)
        heat = self._regime.heat
        heat["high"] = heat["low"] = heat["colour"] = heat["high_floor"] = heat["low_floor"] = 0
        for rank, goal in enumerate(reversed(frozen), 1):
            heat[goal] = FROZEN**rank
            if goal != "colour":
                heat[f"{goal}_floor"] = self.walk.now[goal]

    def warm(self, goal: Criterion, temperature: float) -> None:
        self._regime.heat[goal] = 1 / temperature

    def cycle(self, goal: int) -> int:
        return self.improve(1, goal)

    def improve(self, effort: float, goal: int) -> int:
        self._cycles += 1
        if self._cycles % MENU_CYCLES == 0:
            favour_what_gains(self._regime)
        return anneal(self.walk, self._regime, int(effort * self._moves), goal)


class Stages:
    """Decides which objective the annealers work on and how hot. Call it while they rest."""

    def __init__(self, task: Task, annealers: Sequence[DayAnnealer]) -> None:
        self._task = task
        self._annealers = annealers
        instance = task.instance
        self._options = {"high": instance.options_of("high"), "low": instance.options_of("low")}
        self._floors = {"colour": least_colour_changes(instance)}
        self._bound = -1
        ranking = instance.day.ranking if instance.day else ()
        self._goals = [
            goal for goal in ranking if self._options.get(goal, len(instance.colours) > 1)
        ]
        self._rank = -1
        self._horizon = FIRST_PASS
        self._began = self._ends = self._gained = 0.0
        self._value = 0
        self._reheats = temperatures(0)

    def steer(self, spent: float, cycles: int) -> None:
        """`spent` is the share of the budget used; `cycles` are about to be run."""
        if not self._goals:
            return
        self._refresh_floors()
        if self._rank < 0 or self._is_over(spent):
            self._move_on(spent)
        goal = self._goals[self._rank]
        if self._rank == 0 and len(self._goals) > 1:
            # It may end at any time, so it is cooled again and again.
            temperature = [next(self._reheats) for _ in range(cycles)][-1]
        else:
            done = (spent - self._began) / max(self._ends - self._began, 1e-9) / (1 - QUENCH_SHARE)
            hot = HOT[self._rank]
            temperature = hot * (COOL / hot) ** done if done < 1 else COLD
        for annealer in self._annealers:
            annealer.warm(goal, temperature)

    @property
    def _leader(self) -> DayAnnealer:
        return min(self._annealers, key=lambda annealer: annealer.best_cost)

    def _best(self, rank: int) -> int:
        return int(self._leader.walk.now[f"best_{self._goals[rank]}"])

    def _is_at_floor(self, rank: int) -> bool:
        return self._best(rank) <= self._floors[self._goals[rank]]

    def _refresh_floors(self) -> None:
        proof = self._task.proof
        if proof.lower_bound != self._bound:
            self._bound = proof.lower_bound
            self._floors |= {goal: proof.within(group) for goal, group in self._options.items()}

    def _is_over(self, spent: float) -> bool:
        if self._best(self._rank) < self._value:
            self._value, self._gained = self._best(self._rank), spent
        if self._is_at_floor(self._rank) or spent >= self._ends:
            return True
        has_stalled = spent - self._gained > max(PATIENCE, self._gained - self._began)
        return self._rank == 0 and len(self._goals) > 1 and has_stalled

    def _move_on(self, spent: float) -> None:
        """Go to the next objective that could still gain; after the last, start again."""
        count = len(self._goals)
        ranks = [(self._rank + step) % count for step in range(1, count + 1)]
        following = next((rank for rank in ranks if not self._is_at_floor(rank)), ranks[0])
        if following <= self._rank:
            self._horizon = 1
        self._rank = following
        share = SHARES[self._rank] if self._rank < count - 1 else 1
        self._began = self._gained = spent
        self._ends = spent + (self._horizon - spent) * share
        self._value = self._best(self._rank)
        order = self._leader.walk.best_order.copy()
        for annealer in self._annealers:
            annealer.focus(self._goals[: self._rank], order)
