"""The plain evaluator. It defines cost: every figure that is reported comes from here."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.errors import SettingError
from solver.instance import Instance, Option, Order
from solver.rules.applied import Match

Objective = Literal["windows", "excess"]


@dataclass(frozen=True)
class Score:
    """A sequence's cost and its parts.

    `batch_overrun` counts the cars past the paint batch limit; a valid sequence has none.
    Nor has it any `hard` violations of rules. These are no part of the cost, and outrank it.
    """

    cost: int
    by_option: tuple[int, ...]
    high: int
    low: int
    colour_changes: int = 0
    batch_overrun: int = 0
    hard: int = 0
    by_rule: tuple[int, ...] = ()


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


def _window_violations(
    loads: NDArray[np.int64], option: Option, objective: Objective
) -> NDArray[np.int64]:
    return np.clip(loads - option.capacity, 0, None if objective == "excess" else 1)


def violations(loads: NDArray[np.int64], option: Option, objective: Objective) -> int:
    return int(_window_violations(loads, option, objective).sum())


class BrokenSpans(NamedTuple):
    """The spans of `length` positions that break a rule or a ratio. Positions count from 0.

    `counts` are the matching cars in each. For precedence, a span is one car that comes too late.
    """

    length: int
    starts: NDArray[np.int64]
    counts: NDArray[np.int64]
    violations: NDArray[np.int64]

    def covers(self, cars: int) -> NDArray[np.bool_]:
        """Whether each position lies in one of the spans."""
        positions = np.arange(cars)
        begun = np.searchsorted(self.starts, positions, "right")
        return begun > np.searchsorted(self.starts, positions - self.length, "right")


def overloaded_windows(
    instance: Instance, order: Order, option: int, objective: str | None = None
) -> BrokenSpans:
    ratio = instance.options[option]
    first, loads = window_loads(instance, order, option)
    faults = _window_violations(loads, ratio, objective_for(instance, objective))
    broken = np.flatnonzero(faults)
    return BrokenSpans(ratio.window, first + broken, loads[broken], faults[broken])


def broken_spans(
    instance: Instance, order: Order, match: Match, objective: str | None = None
) -> BrokenSpans:
    rule, order = match.rule, np.asarray(order)
    if match.option is not None:
        return overloaded_windows(instance, order, match.option, objective)
    if rule.before:
        length, starts = 1, np.arange(len(order))
        counts = np.isin(order, match.cars).astype(np.int64)
        faults = counts * np.logical_or.accumulate(np.isin(order, match.before))
    else:
        earlier = np.array(instance.day.earlier if instance.day else (), np.int64)
        start, length, step, number = rule.spans(len(order), len(earlier))
        starts = start + step * np.arange(number)
        running = np.cumsum(np.append(0, np.isin(np.append(earlier, order), match.cars)))
        counts = running[len(earlier) + starts + length] - running[len(earlier) + starts]
        faults = np.abs(counts - np.clip(counts, rule.at_least or 0, rule.at_most))
    return BrokenSpans(length, starts[faults > 0], counts[faults > 0], faults[faults > 0])


def evaluate(instance: Instance, order: Order, objective: str | None = None) -> Score:
    """An order's cost and its parts. With the objective `windows`, the paper's cost (section 2)."""
    counting = objective_for(instance, objective)
    instance.check_order(order)
    order = np.asarray(order)
    by_option = tuple(
        violations(window_loads(instance, order, o)[1], option, counting)
        for o, option in enumerate(instance.options)
    )
    by_rule = tuple(
        int(broken_spans(instance, order, match, counting).violations.sum())
        for match in instance.matches
    )
    totals = {"hard": 0, "high": 0, "low": 0}
    for count, option in zip(by_option, instance.options, strict=True):
        totals["high" if option.high_priority else "low"] += count
    for count, match in zip(by_rule, instance.matches, strict=True):
        totals[match.rule.priority] += count if match.option is None else 0
    hard, high, low = totals.values()
    day = instance.day
    if day is None:
        return Score(high + low, by_option, high, low, hard=hard, by_rule=by_rule)

    colours = instance.colour_of[order]
    batch_starts = np.flatnonzero(np.diff(colours, prepend=-1))
    batches = np.diff(batch_starts, append=len(colours))
    changes = len(batches) - 1
    if day.earlier and instance.colour_of[day.earlier[-1]] != colours[0]:
        changes += 1
    overrun = int(np.maximum(batches - min(day.batch_limit or len(order), len(order)), 0).sum())
    cost = day.weight("high") * high + day.weight("low") * low + day.weight("colour") * changes
    return Score(cost, by_option, high, low, changes, overrun, hard, by_rule)


def checked_instance(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        given = "a path" if isinstance(instance, str | PathLike) else f"a {type(instance).__name__}"
        raise SettingError("instance", f"must be an Instance, not {given}: call solver.read on it")
    return instance


def score(
    instance: Instance, sequence: Iterable[int | str], *, objective: str | None = None
) -> Score:
    """Score anyone's sequence of class numbers or car identifiers, as `Result.score` is."""
    checked_instance(instance)
    if isinstance(sequence, str | bytes) or not isinstance(sequence, Iterable):
        raise SettingError("sequence", "must be a list of class numbers or car identifiers")
    return evaluate(instance, instance.order_of(list(sequence)), objective)
