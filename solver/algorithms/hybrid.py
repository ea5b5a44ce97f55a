"""The hybrid that the paper's conclusion proposes: local search improves what each ant builds."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.ants import TwoPheromoneParameters, colony_parts
from solver.algorithms.classic_annealer import ClassicAnnealer
from solver.algorithms.colonies import Colonies
from solver.algorithms.colony import Colony
from solver.algorithms.day_annealer import DayAnnealer
from solver.algorithms.starts import random_start
from solver.kernels.colony import adopt, build_one, end_cycle
from solver.kernels.compiling import NO_COST, load
from solver.kernels.walk import go_to
from solver.parameters import parameter
from solver.search import Algorithm, Task


@dataclass(frozen=True)
class HybridParameters(TwoPheromoneParameters):
    """Its cycles are far dearer than the paper's, so it has fewer ants and forgets faster."""

    ants: int = parameter(5, 1, 1_000, "Ants", "Sequences built and improved in each cycle.")
    rho1: float = parameter(0.9, 0, 1, "ρ1", "Share of τ1 that remains after each cycle.")
    effort: float = parameter(
        2.0, 0.01, 100, "Local search", "Effort on each sequence; 1 is about a millisecond."
    )


class ImprovingColony(Colony):
    def __init__(self, task: Task, parameters: HybridParameters, stream: int) -> None:
        super().__init__(task, *colony_parts(task, parameters), stream)
        self._effort = parameters.effort
        # Other dice than the ants', which share the stream's number.
        apart = replace(task, seed=task.seed + 2**53)
        improver = DayAnnealer if task.line.is_day else ClassicAnnealer
        self._improver = improver(apart, stream, random_start(task, stream))
        load(adopt, self.nest, self.nest.best_order, 0)

    def _run(self, built: int, cycle_costs: NDArray[np.int64]) -> bool:
        nest, walk = self.nest, self._improver.walk
        while end_cycle(nest, self.pairs.trails, cycle_costs):
            if not build_one(nest, self.pairs.trails, built):
                return True
            walk.now["best_cost"] = NO_COST
            go_to(walk, nest.ant.order)
            self._improver.improve(self._effort, nest.goal)
            adopt(nest, walk.best_order, int(walk.now["best_cost"]))
        return False


def start(task: Task, parameters: HybridParameters) -> Colonies:
    return Colonies(task, lambda stream: ImprovingColony(task, parameters, stream))


ACO_LS = Algorithm(
    name="aco-ls",
    title="Ants with local search",
    summary="Ants build, local search improves, and the improved sequences lay τ1.",
    parameters=HybridParameters,
    start=start,
    has_ants=True,
    has_class_pheromone=True,
    has_pair_pheromone=True,
)
