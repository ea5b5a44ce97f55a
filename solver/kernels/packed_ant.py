"""The fast construction, for up to 8 options, windows of 8 and 64 classes: a byte per option."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import ONE, Word, count_bits, lowest_bit
from solver.kernels.choice import Ant, begin, cars_left, drawn, place, set_class_pheromone, weight
from solver.kernels.compiling import inlined, kernel
from solver.kernels.line import Line, option_bits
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
    stocked: np.uint64  # The classes that have cars.


def packing_of(line: Line) -> Packing:
    """The tables of the fast path. They are empty, and `fits` is false, where it does not apply."""
    options = len(line.window)
    small = options <= BYTES and line.longest_window <= BYTES and len(line.demand) <= 64
    if not small or line.is_day or len(line.kept):
        none, zero = np.zeros(0, np.uint64), np.uint64(0)
        return Packing(False, none, zero, zero, none, none.reshape(0, 0), zero)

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
def bytes_to_bits(flags: Word) -> Word:
    return (flags * np.uint64(0x0102040810204080)) >> np.uint64(56)


@inlined
def byte_sum(word: Word) -> int:
    return np.int64((word * ONES) >> np.uint64(56))  # type: ignore[return-value]


@inlined
def overloads(load: Word, capacity: Word, counts_excess: bool) -> Word:
    """Each option's cost for a window with this load."""
    over = bytes_at_least(load, capacity + ONES)
    return ((load | TOPS) - capacity) & (over * np.uint64(0x7F)) if counts_excess else over


@kernel
def build_packed(ant: Ant, trails: Trails, line: Line, packing: Packing) -> int:
    """Let one ant build its sequence, and return the cost."""
    begin(ant, line)
    stocked, capacity, counts_excess = packing.stocked, packing.capacity, line.worst > 1
    history = load = np.uint64(0)  # The load is that of the last q - 1 cars.
    cost = car = 0
    for position in range(line.cars):
        unavoidable = overloads(load, capacity, counts_excess)
        full = bytes_to_bits(overloads(load + ONES, capacity, counts_excess) - unavoidable)
        fewest = 0
        while not packing.adding[full, fewest] & stocked:
            fewest += 1

        candidates = packing.adding[full, fewest] & stocked
        count, weights = 0, 0.0
        while candidates:
            c = lowest_bit(candidates)
            candidates &= candidates - ONE
            weights += weight(ant, trails, c, position, car)
            ant.candidates[np.uint64(count)], ant.cumulative[np.uint64(count)] = c, weights
            count += 1
        chosen = drawn(ant, count)

        if ant.rule.uses_classes and (fewest or unavoidable):
            for c in range(len(line.needs)):
                added = count_bits(line.needs[c] & full) + byte_sum(unavoidable)
                gain = added if cars_left(ant, c) else 0
                set_class_pheromone(ant, c, ant.class_pheromone[c] + gain)

        car = place(ant, chosen, position)
        stocked ^= np.uint64(cars_left(ant, chosen) == 0) << np.uint64(chosen)
        needs = packing.needs[np.uint64(chosen)]
        load += needs
        counted = packing.counted[min(position, BYTES - 1)]
        cost += byte_sum(overloads(load, capacity, counts_excess) & counted)
        history = ((history << ONE) & ~ONES) | needs
        load -= nonzero_bytes(history & packing.oldest)
    return cost
