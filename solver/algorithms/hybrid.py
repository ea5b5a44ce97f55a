"""The hybrid that the paper's conclusion proposes: local search improves what each ant builds."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.ants import colony_parts
from solver.algorithms.classic_annealer import ClassicAnnealer
from solver.algorithms.colonies import Colonies
from solver.algorithms.colony import Colony
from solver.algorithms.day_annealer import DayAnnealer
from solver.algorithms.pair_pheromone import RESIZING_KERNELS
from solver.algorithms.parameters import HybridParameters
from solver.algorithms.starts import random_start
from solver.kernels.ants.cycle import end_cycle, replace_sequence, wants_another_ant
from solver.kernels.ants.general_construction import build_general
from solver.kernels.ants.packed_construction import build_packed, can_pack
from solver.kernels.ants.trails import strongest_trails
from solver.kernels.compiling import Kernel, compile_kernels
from solver.kernels.local_search.state import set_order
from solver.kernels.records import NO_COST
from solver.search import Task


class ImprovingColony(Colony):
    def __init__(self, task: Task, parameters: HybridParameters, stream: int) -> None:
        super().__init__(task, *colony_parts(task, parameters), stream)
        self._effort = parameters.effort
        # Other random numbers than the ants', which share the stream's number.
        apart = replace(task, seed=task.seed + 2**53)
        self._improver = _improver(task)(apart, stream, random_start(task, stream))
        self._built_order = self.state.ant.order.copy()

    def last_orders(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        return self._built_order.copy(), self.state.ant.order.copy()

    def _run(self, built: int, cycle_costs: NDArray[np.int64]) -> bool:
        colony, state = self.state, self._improver.state
        while end_cycle(colony, self.pairs.trails, cycle_costs):
            if not wants_another_ant(colony, built):
                return True
            if colony.packing.fits:
                build_packed(colony.ant, self.pairs.trails, colony.problem, colony.packing)
            else:
                build_general(colony.ant, self.pairs.trails, colony.problem, colony.prefix)
            self._built_order[:] = colony.ant.order
            state.totals.best_cost = NO_COST
            set_order(state, colony.ant.order)
            self._improver.improve(self._effort, colony.target)
            replace_sequence(colony, state.best_order, int(state.totals.best_cost))
        return False


def _improver(task: Task) -> type[DayAnnealer | ClassicAnnealer]:
    return DayAnnealer if task.problem.is_day else ClassicAnnealer


def hybrid_kernels(task: Task) -> list[Kernel]:
    build = build_packed if can_pack(task.problem) else build_general
    return [*_improver(task).kernels(task), build, end_cycle, replace_sequence, *RESIZING_KERNELS]


def start(task: Task, parameters: HybridParameters) -> Colonies:
    compile_kernels(*hybrid_kernels(task), strongest_trails)
    return Colonies(task, lambda stream: ImprovingColony(task, parameters, stream))
