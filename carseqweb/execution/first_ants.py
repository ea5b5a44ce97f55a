"""How a run begins: its first ants one by one, or the order that a local search starts from."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from carseqweb.runs.packing import rounded
from solver import Instance, Progress
from solver.built_ant import BuiltAnt, stuck_positions
from solver.evaluation import evaluate
from solver.greedy_level import greedy_level
from solver.settings import Settings
from solver.solving import Solving

FEWEST_ANTS, MOST_ANTS = 3, 60
# Of the ants' orders and weights in all, which are never thinned and may share one message.
MOST_NUMBERS = 60_000


@dataclass(frozen=True)
class RecordedAnt:
    number: int
    progress: Progress
    built: BuiltAnt


@dataclass(frozen=True)
class Beginning:
    """How many ants will be recorded, and what the first frame says besides."""

    ants: int
    fields: dict[str, Any]


def beginning_of(solving: Solving) -> Beginning:
    """Call it before the search has taken a step."""
    instance, settings, algorithm = solving.instance, solving.settings, solving.algorithm
    if not algorithm.has_ants:
        # `auto` starts from a random order, whose cost would only flatten its curves.
        start = None if algorithm.raises_bound else solving.snapshot().order
        return Beginning(0, {} if start is None else {"start": _scored(instance, settings, start)})
    ants = min(MOST_NUMBERS // (instance.car_count + len(instance.classes)), MOST_ANTS)
    ants = ants if ants >= FEWEST_ANTS else 0
    greedy = greedy_level(instance, settings, solving.steps_per_cycle * settings.threads)
    return Beginning(ants, {"first_ants": ants, "greedy": greedy})


class AntDescriber:
    """Describes a run's ants in turn, for `to_json`. docs/api.md lists the fields."""

    def __init__(self, instance: Instance, settings: Settings) -> None:
        self._instance, self._settings = instance, settings
        self._best_cost: int | None = None

    def describe(self, ant: RecordedAnt) -> dict[str, Any]:
        instance, settings, built = self._instance, self._settings, ant.built
        described = {
            "number": ant.number,
            "cycles": ant.progress.cycles,
            "seconds": ant.progress.seconds,
            "built": _scored(instance, settings, built.order),
            "stuck": stuck_positions(instance, built.order, settings.keep),
            "class_pheromone": rounded(built.class_pheromone, 5),
        }
        if built.improved is not None:
            described["improved"] = _scored(instance, settings, built.improved)
        if ant.progress.cost != self._best_cost:
            self._best_cost = ant.progress.cost
            described["best"] = _scored(instance, settings, built.best_order)
        return described


def _scored(instance: Instance, settings: Settings, order: NDArray[np.int32]) -> dict[str, Any]:
    return {"order": order, "score": evaluate(instance, order, settings.objective)}
