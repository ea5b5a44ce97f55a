"""The fast construction, a byte per option: up to 8 options, windows of 2 to 8, 64 classes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import ONE, Word, count_bits
from solver.kernels.choice import (
    Ant,
    begin,
    cars_left,
    place,
    set_class_pheromone,
)
from solver.kernels.compiling import inlined, kernel
from solver.kernels.line import Line, option_bits
from solver.kernels.quick_choice import choose
from solver.kernels.trails import Trails

BYTES = 8
ONES = np.uint64(0x0101010101010101)
TOPS = np.uint64(0x8080808080808080)
SEVEN = np.uint64(7)


class Packing(NamedTuple):
    fits: bool
    needs: NDArray[np.uint64]  # By class, a byte for each option.
    capacity: np.uint64
    oldest: np.uint64  # In each byte of a history, the bit of the car that leaves the window.
    counted: NDArray[np.uint64]  # By position: 0xFF for the options whose window is complete.
    adding: NDArray[np.uint64]  # [full options, j]: the classes that add j violations.
    harmless: NDArray[np.uint64]  # Its first column, which is nearly always enough.
    stocked: np.uint64  # The classes that have cars.


def packing_of(line: Line) -> Packing:
    """The tables of the fast path. They are empty, and `fits` is false, where it does not apply."""
    options = len(line.window)
    small = (
        options <= BYTES
        and 1 < line.window.min() <= line.longest_window <= BYTES
        and len(line.demand) <= 64
    )
    if not small or line.is_day or len(line.kept):
        none, zero = np.zeros(0, np.uint64), np.uint64(0)
        return Packing(False, none, zero, zero, none, none.reshape(0, 0), none, zero)

    def packed(values: NDArray[np.integer]) -> NDArray[np.uint64]:
        shifts = np.arange(options, dtype=np.uint64) * np.uint64(8)
        return np.bitwise_or.reduce(values.astype(np.uint64) << shifts, axis=-1)

    added = np.bitwise_count(np.arange(256, dtype=np.uint64)[:, None] & line.needs)
    return Packing(
        fits=True,
        needs=packed(line.needs[:, None] >> np.arange(options, dtype=np.uint64) & ONE),
        capacity=np.uint64(packed(line.capacity)),
        oldest=np.uint64(packed(1 << (line.window - 1))),
        counted=packed(0xFF * (np.arange(1, BYTES + 1)[:, None] >= line.window)),
        adding=option_bits(added[:, None, :] == np.arange(BYTES + 1)[:, None]),
        harmless=option_bits(added == 0),
        stocked=np.uint64(option_bits(line.demand > 0)),
    )


@inlined
def nonzero_bytes(word: Word) -> Word:
    """1 in each byte that is above 0. No byte may be above 128."""
    return ((word + ~TOPS) >> SEVEN) & ONES


@inlined
def bytes_at_least(word: Word, floor: Word) -> Word:
    return (((word | TOPS) - floor) >> SEVEN) & ONES


@inlined
def top_bits(tops: Word) -> Word:
    """Gather the top bit of each byte. No other bit may be set."""
    return (tops * np.uint64(0x0002040810204081)) >> np.uint64(56)


@inlined
def byte_sum(word: Word) -> int:
    return np.int64((word * ONES) >> np.uint64(56))  # type: ignore[return-value]


@inlined
def overloads(load: Word, capacity: Word, counts_excess: bool) -> Word:
    """Each option's cost for a window with this load."""
    over = bytes_at_least(load, capacity + ONES)
    return ((load | TOPS) - capacity) & (over * np.uint64(0x7F)) if counts_excess else over


@inlined
def _lay_class_pheromone(ant: Ant, line: Line, full: Word, unavoidable: int) -> None:
    for c in range(len(line.needs)):
        added = count_bits(line.needs[c] & full) + unavoidable
        set_class_pheromone(ant, c, ant.class_pheromone[c] + (added if cars_left(ant, c) else 0))


@inlined
def _build(ant: Ant, trails: Trails, line: Line, packing: Packing) -> int:
    begin(ant, line)
    stocked, capacity, counts_excess = packing.stocked, packing.capacity, line.worst > 1
    history = load = np.uint64(0)  # The load is that of the last q - 1 cars.
    cost = car = 0
    for position in range(line.cars):
        unavoidable = overloads(load, capacity, counts_excess)
        at_capacity = (load + (TOPS - capacity)) & TOPS
        if unavoidable and not counts_excess:
            at_capacity &= ~(unavoidable << SEVEN)
        full = top_bits(at_capacity)
        fewest, candidates = 0, packing.harmless[full] & stocked
        while not candidates:
            fewest += 1
            candidates = packing.adding[full, fewest] & stocked
        chosen = choose(ant, trails, car, candidates, position)

        needs = packing.needs[np.uint64(chosen)]
        if fewest or unavoidable:
            counted = packing.counted[min(position, BYTES - 1)]
            cost += byte_sum(overloads(load + needs, capacity, counts_excess) & counted)
            if ant.rule.uses_classes:
                _lay_class_pheromone(ant, line, full, byte_sum(unavoidable))

        car = place(ant, chosen, position)
        if not cars_left(ant, chosen):
            stocked ^= ONE << np.uint64(chosen)
        history = (history << ONE) & ~ONES
        load = load - nonzero_bytes(history & packing.oldest) + needs
        history |= needs
    return cost


@kernel
def build_packed(ant: Ant, trails: Trails, line: Line, packing: Packing) -> int:
    """Let one ant build its sequence, and return the cost."""
    rule = ant.rule
    if (
        rule.uses_pairs
        and rule.uses_classes
        and rule.alpha1 == 2
        and rule.alpha2 == 6
        and line.worst == 1
    ):
        # The same call: knowing these facts, the compiler drops their tests from this copy.
        return _build(ant, trails, line, packing)
    return _build(ant, trails, line, packing)
