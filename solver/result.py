"""What a search reports: `Progress` after each slice, a `Snapshot` on request, a `Result`."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import Objective, Score

Status = Literal["optimal", "target", "time_limit", "max_cycles", "stopped"]


@dataclass(frozen=True)
class Progress:
    """Where a search stands. `cycle_costs` has the best cost of each cycle that the slice ended."""

    cycles: int
    seconds: float
    cost: int
    lower_bound: int
    cycle_costs: NDArray[np.int64]
    sequences_built: int | None


@dataclass(frozen=True)
class Snapshot:
    """A copy of the search's state, for drawing.

    `class_pheromone` is τ2 by class. `pair_pheromone` is τ1 from class to class, for the classes
    in `pair_classes`: the strongest trail out of each car into the class, averaged over the cars.
    """

    order: NDArray[np.int32]
    best_order: NDArray[np.int32]
    class_pheromone: NDArray[np.float64] | None = None
    pair_pheromone: NDArray[np.float64] | None = None
    pair_classes: NDArray[np.int64] | None = None


@dataclass(frozen=True)
class Result:
    """The best sequence found, and what is known about it.

    `conflict` lists the indices of options that cannot be satisfied together. `explanation` says
    so in words, and also says when a paint batch limit cannot be met.
    """

    cost: int
    lower_bound: int
    status: Status
    sequence: list[int | str]
    seconds: float
    algorithm: str
    objective: Objective
    seed: int
    cycles: int
    sequences_built: int | None
    moves: int | None
    order: list[int]
    score: Score
    certificate: dict[str, Any] | None
    conflict: tuple[int, ...]
    explanation: str

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"score": asdict(self.score)}
