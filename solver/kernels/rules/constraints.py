"""Every rule and option as one kind of constraint: limits on a count in each of its spans.

Each condition keeps a running count of the cars that match it, so the count in a span is the
difference of two running counts. They wrap around in 16 bits, which leaves differences right.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import Objective
from solver.instance import Instance
from solver.kernels.compiling import Matrix
from solver.kernels.records import Record, Records, array_of
from solver.rules.rule import Spans

WIDTH = 16
# What the search counts. The first three are the priorities of constraints.
HARD, HIGH, LOW, COLOUR, MOVED, OVERRUN = range(6)


class Constraint(Record):
    """`number` spans of `length` positions, `step` apart from `start`, or else a precedence."""

    condition: int = 0
    origin: int = 0  # Where in `running` its condition's count before position 0 is.
    later_origin: int = 0  # For a precedence, the same of the cars that must come later.
    start: int = 0
    length: int = 0
    step: int = 1
    number: int = 0
    least: int = 0
    most: int = 0
    max_span_cost: int = 0
    priority: int = HARD
    weight: float = 0.0  # The energy of one violation, that is 1/temperature; 0 ignores it.
    penalty: float = 0.0  # For a hard one, its weight over that of the criterion being annealed.
    violations: int = 0
    delta: int = 0  # Of the move in hand.
    refusals: int = 0  # How many moves it has lately ruled out.


class Counts(NamedTuple):
    running: NDArray[np.int16]
    origins: NDArray[np.int64]  # By condition.
    flags: Matrix[np.int8]  # Conditions by classes.
    scratch: NDArray[np.int16]


def constraints_of(instance: Instance, objective: Objective) -> tuple[Records[Constraint], Counts]:
    """The constraints, and running counts that hold only the day before."""
    cars, earlier = instance.car_count, list(instance.day.earlier if instance.day else ())
    windows = [o.window for o in instance.options] + [r.in_any or 1 for r in instance.rules]
    padding = max(windows, default=1) + 2 * WIDTH
    stride = cars + 2 * padding
    conditions: dict[bytes, int] = {}

    def located(classes: tuple[int, ...] | NDArray[np.bool_]) -> tuple[int, int]:
        flags = np.zeros(len(instance.classes), np.int8)
        flags[list(classes)] = 1
        index = conditions.setdefault(flags.tobytes(), len(conditions))
        # Lanes that a move masks out may be read from a whole line further on either side.
        return index, (index + 1) * stride + padding

    # Without a day, nothing ranks high above low.
    priorities = {"hard": HARD, "high": HIGH, "low": LOW if instance.day else HIGH}
    rows = []

    def add(spans: Spans, least: int, most: int | None, **fields: int) -> None:
        most = spans.length if most is None else min(most, spans.length)
        if spans.number > 0 and (least or most < spans.length):
            fields = {"max_span_cost": spans.length} | spans._asdict() | fields
            rows.append(Constraint(least=least, most=most, **fields))

    for needs, option in zip(instance.needs.T, instance.options, strict=True):
        window, (condition, origin) = option.window, located(needs)
        overhang = window - 1 if instance.day else 0
        add(
            Spans(-overhang, window, 1, cars - window + 1 + 2 * overhang),
            0,
            option.capacity,
            condition=condition,
            origin=origin,
            priority=priorities["high" if option.high_priority else "low"],
            max_span_cost=window if objective == "excess" else 1,
        )
    for match in instance.side_constraints:
        rule, (condition, origin) = match.rule, located(match.cars)
        fields = {"condition": condition, "origin": origin, "priority": priorities[rule.priority]}
        if rule.before:
            rows.append(Constraint(later_origin=located(match.before)[1], **fields))
        else:
            add(rule.spans(cars, len(earlier)), rule.at_least or 0, rule.at_most, **fields)

    flags = np.frombuffer(b"".join(conditions), np.int8).reshape(-1, len(instance.classes)).copy()
    running = np.zeros((len(conditions) + 2, stride), np.int16)
    latest_first = np.zeros((len(conditions), padding), np.int64)
    latest_first[:, : len(earlier)] = flags[:, earlier[::-1][:padding]]
    running[1:-1, :padding] = -np.cumsum(latest_first, axis=1)[:, ::-1]
    running[1:-1, padding + cars :] = (flags @ instance.demand).astype(np.int16)[:, None]
    origins = np.arange(1, len(conditions) + 1) * stride + padding
    counts = Counts(running.ravel(), origins, flags, np.zeros(cars + 2 * WIDTH, np.int16))
    return array_of(Constraint, rows), counts
