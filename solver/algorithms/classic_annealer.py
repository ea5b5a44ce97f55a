"""Simulated annealing for the classic problem: a descent, then ever longer coolings."""

from collections.abc import Iterator
from itertools import cycle as repeating

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.local_search import LocalSearch, moves_per_cycle
from solver.kernels.compiling import Kernel
from solver.kernels.local_search.annealing import anneal, annealing_config
from solver.kernels.local_search.cut_codes import cut_codes_of
from solver.kernels.local_search.fast_reversal import ScanPlan, anneal_by_reversals, reversal_tables
from solver.kernels.local_search.proposals import REVERSE, SHIFT, SWAP, MoveType
from solver.kernels.local_search.state import set_order
from solver.search import Task

COLD = 0.075
START_TEMPERATURES = (0.13, 0.18, 0.13, 0.28)
FIRST_COOLING = 40
COOLING_GROWTH = 1.25
# A cut offers many partners at once, so single moves must be colder to climb as often.
SINGLE_MOVE_FACTOR = 0.75


def temperatures(stream: int) -> Iterator[float]:
    """A temperature for each cycle. Threads differ in where they start."""
    length = float(FIRST_COOLING)
    yield from [COLD] * FIRST_COOLING
    for hottest in repeating(np.roll(START_TEMPERATURES, -stream).tolist()):
        yield from np.geomspace(hottest, COLD, int(length)).tolist()
        length = min(length * COOLING_GROWTH, 100_000)


class ClassicAnnealer(LocalSearch):
    """Where windows are short, most of its moves are the reversals of `fast_reversal`."""

    def __init__(
        self, task: Task, stream: int, start: NDArray[np.int32], plan: ScanPlan | None = None
    ) -> None:
        super().__init__(task, stream, start)
        problem, window = task.problem, task.problem.longest_window
        cut_codes = cut_codes_of(problem, task.instance.needs)
        self._tables = reversal_tables(cut_codes, problem.cars) if cut_codes else None
        if self._tables and plan is not None:
            self._tables = self._tables._replace(plan=plan)
        move_weights = {
            MoveType(SWAP, problem.cars): 3,
            MoveType(SWAP, problem.cars, at_violation=1): 3,
            MoveType(SWAP, 2 * window): 2,
            MoveType(REVERSE, window + 1): 2,
        }
        if cut_codes:
            self._cuts = max(2_000 // cut_codes.words, problem.cars // 4)
            self._moves = self._cuts * cut_codes.words
        else:
            reach = max(500, 2 * window)
            move_weights[MoveType(REVERSE, reach)] = move_weights[
                MoveType(REVERSE, reach, at_violation=1)
            ] = 8
            move_weights[MoveType(SHIFT, 2 * window, block=2)] = 1
            self._moves = moves_per_cycle(problem, 16_000)
        self._config = annealing_config(move_weights, moves_per_draw=16)
        self._temperatures = temperatures(stream)

    @staticmethod
    def kernels(task: Task) -> list[Kernel]:
        has_cut_codes = cut_codes_of(task.problem, task.instance.needs)
        return [anneal, *([anneal_by_reversals] if has_cut_codes else []), set_order]

    def cycle(self, target: int) -> int:
        return self.improve(1, target, next(self._temperatures))

    def improve(self, effort: float, target: int, temperature: float = COLD) -> int:
        """Anneal for `effort` cycles' worth of moves; return the lowest cost met."""
        lowest = int(self.state.totals.cost)
        if self._tables:
            lowest = anneal_by_reversals(
                self._tables, self.state, int(effort * self._cuts), temperature, target
            )
            set_order(self.state, self.state.scratch)
        self._config.inverse_temperature.high = 1 / (temperature * SINGLE_MOVE_FACTOR)
        return min(lowest, anneal(self.state, self._config, int(effort * self._moves), target))
