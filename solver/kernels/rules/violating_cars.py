"""A sample of the cars that break a rule, a ratio or the batch limit, for moves to start from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import inlined
from solver.kernels.local_search.paint_batches import colour_at
from solver.kernels.records import Record
from solver.kernels.rng import below, random_bit
from solver.kernels.rules.constraints import OVERRUN, WIDTH, Constraint
from solver.kernels.rules.counting import between, broken_from, nth_car, span_cost
from solver.kernels.rules.state import RuleState

SIZE = 16


class Tally(Record):
    seen: int = 0
    due: int = 0  # The number of moves tried at which the sample is drawn anew.


class ViolationSample(NamedTuple):
    positions: NDArray[np.int64]
    origins: NDArray[np.int64]  # Of the condition concerned, or 0 for a paint batch.
    tally: Tally


def new_sample() -> ViolationSample:
    return ViolationSample(*np.zeros((2, SIZE), np.int64), Tally())  # type: ignore[call-arg]


@inlined
def _slot(state: RuleState, sample: ViolationSample) -> int:
    """Reservoir sampling: the slot for the next violation, or one past the last."""
    sample.tally.seen += 1
    seen = sample.tally.seen
    return seen - 1 if seen <= SIZE else below(state.rng, seen)


@inlined
def _offender(state: RuleState, constraint: Constraint, start: int, end: int) -> int:
    """A car of a broken span that matches where too many do, or does not where too few do."""
    running, origin, cars = state.counts.running, constraint.origin, len(state.order)
    is_over = between(running, origin, start, end) > constraint.most
    start, end = min(max(start, state.totals.kept), cars - 1), min(end, cars)
    ahead, inside = between(running, origin, 0, start), between(running, origin, start, end)
    if not is_over:
        ahead, inside = start - ahead, end - start - inside
    if inside <= 0 or end <= start:
        return start
    return nth_car(running, origin, cars, ahead + 1 + below(state.rng, inside), is_over)


@inlined
def _sample_constraint(state: RuleState, sample: ViolationSample, constraint: Constraint) -> None:
    running, cars, origin = state.counts.running, len(state.order), constraint.origin
    if constraint.later_origin:
        late = between(running, origin, 0, cars) - below(state.rng, constraint.violations)
        for each, n in ((origin, late), (constraint.later_origin, 1)):
            slot = _slot(state, sample)
            if slot < SIZE:
                sample.positions[slot] = max(
                    nth_car(running, each, cars, n, True), state.totals.kept
                )
                sample.origins[slot] = each
        return
    stride = WIDTH if constraint.step == 1 else constraint.step
    for start in range(
        constraint.start, constraint.start + constraint.number * constraint.step, stride
    ):
        if constraint.step == 1:
            broken = broken_from(running, constraint, start)
        else:
            count = between(running, origin, start, start + stride)
            broken = np.uint64(span_cost(constraint, count) > 0)
        slot = _slot(state, sample) if broken else SIZE
        if slot < SIZE:
            first = start + random_bit(state.rng, broken)
            sample.positions[slot] = _offender(state, constraint, first, first + constraint.length)
            sample.origins[slot] = origin


@inlined
def draw_sample(state: RuleState, sample: ViolationSample, max_weight: float) -> None:
    """From the constraints that are being worked on: not ignored, and not held as they are."""
    cars, scanned = len(state.order), 0
    sample.tally.seen = 0
    for constraint in state.constraints:
        if constraint.violations and 0 < constraint.weight <= max_weight:
            _sample_constraint(state, sample, constraint)
            scanned += constraint.number
    if state.now[OVERRUN]:
        batch, scanned = 0, scanned + WIDTH * cars
        for position in range(cars):
            is_same = colour_at(state.paint, position - 1) == colour_at(state.paint, position)
            batch = batch + 1 if is_same else 1
            slot = _slot(state, sample) if batch > state.paint.limit else SIZE
            if slot < SIZE:
                sample.positions[slot] = max(position - below(state.rng, batch), state.totals.kept)
                sample.origins[slot] = 0
    sample.tally.due = state.totals.moves + 96 + scanned // 64
