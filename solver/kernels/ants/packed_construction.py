"""Figure 1's construction with each option's load in one byte of a word, which is faster.

It serves the plain classic problem with up to 8 options, windows of 2 to 8 and 64 classes, and
builds the same sequences as `general_construction`.

An option's byte in `history` holds its flags for the last cars, the latest in bit 0. Take the ratio
2/3 and the history 0b11: `load`, of the last q - 1 = 2 cars, is 2. Adding 0x80 - p to that sets the
byte's top bit, so the option is full. `top_bits` gathers the full options into one byte, and the
table `adding` gives the classes that then add 0, 1, … violations. After the next car, the history
is shifted to 0b110. Bit q - 1, `oldest`, is the car that has left, and it comes off the load.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ants.packed_draw import choose
from solver.kernels.ants.trails import Trails
from solver.kernels.ants.transition import (
    Ant,
    begin,
    cars_left,
    deposit_class_pheromone,
    place,
)
from solver.kernels.bits import ONE
from solver.kernels.compiling import Matrix, inlined, kernel
from solver.kernels.problem import ProblemArrays, option_bits
from solver.kernels.simd.packed_bytes import (
    BYTES,
    ONES,
    SEVEN,
    TOPS,
    byte_sum,
    nonzero_bytes,
    overloads,
    top_bits,
)


class Packing(NamedTuple):
    fits: bool
    needs: NDArray[np.uint64]  # By class, a byte for each option.
    capacity: np.uint64
    oldest: np.uint64  # In each byte of a history, the bit of the car that leaves the window.
    counted: NDArray[np.uint64]  # By position: 0xFF for the options whose window is complete.
    adding: Matrix[np.uint64]  # [full options, j]: the classes that add j violations.
    adding_none: NDArray[np.uint64]  # Its first column, which is nearly always enough.
    with_cars: np.uint64  # The classes that have cars.


def can_pack(problem: ProblemArrays) -> bool:
    return (
        problem.is_plain_classic
        and not len(problem.kept)
        and 0 < len(problem.window) <= BYTES
        and 1 < int(problem.window.min()) <= problem.longest_window <= BYTES
        and len(problem.demand) <= 64
    )


def packing_of(problem: ProblemArrays) -> Packing:
    """The tables of the fast path. They are empty, and `fits` is false, where it does not apply."""
    options = len(problem.window)
    if not can_pack(problem):
        none, zero = np.zeros(0, np.uint64), np.uint64(0)
        return Packing(False, none, zero, zero, none, none.reshape(0, 0), none, zero)

    def packed(values: NDArray[np.integer]) -> NDArray[np.uint64]:
        shifts = np.arange(options, dtype=np.uint64) * np.uint64(8)
        return np.bitwise_or.reduce(values.astype(np.uint64) << shifts, axis=-1)

    added = np.bitwise_count(np.arange(256, dtype=np.uint64)[:, None] & problem.needs)
    return Packing(
        fits=True,
        needs=packed(problem.needs[:, None] >> np.arange(options, dtype=np.uint64) & ONE),
        capacity=np.uint64(packed(problem.capacity)),
        oldest=np.uint64(packed(1 << (problem.window - 1))),
        counted=packed(0xFF * (np.arange(1, BYTES + 1)[:, None] >= problem.window)),
        adding=option_bits(added[:, None, :] == np.arange(BYTES + 1)[:, None]),
        adding_none=option_bits(added == 0),
        with_cars=np.uint64(option_bits(problem.demand > 0)),
    )


@inlined
def _build(ant: Ant, trails: Trails, problem: ProblemArrays, packing: Packing) -> int:
    begin(ant, problem)
    with_cars, capacity, counts_excess = (
        packing.with_cars,
        packing.capacity,
        problem.max_window_cost > 1,
    )
    history = load = np.uint64(0)  # The load is that of the last q - 1 cars.
    cost = car = 0
    for position in range(problem.cars):
        unavoidable = overloads(load, capacity, counts_excess)
        at_capacity = (load + (TOPS - capacity)) & TOPS
        if unavoidable and not counts_excess:
            at_capacity &= ~(unavoidable << SEVEN)
        full = top_bits(at_capacity)
        fewest, candidates = 0, packing.adding_none[full] & with_cars
        while not candidates:
            fewest += 1
            candidates = packing.adding[full, fewest] & with_cars
        chosen = choose(ant, trails, car, candidates, position)

        needs = packing.needs[np.uint64(chosen)]
        if fewest or unavoidable:
            counted = packing.counted[min(position, BYTES - 1)]
            cost += byte_sum(overloads(load + needs, capacity, counts_excess) & counted)
            if ant.transition.uses_classes:
                deposit_class_pheromone(ant, problem, full, byte_sum(unavoidable))

        car = place(ant, chosen, position)
        if not cars_left(ant, chosen):
            with_cars ^= ONE << np.uint64(chosen)
        history = (history << ONE) & ~ONES
        load = load - nonzero_bytes(history & packing.oldest) + needs
        history |= needs
    return cost


@kernel
def build_packed(ant: Ant, trails: Trails, problem: ProblemArrays, packing: Packing) -> int:
    """Let one ant build its sequence, and return the cost."""
    transition = ant.transition
    if (
        transition.uses_pairs
        and transition.uses_classes
        and transition.alpha1 == 2
        and transition.alpha2 == 6
        and problem.max_window_cost == 1
    ):
        # The same call: knowing these facts, the compiler drops their tests from this copy.
        return _build(ant, trails, problem, packing)
    return _build(ant, trails, problem, packing)
