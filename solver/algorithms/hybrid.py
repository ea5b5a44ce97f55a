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
from solver.kernels.ants.cycle import build_one, end_cycle, replace_sequence
from solver.kernels.compiling import load
from solver.kernels.local_search.state import set_order
from solver.kernels.records import NO_COST
from solver.parameters import parameter
from solver.search import Algorithm, Task


@dataclass(frozen=True)
class HybridParameters(TwoPheromoneParameters):
    """Its cycles are far longer than the paper's, so it has fewer ants and forgets faster."""

    ants: int = parameter(5, 1, 1_000, "Ants", "Sequences built and improved in each cycle.")
    rho1: float = parameter(0.9, 0, 1, "ρ1", "Share of τ1 that remains after each cycle.")
    effort: float = parameter(
        2.0, 0.01, 100, "Local search", "Effort on each sequence; 1 is about a millisecond."
    )


class ImprovingColony(Colony):
    def __init__(self, task: Task, parameters: HybridParameters, stream: int) -> None:
        super().__init__(task, *colony_parts(task, parameters), stream)
        self._effort = parameters.effort
        # Other random numbers than the ants', which share the stream's number.
        apart = replace(task, seed=task.seed + 2**53)
        improver = DayAnnealer if task.problem.is_day else ClassicAnnealer
        self._improver = improver(apart, stream, random_start(task, stream))
        load(replace_sequence, self.state, self.state.best_order, 0)

    def _run(self, built: int, cycle_costs: NDArray[np.int64]) -> bool:
        colony, state = self.state, self._improver.state
        while end_cycle(colony, self.pairs.trails, cycle_costs):
            if not build_one(colony, self.pairs.trails, built):
                return True
            state.totals.best_cost = NO_COST
            set_order(state, colony.ant.order)
            self._improver.improve(self._effort, colony.target)
            replace_sequence(colony, state.best_order, int(state.totals.best_cost))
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
