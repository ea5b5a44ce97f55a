"""Annealing for the classic problem: a quench, then ever longer coolings from several heats."""

from collections.abc import Iterator
from itertools import cycle as repeating

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.walkers import Walker, affordable_moves
from solver.kernels.annealing import anneal, regime_of
from solver.kernels.mirror import mirror_of, reflect
from solver.kernels.proposals import REFLECT, SHIFT, SWAP, Kind
from solver.kernels.seams import seams_of
from solver.kernels.walk import go_to
from solver.search import Task

COLD = 0.075
PEAKS = (0.13, 0.18, 0.13, 0.28)
FIRST_COOLING = 40
COOLING_GROWTH = 1.25
# A cut offers many partners at once, so single moves must be colder to climb as often.
SINGLE_MOVE_CHILL = 0.75


def temperatures(stream: int) -> Iterator[float]:
    """A temperature for each cycle. Threads differ in which heat they try first."""
    length = float(FIRST_COOLING)
    yield from [COLD] * FIRST_COOLING
    for peak in repeating(np.roll(PEAKS, -stream).tolist()):
        yield from np.geomspace(peak, COLD, int(length)).tolist()
        length = min(length * COOLING_GROWTH, 100_000)


class ClassicAnnealer(Walker):
    """Where windows are short, most of its moves are the fast reflections of `kernels.mirror`."""

    def __init__(self, task: Task, stream: int, start: NDArray[np.int32]) -> None:
        super().__init__(task, stream, start)
        line, window = task.line, task.line.longest_window
        seams = seams_of(line, task.instance.needs)
        self._mirror = mirror_of(seams, line.cars) if seams else None
        menu = {
            Kind(SWAP, line.cars): 3,
            Kind(SWAP, line.cars, at_violation=1): 3,
            Kind(SWAP, 2 * window): 2,
            Kind(REFLECT, window + 1): 2,
        }
        if seams:
            self._cuts = max(2_000 // seams.words, line.cars // 4)
            self._moves = self._cuts * seams.words
        else:
            reach = max(500, 2 * window)
            menu[Kind(REFLECT, reach)] = menu[Kind(REFLECT, reach, at_violation=1)] = 8
            menu[Kind(SHIFT, 2 * window, block=2)] = 1
            self._moves = affordable_moves(line, 16_000)
        self._regime = regime_of(menu, burst=16)
        self._temperatures = temperatures(stream)
        self.improve(0, 0)

    def cycle(self, goal: int) -> int:
        return self.improve(1, goal, next(self._temperatures))

    def improve(self, effort: float, goal: int, temperature: float = COLD) -> int:
        """Anneal for `effort` cycles' worth of moves; return the lowest cost met."""
        lowest = int(self.walk.now["cost"])
        if self._mirror:
            lowest = reflect(self._mirror, self.walk, int(effort * self._cuts), temperature, goal)
            go_to(self.walk, self.walk.spare)
        self._regime.heat["high"] = 1 / (temperature * SINGLE_MOVE_CHILL)
        return min(lowest, anneal(self.walk, self._regime, int(effort * self._moves), goal))
