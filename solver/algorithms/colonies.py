"""The search shared by all ant algorithms: one independent colony on each thread."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.colony import Colony
from solver.algorithms.following import follow_ant
from solver.ant_step import AntStep
from solver.built_ant import BuiltAnt
from solver.result import Snapshot
from solver.search import Search, Task, best_of_cycles


class Colonies(Search):
    """A step is one ant in every colony. The pheromones on show are the first colony's."""

    def __init__(self, task: Task, new_colony: Callable[[int], Colony]) -> None:
        self._task = task
        self.colonies = [new_colony(stream) for stream in range(task.threads.size)]
        self.steps_per_cycle = self.colonies[0].state.ants
        self.sequences_built = 0

    def advance(self, steps: int) -> NDArray[np.int64]:
        costs = self._task.threads.run([partial(colony.advance, steps) for colony in self.colonies])
        self.sequences_built = sum(int(colony.state.counters.built) for colony in self.colonies)
        return best_of_cycles(costs, self._task.target)

    def best(self) -> tuple[int, NDArray[np.int32]]:
        state = min((colony.state for colony in self.colonies), key=lambda n: n.counters.best_cost)
        return int(state.counters.best_cost), state.best_order

    def snapshot(self) -> Snapshot:
        state, pairs = self.colonies[0].state, self.colonies[0].pairs
        transition = state.ant.transition
        return Snapshot(
            order=state.cycle_order.copy(),
            best_order=self.best()[1].copy(),
            class_pheromone=self._class_pheromone(),
            pair_pheromone=pairs.by_class() if transition.uses_pairs else None,
            pair_classes=pairs.shown if transition.uses_pairs else None,
        )

    def follow_ant(self, first: int, count: int) -> tuple[tuple[int, ...], tuple[AntStep, ...]]:
        return follow_ant(self.colonies[0], first, count)

    def last_ant(self) -> BuiltAnt:
        built, improved = self.colonies[0].last_orders()
        return BuiltAnt(built, improved, self.best()[1].copy(), self._class_pheromone())

    def _class_pheromone(self) -> NDArray[np.float64] | None:
        ant = self.colonies[0].state.ant
        return ant.class_pheromone.copy() if ant.transition.uses_classes else None
