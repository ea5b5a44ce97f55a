"""Window loads of a sequence under local search, for any number of options and any window.

Each option keeps a running count of the cars that need it, so a window's load is a difference of
two counts. A move's delta cost comes from the windows across its cuts, sixteen at a time.
The counts wrap around in 16 bits, which leaves their differences right.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import ONE, Word, has_bit, lowest_bit
from solver.kernels.compiling import inlined
from solver.kernels.local_search.moves import Move, is_reversal, is_swap, new_cuts
from solver.kernels.problem import ProblemArrays, option_bits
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

WIDTH = 16
# Added to the counts past either end, so that a window which leaves the line has no load.
OFF_THE_LINE = 8_000

_load, _repeat, _count = (make(VectorType(16, WIDTH)) for make in (loader, repeater, counter))


class Loads(NamedTuple):
    """Only options that can cost something are here, those of high priority first."""

    running: NDArray[np.int16]
    origin: NDArray[np.uint64]  # By option: where in `running` the count before position 0 is.
    capacity: NDArray[np.int64]
    window: NDArray[np.int64]
    needs: NDArray[np.uint64]
    highs: int
    max_window_cost: int
    scratch: NDArray[np.int16]


def loads_of(problem: ProblemArrays, needs: NDArray[np.bool_]) -> Loads:
    """Empty loads; `needs` is classes by options."""
    high = np.array([int(problem.high_options) >> o & 1 for o in range(len(problem.window))], bool)
    matters = (problem.capacity < problem.window) & needs.any(axis=0)
    highs, lows = np.flatnonzero(matters & high), np.flatnonzero(matters & ~high)
    options = np.concatenate([highs, lows])
    padding = problem.longest_window + 2 * WIDTH
    stride = problem.cars + 2 * padding
    # Lanes that a block move masks out may be read from a whole line further on either side.
    running = np.zeros((len(options) + 2) * stride, np.int16)
    origin = np.arange(1, len(options) + 1) * stride + padding
    for start, option in zip(origin.tolist(), options, strict=True):
        latest_first = needs[problem.earlier[::-1][:padding], option]
        before = np.cumsum(np.concatenate([latest_first, np.zeros(padding, np.int64)]))[:padding]
        after = int(problem.demand @ needs[:, option]) - (0 if problem.is_day else OFF_THE_LINE)
        running[start - padding : start] = -before[::-1] if problem.is_day else OFF_THE_LINE
        running[start + problem.cars : start + problem.cars + padding] = np.int64(after).astype(
            np.int16
        )
    return Loads(
        running=running,
        origin=origin.astype(np.uint64),
        capacity=problem.capacity[options],
        window=problem.window[options],
        needs=option_bits(needs[:, options]),
        highs=len(highs),
        max_window_cost=problem.max_window_cost,
        scratch=np.zeros(problem.cars + WIDTH, np.int16),
    )


@inlined
def _origin(loads: Loads, option: int) -> int:
    return np.int64(loads.origin[np.uint64(option)])  # type: ignore[return-value]


@inlined
def _at(loads: Loads, index: int) -> Vector:
    return _repeat(loads.running[np.uint64(index)])


@inlined
def _rising(loads: Loads, index: int) -> Vector:
    return _load(loads.running, index)


@inlined
def _falling(loads: Loads, index: int) -> Vector:
    return backwards(_load(loads.running, index - (WIDTH - 1)))


@inlined
def _first(lanes: int) -> Vector:
    return _count() < _repeat(max(min(lanes, WIDTH), 0))


@inlined
def _cost(loads: Loads, option: int, load: Vector) -> Vector:
    excess = load - _repeat(loads.capacity[np.uint64(option)])
    return smaller(larger(excess, _repeat(0)), _repeat(loads.max_window_cost))


@inlined
def _window_loads(loads: Loads, option: int, start: int) -> Vector:
    index = _origin(loads, option) + start
    return _rising(loads, index + loads.window[np.uint64(option)]) - _rising(loads, index)


@inlined
def overloaded_from(loads: Loads, option: int, start: int, end: int) -> Word:
    """A bit for each overloaded window among the sixteen from `start`, short of `end`."""
    return lane_bits(
        _cost(loads, option, _window_loads(loads, option, start)) & _first(end - start)
    )


@inlined
def is_overloaded(loads: Loads, option: int, start: int) -> bool:
    index = _origin(loads, option) + start
    load = np.int16(loads.running[index + loads.window[option]] - loads.running[index])
    return load > loads.capacity[option]


@inlined
def recount(loads: Loads, order: NDArray[np.int32], option: int) -> int:
    """Set an option's counts from an order, and return its cost."""
    origin, count = _origin(loads, option), 0
    for position, c in enumerate(order):
        count += has_bit(loads.needs[c], option)
        loads.running[origin + position + 1] = count
    cost = 0
    for start in range(1 - loads.window[option], len(order), WIDTH):
        costs = _cost(loads, option, _window_loads(loads, option, start))
        cost += total(widened(costs & _first(len(order) - start)))
    return cost


@inlined
def _reversal_delta(loads: Loads, move: Move, first: int, last: int) -> int:
    """Only windows with exactly one end inside the segment change; the rest change places.

    With S the running count, reversing [a, d) turns S[a + i] into S[a] + S[d] - S[d - i]. Take the
    flags 1 | 0 0 1 1 | 0, so that S = 0 1 1 1 2 3 3, a = 1 and d = 5. The window of the first three
    cars had the load S[3] - S[0] = 1. It gets S[1] + S[5] - S[3] - S[0] = 3.
    """
    change = widened(_repeat(0))
    for option in range(first, last):
        window, origin = loads.window[np.uint64(option)], _origin(loads, option)
        left, right = origin + move.a, origin + move.d
        ends = _at(loads, left) + _at(loads, right)
        reach, depth = min(window, move.d - move.a), 1
        while True:
            inner_left, inner_right = _rising(loads, left + depth), _falling(loads, right - depth)
            outer_left = _rising(loads, left + depth - window)
            outer_right = _falling(loads, right - depth + window)
            after = _cost(loads, option, ends - inner_right - outer_left)
            after += _cost(loads, option, outer_right - ends + inner_left)
            before = _cost(loads, option, inner_left - outer_left)
            before += _cost(loads, option, outer_right - inner_right)
            change += widened((after - before) & (_count() < _repeat(reach - depth)))
            depth += WIDTH
            if depth >= reach:
                break
    return total(change)


@inlined
def _swap_delta(loads: Loads, order: NDArray[np.int32], move: Move, first: int, last: int) -> int:
    arriving = loads.needs[np.uint64(order[np.uint64(move.c)])]
    differing = arriving ^ loads.needs[np.uint64(order[np.uint64(move.a)])]
    if first == last:
        return 0
    differing &= (~np.uint64(0) >> np.uint64(64 - (last - first))) << np.uint64(first)
    change = widened(_repeat(0))
    while differing:
        option = lowest_bit(differing)
        differing &= differing - ONE
        window = loads.window[np.uint64(option)]
        gain = _repeat(2 * has_bit(arriving, option) - 1)
        # The windows that hold one of the two cars but not the other.
        reach, done = min(window, move.c - move.a), 0
        while True:
            front = _window_loads(loads, option, move.a - window + 1 + done)
            back = _window_loads(loads, option, move.c - reach + 1 + done)
            after = _cost(loads, option, front + gain) + _cost(loads, option, back - gain)
            before = _cost(loads, option, front) + _cost(loads, option, back)
            change += widened((after - before) & (_count() < _repeat(reach - done)))
            done += WIDTH
            if done >= reach:
                break
    return total(change)


@inlined
def _counts_after(loads: Loads, origin: int, move: Move, position: int) -> Vector:
    """Sixteen running counts from a position, as they would be after the move."""
    a, b, c, d = origin + move.a, origin + move.b, origin + move.c, origin + move.d
    middle, front = new_cuts(move)
    ends = _at(loads, a) + _at(loads, d)
    if move.flips_back:
        back_block = ends - _falling(loads, d - (position - move.a))
    else:
        back_block = _at(loads, a) - _at(loads, c) + _rising(loads, c + position - move.a)
    between = ends - _at(loads, c) - _at(loads, b) + _rising(loads, b + position - middle)
    if move.flips_front:
        front_block = ends - _falling(loads, a + move.d - position)
    else:
        front_block = _at(loads, d) - _at(loads, b) + _rising(loads, a + position - front)
    unmoved = _rising(loads, origin + position)
    counts = where(_first(move.d - position), front_block, unmoved)
    counts = where(_first(front - position), between, counts)
    counts = where(_first(middle - position), back_block, counts)
    return where(_first(move.a - position), unmoved, counts)


@inlined
def _block_delta(loads: Loads, move: Move, first: int, last: int) -> int:
    """Each window across a cut is counted at the first cut that it spans."""
    middle, front = new_cuts(move)
    change = widened(_repeat(0))
    for option in range(first, last):
        window, origin = loads.window[np.uint64(option)], _origin(loads, option)
        start = move.a - window + 1
        for cut in (move.a, move.b, move.c, move.d):
            for position in range(max(start, cut - window + 1), cut, WIDTH):
                before = _cost(loads, option, _window_loads(loads, option, position))
                change -= widened(before & _first(cut - position))
            start = cut
        start = move.a - window + 1
        for cut in (move.a, middle, front, move.d):
            for position in range(max(start, cut - window + 1), cut, WIDTH):
                load = _counts_after(loads, origin, move, position + window)
                load -= _counts_after(loads, origin, move, position)
                change += widened(_cost(loads, option, load) & _first(cut - position))
            start = cut
    return total(change)


@inlined
def delta_cost(loads: Loads, order: NDArray[np.int32], move: Move, first: int, last: int) -> int:
    """By how much a move would change the violations of options `first` to `last` - 1."""
    if is_reversal(move):
        return _reversal_delta(loads, move, first, last)
    if is_swap(move):
        return _swap_delta(loads, order, move, first, last)
    return _block_delta(loads, move, first, last)


@inlined
def update(loads: Loads, order: NDArray[np.int32], move: Move) -> None:
    """Make a move in the counts. Call it before the order changes."""
    if is_swap(move):
        arriving = loads.needs[order[move.c]]
        differing = arriving ^ loads.needs[order[move.a]]
        while differing:
            option = lowest_bit(differing)
            differing &= differing - ONE
            gain, origin = _repeat(2 * has_bit(arriving, option) - 1), _origin(loads, option)
            for index in range(origin + move.b, origin + move.d, WIDTH):
                gains = gain & _first(origin + move.d - index)
                store(loads.running, index, _rising(loads, index) + gains)
        return
    for option in range(len(loads.origin)):
        origin = _origin(loads, option)
        ends = _at(loads, origin + move.a) + _at(loads, origin + move.d)
        for done in range(0, move.d - move.a, WIDTH):
            if is_reversal(move):
                counts = ends - _falling(loads, origin + move.d - done)
            else:
                counts = _counts_after(loads, origin, move, move.a + done)
            store(loads.scratch, done, counts)
        for done in range(0, move.d - move.a, WIDTH):
            index, inside = origin + move.a + done, _first(move.d - move.a - done)
            counts = where(inside, _load(loads.scratch, done), _rising(loads, index))
            store(loads.running, index, counts)
