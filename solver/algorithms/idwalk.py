"""IDWalk (Neveu, Trombettoni and Glover), as the paper describes it."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

from solver.algorithms.starts import given_or_random_start
from solver.algorithms.walkers import Walker, Walkers, affordable_moves
from solver.kernels.idwalk import conflicts_of, intensify, review_all
from solver.kernels.walk import go_to
from solver.parameters import Parameters, parameter
from solver.search import Algorithm, Task

SWAPS_PER_CYCLE = 10_000
TRIAL_STEPS = 20_000
FIRST_NEIGHBOURS = 50
MOST_NEIGHBOURS = 5_000
TRIAL_FACTORS = (1, 2, 0.5, 4)


@dataclass(frozen=True)
class IdWalkParameters(Parameters):
    neighbours: int = parameter(
        0, 0, MOST_NEIGHBOURS, "Max", "Neighbours examined for each move; 0 tunes it as it goes."
    )


class IdWalker(Walker):
    def __init__(self, task: Task, parameters: IdWalkParameters, stream: int) -> None:
        super().__init__(task, stream, given_or_random_start(task, stream))
        self._conflicts = conflicts_of(self.walk)
        self._effort = affordable_moves(task.line, SWAPS_PER_CYCLE)
        self._goal = 0
        fixed = parameters.neighbours
        self._cycles = self._steps(fixed, 2**62) if fixed else self._self_tuning_walk()
        review_all(self.walk, self._conflicts)
        intensify(self.walk, self._conflicts, 1, 0, 0, 0)

    def cycle(self, goal: int) -> int:
        self._goal = goal
        return next(self._cycles)

    def _self_tuning_walk(self) -> Iterator[int]:
        """Short walks choose Max; a long walk uses it; and again, with a walk four times longer."""
        neighbours, length = FIRST_NEIGHBOURS, 10 * TRIAL_STEPS
        while True:
            origin, outcomes = self.walk.order.copy(), {}
            for factor in TRIAL_FACTORS:
                trial = min(max(int(neighbours * factor), 1), MOST_NEIGHBOURS)
                go_to(self.walk, origin)
                outcomes[trial] = yield from self._steps(trial, TRIAL_STEPS)
            neighbours = min(outcomes, key=outcomes.__getitem__)
            yield from self._steps(neighbours, length)
            length *= 4

    def _steps(self, neighbours: int, steps: int) -> Generator[int, None, tuple[int, float]]:
        """Yield each cycle's lowest cost; return the walk's lowest and its summed cost."""
        now = self._conflicts.now
        now["steps"] = now["summed_cost"] = 0
        review_all(self.walk, self._conflicts)
        lowest = 2**62
        while now["steps"] < steps:
            cost = intensify(
                self.walk, self._conflicts, neighbours, steps, self._effort, self._goal
            )
            lowest = min(lowest, cost)
            yield cost
        return lowest, float(now["summed_cost"])


def start(task: Task, parameters: IdWalkParameters) -> Walkers:
    return Walkers(task, [IdWalker(task, parameters, stream) for stream in range(task.crew.size)])


IDWALK = Algorithm(
    name="idwalk",
    title="IDWalk local search",
    summary="From a random order, keeps swapping cars that are in conflict.",
    parameters=IdWalkParameters,
    start=start,
)
