"""How the greedy algorithm does on the same cars, which is the level for a colony to beat."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.instance import Instance
from solver.settings import MOST_SEED, Settings
from solver.solving import Solving

FEWEST_SAMPLES, ENOUGH_ANTS, MOST_ANTS = 3, 30, 900
# An ant weighs up to every class for every car. This many weighings take some milliseconds.
WEIGHINGS = 3_000_000


@dataclass(frozen=True)
class GreedyLevel:
    """Means over the sequences of so many greedy `ants`, singly and by cycle."""

    ants: int
    mean_cost: float
    mean_cycle_best: float | None


def greedy_level(instance: Instance, settings: Settings, ants_per_cycle: int) -> GreedyLevel | None:
    """With the seed, objective and kept cars of `settings`. `None` if it would take long."""
    ants = min(WEIGHINGS // (instance.car_count * len(instance.classes)), MOST_ANTS)
    if ants < FEWEST_SAMPLES:
        return None
    # With one ant in a cycle, each cycle's cost is an ant's.
    greedy = replace(
        settings,
        algorithm="greedy",
        parameters={"ants": 1},
        max_cycles=ants,
        threads=1,
        time_limit=None,
        target=None,
        start=settings.start if settings.keep else None,
    )
    costs = _costs_of(instance, greedy)
    # A search ends at its first perfect sequence, which on easy cars leaves too few to average.
    while len(costs) < min(ants, ENOUGH_ANTS):
        greedy = replace(greedy, seed=(greedy.seed + 1) % MOST_SEED)
        costs = np.append(costs, _costs_of(instance, greedy))
    cycles = len(costs) // ants_per_cycle
    bests = costs[: cycles * ants_per_cycle].reshape(cycles, ants_per_cycle).min(axis=1)
    mean_cycle_best = float(bests.mean()) if cycles >= FEWEST_SAMPLES else None
    return GreedyLevel(len(costs), float(costs.mean()), mean_cycle_best)


def _costs_of(instance: Instance, settings: Settings) -> NDArray[np.int64]:
    slices = []
    with Solving(instance, settings) as solving:
        while solving.status is None:
            slices.append(solving.advance().cycle_costs)
    return np.concatenate(slices)
