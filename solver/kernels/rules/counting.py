"""A constraint's violations, and what a move does to them."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import Word
from solver.kernels.compiling import inlined
from solver.kernels.local_search.moves import Move, new_cuts
from solver.kernels.rules.constraints import WIDTH, Constraint, Counts
from solver.kernels.simd.vectors import (
    Vector,
    VectorType,
    backwards,
    counter,
    lane_bits,
    larger,
    loader,
    repeater,
    smaller,
    store,
    total,
    where,
    widened,
)

Running = NDArray[np.int16]
_load, _repeat, _count = (make(VectorType(16, WIDTH)) for make in (loader, repeater, counter))


@inlined
def at(running: Running, index: int) -> int:
    return np.int64(running[np.uint64(index)])  # type: ignore[return-value]


@inlined
def between(running: Running, origin: int, start: int, end: int) -> int:
    """The matching cars from `start` to `end` - 1."""
    return (at(running, origin + end) - at(running, origin + start)) & 0xFFFF


@inlined
def _first(lanes: int) -> Vector:
    return _count() < _repeat(max(min(lanes, WIDTH), 0))


@inlined
def _falling(running: Running, index: int) -> Vector:
    return backwards(_load(running, index - (WIDTH - 1)))


@inlined
def _counts_after(running: Running, origin: int, move: Move, position: int) -> Vector:
    """Sixteen running counts from a position, as they would be after the move."""
    a, b, c, d = origin + move.a, origin + move.b, origin + move.c, origin + move.d
    middle, front = new_cuts(move)
    ends = at(running, a) + at(running, d)
    if move.flips_back:
        back_block = _repeat(ends) - _falling(running, d - (position - move.a))
    else:
        back_block = _repeat(at(running, a) - at(running, c))
        back_block += _load(running, c + position - move.a)
    gap = _repeat(ends - at(running, c) - at(running, b)) + _load(running, b + position - middle)
    if move.flips_front:
        front_block = _repeat(ends) - _falling(running, a + move.d - position)
    else:
        front_block = _repeat(at(running, d) - at(running, b))
        front_block += _load(running, a + position - front)
    unmoved = _load(running, origin + position)
    counts = where(_first(move.d - position), front_block, unmoved)
    counts = where(_first(front - position), gap, counts)
    counts = where(_first(middle - position), back_block, counts)
    return where(_first(move.a - position), unmoved, counts)


@inlined
def _count_after(running: Running, origin: int, move: Move, position: int) -> int:
    """One running count, as it would be after the move."""
    if position <= move.a or position >= move.d:
        return at(running, origin + position)
    a, b, c, d = origin + move.a, origin + move.b, origin + move.c, origin + move.d
    middle, front = new_cuts(move)
    ends = at(running, a) + at(running, d)
    if position < middle:
        if move.flips_back:
            return ends - at(running, d - (position - move.a))
        return at(running, a) - at(running, c) + at(running, c + position - move.a)
    if position < front:
        return ends - at(running, c) - at(running, b) + at(running, b + position - middle)
    if move.flips_front:
        return ends - at(running, a + move.d - position)
    return at(running, d) - at(running, b) + at(running, a + position - front)


@inlined
def span_cost(constraint: Constraint, count: int) -> int:
    return max(count - constraint.most, constraint.least - count, 0)


@inlined
def _window_costs(constraint: Constraint, counts: Vector) -> Vector:
    cost = larger(counts - _repeat(constraint.most), _repeat(constraint.least) - counts)
    return smaller(larger(cost, _repeat(0)), _repeat(constraint.max_span_cost))


@inlined
def _costs_from(running: Running, constraint: Constraint, start: int) -> Vector:
    index = constraint.origin + start
    counts = _load(running, index + constraint.length) - _load(running, index)
    return _window_costs(constraint, counts)


@inlined
def broken_from(running: Running, constraint: Constraint, start: int) -> Word:
    """A bit for each broken window among the sixteen from `start`."""
    inside = _first(constraint.start + constraint.number - start)
    return lane_bits(_costs_from(running, constraint, start) & inside)


@inlined
def nth_car(running: Running, origin: int, cars: int, n: int, matches: bool) -> int:
    """Where the n-th car, from 1, that matches (or does not) stands; `cars` if there is none."""
    low, high = 0, cars
    while low < high:
        middle = (low + high) >> 1
        count = between(running, origin, 0, middle + 1)
        if (count if matches else middle + 1 - count) < n:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def count_violations(running: Running, constraint: Constraint, cars: int) -> int:
    origin, cost = constraint.origin, 0
    if constraint.later_origin:
        return between(
            running, origin, nth_car(running, constraint.later_origin, cars, 1, True), cars
        )
    for span in range(constraint.number):
        start = constraint.start + span * constraint.step
        count = between(running, origin, start, start + constraint.length)
        cost += min(span_cost(constraint, count), constraint.max_span_cost)
    return cost


@inlined
def _sliding_delta(running: Running, constraint: Constraint, move: Move) -> int:
    """Windows wholly inside a block move with it, so in a long block only its ends are looked at.

    That fails where the constraint's range ends among the cars that move. Then all are.
    """
    window, origin = constraint.length, constraint.origin
    first = max(move.a - window + 1, constraint.start)
    last = min(move.d, constraint.start + constraint.number)
    is_inside = constraint.start <= move.a and move.d < last + window
    front_length, back_length = move.b - move.a, move.d - move.c
    long = window + WIDTH
    skips_gap = (is_inside or front_length == back_length) and move.c - move.b > window
    skips_front, skips_back = is_inside and front_length > long, is_inside and back_length > long
    change = widened(_repeat(0))
    middle, front = new_cuts(move)
    start = first
    for cut, next_cut, skips in (
        (move.a, middle, skips_back),
        (middle, front, skips_gap),
        (front, move.d, skips_front),
        (move.d, move.d, True),
    ):
        if skips:
            end = min(cut, last)
            for position in range(start, end, WIDTH):
                counts = _counts_after(running, origin, move, position + window)
                counts -= _counts_after(running, origin, move, position)
                change += widened(_window_costs(constraint, counts) & _first(end - position))
            start = max(next_cut - window + 1, first)
    if constraint.violations:
        start = first
        for cut, next_cut, skips in (
            (move.a, move.b, skips_front),
            (move.b, move.c, skips_gap),
            (move.c, move.d, skips_back),
            (move.d, move.d, True),
        ):
            if skips:
                end = min(cut, last)
                for position in range(start, end, WIDTH):
                    costs = _costs_from(running, constraint, position)
                    change -= widened(costs & _first(end - position))
                start = max(next_cut - window + 1, first)
    return total(change)


@inlined
def _whole_spans(positions: int, length: int) -> int:
    """Round down to a multiple of the length. Dividing in 32 unsigned bits is much faster."""
    return np.int64(np.uint32(positions) // np.uint32(length)) * length  # type: ignore[return-value]


@inlined
def _blocks_delta(running: Running, constraint: Constraint, move: Move) -> int:
    """For spans that lie end to end. Only those with an end among the moved cars change."""
    origin, length, change = constraint.origin, constraint.length, 0
    last = min(move.d, constraint.start + constraint.number * length)
    start = constraint.start
    if constraint.number > 1:
        start += _whole_spans(max(move.a - start, 0), length)
    keeps_gap = move.b - move.a == move.d - move.c
    left = _count_after(running, origin, move, start)
    while start < last:
        if keeps_gap and start >= move.b and start + length <= move.c:
            start += _whole_spans(move.c - start, length)
            left = _count_after(running, origin, move, start)
            continue
        right = _count_after(running, origin, move, start + length)
        change += span_cost(constraint, (right - left) & 0xFFFF)
        change -= span_cost(constraint, between(running, origin, start, start + length))
        start, left = start + length, right
    return change


@inlined
def _precedence_delta(running: Running, constraint: Constraint, move: Move, cars: int) -> int:
    later = constraint.later_origin
    if at(running, later + move.a) or not at(running, later + move.d):
        return 0  # The first of the later cars is not among those that move.
    low, high = move.a, move.d
    while low < high:
        middle = (low + high) >> 1
        if _count_after(running, later, move, middle + 1) & 0xFFFF:
            high = middle
        else:
            low = middle + 1
    origin = constraint.origin
    late = (at(running, origin + cars) - _count_after(running, origin, move, low)) & 0xFFFF
    return late - constraint.violations


@inlined
def _leaves_alone(running: Running, origin: int, move: Move) -> bool:
    """Whether the cars that change places all match a condition, or all do not."""
    count, cars = between(running, origin, move.a, move.d), move.d - move.a
    if move.b - move.a == move.d - move.c:
        count -= between(running, origin, move.b, move.c)
        cars -= move.c - move.b
    return (count == 0) | (count == cars)


@inlined
def delta_violations(running: Running, constraint: Constraint, move: Move, cars: int) -> int:
    if constraint.later_origin:
        return _precedence_delta(running, constraint, move, cars)
    if _leaves_alone(running, constraint.origin, move):
        return 0
    if constraint.step == 1:
        return _sliding_delta(running, constraint, move)
    return _blocks_delta(running, constraint, move)


@inlined
def recount(counts: Counts, order: NDArray[np.int32]) -> None:
    for condition, origin in enumerate(counts.origins):
        count = 0
        for position, c in enumerate(order):
            count += counts.flags[condition, c]
            counts.running[origin + position + 1] = count


@inlined
def update(counts: Counts, move: Move) -> None:
    """Make a move in the running counts."""
    running, a, d = counts.running, move.a, move.d
    has_gap = move.b - a == d - move.c and move.c - move.b > WIDTH
    gap_start, gap_end = (move.b, move.c) if has_gap else (d, d)
    for origin in counts.origins:
        if _leaves_alone(running, origin, move):
            continue
        gain = between(running, origin, gap_end, d) - between(running, origin, a, gap_start)
        for start, end in ((a, gap_start), (gap_end, d)):
            for position in range(start, end, WIDTH):
                store(counts.scratch, position, _counts_after(running, origin, move, position))
        for start, end in ((a, gap_start), (gap_end, d)):
            for position in range(start, end, WIDTH):
                new, old = _load(counts.scratch, position), _load(running, origin + position)
                store(running, origin + position, where(_first(end - position), new, old))
        if gain:
            for index in range(origin + gap_start, origin + gap_end, WIDTH):
                gains = _repeat(gain) & _first(origin + gap_end - index)
                store(running, index, _load(running, index) + gains)
