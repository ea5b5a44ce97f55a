"""PV, the small-neighbourhood search of Estellon, Gardi and Nouioua, as the paper describes it."""

from dataclasses import dataclass, replace

from solver.algorithms.ants import HeuristicParameters, colony_parts
from solver.algorithms.colony import Colony
from solver.algorithms.starts import usable_start
from solver.algorithms.walkers import Walker, Walkers, affordable_moves
from solver.errors import SettingError
from solver.kernels.annealing import Regime, anneal, regime_of
from solver.kernels.line import Line
from solver.kernels.proposals import BACKWARD, FORWARD, REFLECT, SHUFFLE, SWAP, Kind
from solver.parameters import Parameters, parameter
from solver.search import Algorithm, Task

MOVES_PER_CYCLE = 4_000
SHUFFLE_REACH = 8
# So cold that no draw of the Metropolis rule lets a worse move through.
FROZEN = 1_000.0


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


def descent(line: Line, shares: dict[Kind, int], burst: int) -> Regime:
    """A regime that takes exactly the moves that are no worse."""
    regime = regime_of(shares, burst)
    regime.heat["high"] = FROZEN * line.high_weight
    regime.heat["low"] = FROZEN * line.low_weight
    regime.heat["colour"] = FROZEN * line.colour_weight
    return regime


class PvWalker(Walker):
    def __init__(self, task: Task, parameters: PvParameters, stream: int) -> None:
        start = usable_start(task)
        if start is None:
            greedy = Colony(
                replace(task, start=None), *colony_parts(task, HeuristicParameters()), stream
            )
            greedy.advance(1)
            start = greedy.nest.best_order
        super().__init__(task, stream, start)
        cars = task.line.cars
        shares = {
            Kind(SWAP, cars): parameters.swap,
            Kind(FORWARD, cars): parameters.forward,
            Kind(BACKWARD, cars): parameters.backward,
            Kind(REFLECT, cars): parameters.reflection,
            Kind(SHUFFLE, SHUFFLE_REACH): parameters.shuffle,
        }
        whole = sum(shares.values())
        menu = {kind: round(1_000 * share / whole) for kind, share in shares.items()}
        self._regime = descent(task.line, menu, burst=1)
        self._moves = affordable_moves(task.line, MOVES_PER_CYCLE)
        anneal(self.walk, self._regime, 0, 0)

    def cycle(self, goal: int) -> int:
        return anneal(self.walk, self._regime, self._moves, goal)


def start(task: Task, parameters: PvParameters) -> Walkers:
    return Walkers(task, [PvWalker(task, parameters, stream) for stream in range(task.crew.size)])


PV = Algorithm(
    name="pv",
    title="PV local search",
    summary="From a greedy sequence, takes any small change that is no worse.",
    parameters=PvParameters,
    start=start,
)
