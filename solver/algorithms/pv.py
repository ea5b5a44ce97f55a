"""PV, the small-neighbourhood search of Estellon, Gardi and Nouioua, as in section 8."""

from dataclasses import dataclass, replace

from solver.algorithms.ants import HeuristicParameters, colony_parts
from solver.algorithms.colony import Colony
from solver.algorithms.local_search import LocalSearch, ParallelLocalSearch, moves_per_cycle
from solver.algorithms.starts import usable_start
from solver.errors import SettingError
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
from solver.parameters import Parameters, parameter
from solver.search import Algorithm, Task

MOVES_PER_CYCLE = 4_000
SHUFFLE_REACH = 8


@dataclass(frozen=True)
class PvParameters(Parameters):
    swap: float = parameter(0.6, 0, 1, "Swap", "Share of moves that swap two cars.")
    forward: float = parameter(0.13, 0, 1, "Forward", "Share that move a car later.")
    backward: float = parameter(0.13, 0, 1, "Backward", "Share that move a car earlier.")
    reflection: float = parameter(0.13, 0, 1, "Reflection", "Share that reverse a segment.")
    shuffle: float = parameter(0.01, 0, 1, "Shuffle", "Share that shuffle a short segment.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not any(vars(self).values()):
            raise SettingError("swap", "at least one kind of move needs a share above 0")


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
        anneal(self.state, self._config, 0, 0)

    def cycle(self, target: int) -> int:
        return anneal(self.state, self._config, self._moves, target)


def start(task: Task, parameters: PvParameters) -> ParallelLocalSearch:
    return ParallelLocalSearch(
        task, [Pv(task, parameters, stream) for stream in range(task.threads.size)]
    )


PV = Algorithm(
    name="pv",
    title="PV local search",
    summary="From a greedy sequence, takes any small change that is no worse.",
    parameters=PvParameters,
    start=start,
)
