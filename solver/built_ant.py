"""What one ant has built, for showing a colony's first ants one by one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.instance import Instance


@dataclass(frozen=True)
class BuiltAnt:
    """The first colony's latest ant, with the best order and τ2 as that ant left them.

    `improved` is what local search made of the ant's order, where the algorithm has any.
    """

    order: NDArray[np.int32]
    improved: NDArray[np.int32] | None
    best_order: NDArray[np.int32]
    class_pheromone: NDArray[np.float64] | None


def stuck_positions(instance: Instance, order: NDArray[np.int32], keep: int) -> NDArray[np.int64]:
    """Where the ant that built this order was stuck, and so placed a car that overloads a window.

    The first `keep` cars were not its choice.
    """
    earlier = np.array(instance.day.earlier if instance.day else (), np.int64)
    running = np.zeros((len(earlier) + len(order) + 1, len(instance.options)), np.int32)
    np.cumsum(instance.needs[np.append(earlier, order)], axis=0, out=running[1:])
    ends = np.arange(len(earlier) + keep, len(earlier) + len(order)) + 1
    is_stuck = np.zeros(len(ends), bool)
    for option, placed in zip(instance.options, running.T, strict=True):
        is_stuck |= placed[ends] - placed[np.maximum(ends - option.window, 0)] > option.capacity
    return keep + np.flatnonzero(is_stuck)
