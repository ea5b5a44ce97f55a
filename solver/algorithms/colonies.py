"""The search shared by all ant algorithms: one independent colony on each thread."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.colony import Colony
from solver.algorithms.following import follow_ant
from solver.ant_step import AntStep
from solver.result import Snapshot
from solver.search import Search, Task, best_of_cycles


class Colonies(Search):
    """A step is one ant in every colony. The pheromones on show are the first colony's."""

    def __init__(self, task: Task, new_colony: Callable[[int], Colony]) -> None:
        self._task = task
        self.colonies = [new_colony(stream) for stream in range(task.crew.size)]
        self.steps_per_cycle = self.colonies[0].nest.ants
        self.sequences_built = 0
        self.colonies[0].compile()

    def advance(self, steps: int) -> NDArray[np.int64]:
        costs = self._task.crew.run([partial(colony.advance, steps) for colony in self.colonies])
        self.sequences_built = sum(int(colony.nest.tally["built"]) for colony in self.colonies)
        return best_of_cycles(costs, self._task.goal)

    def best(self) -> tuple[int, NDArray[np.int32]]:
        nest = min((colony.nest for colony in self.colonies), key=lambda n: n.tally["best_cost"])
        return int(nest.tally["best_cost"]), nest.best_order

    def snapshot(self) -> Snapshot:
        nest, pairs = self.colonies[0].nest, self.colonies[0].pairs
        rule = nest.ant.rule
        return Snapshot(
            order=nest.cycle_order.copy(),
            best_order=self.best()[1].copy(),
            class_pheromone=nest.ant.class_pheromone.copy() if rule.uses_classes else None,
            pair_pheromone=pairs.by_class() if rule.uses_pairs else None,
            pair_classes=pairs.shown if rule.uses_pairs else None,
        )

    def follow_ant(self, first: int, count: int) -> tuple[tuple[int, ...], tuple[AntStep, ...]]:
        return follow_ant(self.colonies[0], first, count)
