"""What a search reports: `Progress` after each slice, a `Snapshot` on request, a `Result`."""

from dataclasses import asdict, dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import Objective, Score
from solver.instance import Instance
from solver.wording import counted

Status = Literal["optimal", "target", "time_limit", "max_cycles", "stopped"]


@dataclass(frozen=True)
class Progress:
    """Where a search stands. `cycle_costs` has the best cost of each cycle that the slice ended.

    `cost` may rise while the best sequence's `hard` violations fall.
    """

    cycles: int
    seconds: float
    cost: int
    lower_bound: int
    cycle_costs: NDArray[np.int64]
    sequences_built: int | None
    hard: int = 0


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
    so in words, and also says when a paint batch limit cannot be met and where hard rules
    break. After a re-plan, `moved` counts the cars that left their relative order.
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
    moved: int | None = None
    instance: Instance = field(default=cast(Instance, None), compare=False)

    def __repr__(self) -> str:
        hard = f", {counted(self.score.hard, 'hard violation')}" if self.score.hard else ""
        return f"<Result: cost {self.cost:,}{hard}, {self.status}, {self.seconds:.2f} s>"

    def rows(self) -> list[dict[str, Any]]:
        """The user's own rows in line order, with each one's position and violations."""
        from solver.formats.result_table import result_records

        return result_records(self.instance, self.to_dict())

    def save(self, path: str | PathLike[str], format: str | None = None) -> None:
        """Write the sequence in the format that is named, or else by the path's extension."""
        from solver.formats.exports import SEQUENCE_EXPORTS, export_for

        export = export_for(SEQUENCE_EXPORTS, self.instance, Path(path), format)
        Path(path).write_bytes(export.write(self.instance, self.to_dict()))

    def figure(self) -> Any:
        """The assembly line as a Plotly figure."""
        from solver.figure import assembly_line

        return assembly_line(self.instance, self.order, self.sequence, self.objective)

    def to_dict(self) -> dict[str, Any]:
        fields = {name: value for name, value in vars(self).items() if name != "instance"}
        return fields | {"score": asdict(self.score)}
