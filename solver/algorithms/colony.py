"""One colony: the state that its kernels work on."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pair_pheromone import PairPheromone
from solver.algorithms.starts import usable_start
from solver.evaluation import evaluate
from solver.kernels.ants.cycle import ColonyCounters, ColonyState, run_general_ants, run_packed_ants
from solver.kernels.ants.general_construction import new_prefix
from solver.kernels.ants.packed_construction import can_pack, packing_of
from solver.kernels.ants.packed_draw import FEW_CANDIDATES
from solver.kernels.ants.transition import Ant, TransitionRule
from solver.kernels.compiling import Kernel
from solver.kernels.problem import ProblemArrays
from solver.kernels.rng import new_rng
from solver.search import Task


def new_ant(task: Task, problem: ProblemArrays, transition: TransitionRule, stream: int) -> Ant:
    classes = len(problem.demand)
    return Ant(
        transition=transition,
        rng=new_rng(task.seed, stream),
        class_pheromone=np.full(classes, transition.tau2_min),
        class_weight=np.full(classes, transition.tau2_min**transition.alpha2),
        first_car=np.concatenate([[0], np.cumsum(problem.demand)]),
        next_car=np.zeros(classes, np.int64),
        needs=task.instance.needs.astype(np.float64),
        spacing=problem.window / problem.capacity,
        required=np.zeros(len(problem.window)),
        candidates=np.zeros(classes + 1, np.int64),
        cumulative=np.zeros(classes + FEW_CANDIDATES),
        last_choice=np.zeros(problem.cars, np.int8),
        order=np.zeros(problem.cars, np.int32),
        cars=np.zeros(problem.cars, np.int32),
    )


def ants_kernel(problem: ProblemArrays) -> Kernel:
    return run_packed_ants if can_pack(problem) else run_general_ants


class Colony:
    def __init__(
        self, task: Task, transition: TransitionRule, ants: int, pairs: PairPheromone, stream: int
    ) -> None:
        problem = task.problem
        self.pairs = pairs
        self._run_ants = ants_kernel(problem)
        if transition.uses_pairs:
            pairs.make_room(1)
        self.state = ColonyState(
            problem=problem,
            packing=packing_of(problem),
            prefix=new_prefix(problem),
            ant=new_ant(task, problem, transition, stream),
            ants=ants,
            target=task.target,
            best_ants_cars=np.zeros((ants if transition.uses_pairs else 0, problem.cars), np.int32),
            cycle_order=np.zeros(problem.cars, np.int32),
            best_order=np.zeros(problem.cars, np.int32),
            counters=ColonyCounters(),
        )
        start = usable_start(task)
        if start is not None:
            self.state.best_order[:] = start
            self.state.counters.best_cost = evaluate(task.instance, start, task.objective).cost

    def advance(self, ants: int) -> NDArray[np.int64]:
        """Send out ants; return the best cost of each cycle that they ended."""
        counters = self.state.counters
        counters.cycles_ended = 0
        cycle_costs = np.empty(ants // self.state.ants + 2, np.int64)
        built = int(counters.built) + ants
        while not self._run(built, cycle_costs):
            self.pairs.make_room(int(counters.best_ants))
        return cycle_costs[: counters.cycles_ended]

    def last_orders(self) -> tuple[NDArray[np.int32], NDArray[np.int32] | None]:
        """What the latest ant built, and what local search made of it."""
        return self.state.ant.order.copy(), None

    def _run(self, built: int, cycle_costs: NDArray[np.int64]) -> bool:
        return self._run_ants(self.state, self.pairs.trails, built, cycle_costs)
