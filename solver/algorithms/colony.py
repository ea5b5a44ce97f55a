"""One colony: the state that its kernels work on."""

import numpy as np
from numpy.typing import NDArray

from solver.algorithms.pair_pheromone import PairPheromone
from solver.algorithms.starts import usable_start
from solver.evaluation import evaluate
from solver.kernels.bits import new_dice
from solver.kernels.choice import Ant, Rule
from solver.kernels.colony import Nest, run_ants
from solver.kernels.compiling import NO_COST, record
from solver.kernels.general_ant import stations_of
from solver.kernels.line import Line
from solver.kernels.packed_ant import packing_of
from solver.kernels.quick_choice import FEW
from solver.search import Task


def new_ant(task: Task, line: Line, rule: Rule, stream: int) -> Ant:
    classes = len(line.demand)
    return Ant(
        rule=rule,
        dice=new_dice(task.seed, stream),
        class_pheromone=np.full(classes, rule.tau2_min),
        class_weight=np.full(classes, rule.tau2_min**rule.alpha2),
        first_car=np.concatenate([[0], np.cumsum(line.demand)]),
        next_car=np.zeros(classes, np.int64),
        needs=task.instance.needs.astype(np.float64),
        spacing=line.window / line.capacity,
        required=np.zeros(len(line.window)),
        candidates=np.zeros(classes + 1, np.int64),
        cumulative=np.zeros(classes + FEW),
        last_choice=np.zeros(line.cars, np.int8),
        order=np.zeros(line.cars, np.int32),
        cars=np.zeros(line.cars, np.int32),
    )


class Colony:
    def __init__(
        self, task: Task, rule: Rule, ants: int, pairs: PairPheromone, stream: int
    ) -> None:
        line = task.line
        self.pairs = pairs
        self.nest = Nest(
            line=line,
            packing=packing_of(line),
            stations=stations_of(line),
            ant=new_ant(task, line, rule, stream),
            ants=ants,
            goal=task.goal,
            leaders=np.zeros((ants if rule.uses_pairs else 0, line.cars), np.int32),
            cycle_order=np.zeros(line.cars, np.int32),
            best_order=np.zeros(line.cars, np.int32),
            tally=record(
                built=0,
                in_cycle=0,
                leaders=0,
                cycle_cost=NO_COST,
                best_cost=NO_COST,
                cycles_ended=0,
            ),
        )
        start = usable_start(task)
        if start is not None:
            self.nest.best_order[:] = start
            self.nest.tally.best_cost = evaluate(task.instance, start, task.objective).cost

    def compile(self) -> None:
        """Load the kernels now, off the clock. No ant is sent out."""
        self.advance(0)
        self.pairs.make_room(1)

    def advance(self, ants: int) -> NDArray[np.int64]:
        """Send out ants; return the best cost of each cycle that they ended."""
        tally = self.nest.tally
        tally["cycles_ended"] = 0
        cycle_costs = np.empty(ants // self.nest.ants + 2, np.int64)
        built = int(tally["built"]) + ants
        while not self._run(built, cycle_costs):
            self.pairs.make_room(int(tally["leaders"]))
        return cycle_costs[: tally["cycles_ended"]]

    def _run(self, built: int, cycle_costs: NDArray[np.int64]) -> bool:
        return run_ants(self.nest, self.pairs.trails, built, cycle_costs)
