"""The plain evaluator. It defines cost: every figure that is reported comes from here."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from solver.errors import SettingError
from solver.instance import Instance, Option, Order

Objective = Literal["windows", "excess"]


@dataclass(frozen=True)
class Score:
    """A sequence's cost and its parts.

    `batch_overrun` counts the cars past the paint batch limit; a valid sequence has none.
    """

    cost: int
    by_option: tuple[int, ...]
    high: int
    low: int
    colour_changes: int = 0
    batch_overrun: int = 0


def objective_for(instance: Instance, objective: str | None) -> Objective:
    """The objective that applies where the user asked for `objective`, or for none."""
    if objective not in (None, "windows", "excess"):
        raise SettingError("objective", f"must be windows or excess, not {objective!r}")
    if instance.day and objective == "windows":
        raise SettingError("objective", "a production day counts its violations as excess")
    return "excess" if instance.day or objective == "excess" else "windows"


def window_loads(instance: Instance, order: Order, option: int) -> tuple[int, NDArray[np.int64]]:
    """The position at which the first counted window starts, and every counted window's load.

    A production day also counts the windows that reach back into the day before, so its first
    start is negative, and the ever shorter windows at its end.
    """
    window = instance.options[option].window
    needs = instance.needs[:, option].astype(np.int64)
    line, first = needs[np.asarray(order)], 0
    if instance.day:
        blanks = np.zeros(window - 1, np.int64)
        earlier = np.concatenate([blanks, needs[list(instance.day.earlier)]])
        first = 1 - window
        line = np.concatenate([earlier[len(earlier) + first :], line, blanks])
    running = np.concatenate([[0], np.cumsum(line)])
    return first, running[window:] - running[:-window]


def violations(loads: NDArray[np.int64], option: Option, objective: Objective) -> int:
    excess = np.maximum(loads - option.capacity, 0)
    return int(excess.sum() if objective == "excess" else np.count_nonzero(excess))


def evaluate(instance: Instance, order: Order, objective: str | None = None) -> Score:
    counting = objective_for(instance, objective)
    instance.check_order(order)
    order = np.asarray(order)
    by_option = tuple(
        violations(window_loads(instance, order, o)[1], option, counting)
        for o, option in enumerate(instance.options)
    )
    high = sum(v for v, o in zip(by_option, instance.options, strict=True) if o.high_priority)
    low = sum(by_option) - high
    day = instance.day
    if day is None:
        return Score(high + low, by_option, high, low)

    colours = instance.colour_of[order]
    batch_starts = np.flatnonzero(np.diff(colours, prepend=-1))
    batches = np.diff(batch_starts, append=len(colours))
    changes = len(batches) - 1
    if day.earlier and instance.colour_of[day.earlier[-1]] != colours[0]:
        changes += 1
    overrun = int(np.maximum(batches - min(day.batch_limit or len(order), len(order)), 0).sum())
    cost = day.weight("high") * high + day.weight("low") * low + day.weight("colour") * changes
    return Score(cost, by_option, high, low, changes, overrun)
