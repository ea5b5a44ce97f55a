"""An instance as the kernels see it: arrays and numbers."""

from dataclasses import fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import Objective
from solver.instance import CarClass, Instance, Option, Order

# The fields that define the classic problem, or that have no bearing on its cost.
_CLASSIC_FIELDS: dict[type[Instance | Option | CarClass], set[str]] = {
    Instance: {"options", "classes", "name", "given_order", "identifiers", "description"}
    | {"columns", "rows", "earlier_columns", "earlier_rows", "notes", "warnings"}
    | {"applied"},  # Its ratios have become options, and the rest are `side_constraints`.
    Option: {"name", "capacity", "window", "high_priority"},
    CarClass: {"label", "demand", "needs", "colour"},
}


class ProblemArrays(NamedTuple):
    """The classic problem is a day with one colour, no earlier cars and only full windows."""

    cars: int
    demand: NDArray[np.int64]
    needs: NDArray[np.uint64]  # By class, a bit for each option.
    colour: NDArray[np.int64]
    capacity: NDArray[np.int64]
    window: NDArray[np.int64]
    longest_window: int
    high_options: np.uint64
    high_weight: int
    low_weight: int
    colour_weight: int
    max_window_cost: int  # The most that one window can cost.
    is_day: bool
    is_plain_classic: bool  # Whether the fast paths may be used.
    batch_limit: int
    earlier: NDArray[np.int32]
    earlier_colour: int  # -1 where there is no day before.
    kept: NDArray[np.int32]  # The first cars, which stay in place.


def is_plain_classic(instance: Instance) -> bool:
    """Whether ratios are all that constrains an instance. Every fast path asks this first.

    Any field that is not listed above must be empty, so a new one turns the fast paths off.
    """
    return not instance.side_constraints and not any(
        getattr(part, field.name)
        for part_type, known in _CLASSIC_FIELDS.items()
        for part in (instance, *instance.options, *instance.classes)
        if isinstance(part, part_type)
        for field in fields(part)
        if field.name not in known
    )


def option_bits(flags: NDArray[np.bool_]) -> NDArray[np.uint64]:
    """Pack the last axis into words."""
    shifts = np.arange(flags.shape[-1], dtype=np.uint64)
    return np.bitwise_or.reduce(flags.astype(np.uint64) << shifts, axis=-1)


def problem_arrays(instance: Instance, objective: Objective, kept: Order = ()) -> ProblemArrays:
    day, cars = instance.day, instance.car_count
    window = np.array([option.window for option in instance.options], np.int64)
    high = np.array([option.high_priority or not day for option in instance.options], bool)
    earlier = np.array(day.earlier if day else (), np.int32)
    return ProblemArrays(
        cars=cars,
        demand=instance.demand,
        needs=option_bits(instance.needs),
        colour=instance.colour_of if day else np.zeros_like(instance.colour_of),
        capacity=np.array([option.capacity for option in instance.options], np.int64),
        window=window,
        longest_window=int(window.max(initial=1)),
        high_options=np.uint64(option_bits(high)),
        high_weight=day.weight("high") if day else 1,
        low_weight=day.weight("low") if day else 0,
        colour_weight=day.weight("colour") if day else 0,
        max_window_cost=int(window.max(initial=1)) if objective == "excess" else 1,
        is_day=day is not None,
        is_plain_classic=is_plain_classic(instance),
        batch_limit=min(day.batch_limit or cars, cars) if day else cars,
        earlier=earlier,
        earlier_colour=int(instance.colour_of[earlier[-1]]) if len(earlier) else -1,
        kept=np.array(kept, np.int32),
    )
