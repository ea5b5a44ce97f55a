"""PV, the small-neighbourhood search of Estellon, Gardi and Nouioua, as in section 8."""

from dataclasses import replace

from solver.algorithms.ants import colony_parts
from solver.algorithms.colony import Colony, ants_kernel
from solver.algorithms.local_search import LocalSearch, ParallelLocalSearch, moves_per_cycle
from solver.algorithms.parameters import HeuristicParameters, PvParameters
from solver.algorithms.starts import usable_start
from solver.kernels.compiling import compile_kernels
from solver.kernels.local_search.annealing import (
    anneal,
    descent_config,
)
from solver.kernels.local_search.proposals import (
    BACKWARD,
    FORWARD,
    REVERSE,
    SHUFFLE,
    SWAP,
    MoveType,
)
from solver.kernels.local_search.state import set_order
from solver.search import Task

MOVES_PER_CYCLE = 4_000
SHUFFLE_REACH = 8


class Pv(LocalSearch):
    def __init__(self, task: Task, parameters: PvParameters, stream: int) -> None:
        start = usable_start(task)
        if start is None:
            greedy = Colony(
                replace(task, start=None), *colony_parts(task, HeuristicParameters()), stream
            )
            greedy.advance(1)
            start = greedy.state.best_order
        super().__init__(task, stream, start)
        cars = task.problem.cars
        shares = {
            MoveType(SWAP, cars): parameters.swap,
            MoveType(FORWARD, cars): parameters.forward,
            MoveType(BACKWARD, cars): parameters.backward,
            MoveType(REVERSE, cars): parameters.reflection,
            MoveType(SHUFFLE, SHUFFLE_REACH): parameters.shuffle,
        }
        whole = sum(shares.values())
        move_weights = {
            move_type: round(1_000 * share / whole) for move_type, share in shares.items()
        }
        self._config = descent_config(task.problem, move_weights, moves_per_draw=1)
        self._moves = moves_per_cycle(task.problem, MOVES_PER_CYCLE)

    def cycle(self, target: int) -> int:
        return anneal(self.state, self._config, self._moves, target)


def start(task: Task, parameters: PvParameters) -> ParallelLocalSearch:
    greedy = [ants_kernel(task.problem)] if usable_start(task) is None else []
    compile_kernels(anneal, *greedy, set_order)
    return ParallelLocalSearch(
        task, [Pv(task, parameters, stream) for stream in range(task.threads.size)]
    )
