"""Draws moves at random, of a given type."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import Word, has_bit, lowest_bit
from solver.kernels.compiling import inlined
from solver.kernels.local_search.moves import Move, destination, reversal, shift, swap
from solver.kernels.local_search.paint_batches import batch_edge, colour_at
from solver.kernels.local_search.state import SearchState
from solver.kernels.local_search.window_loads import WIDTH, overloaded_from
from solver.kernels.records import Record
from solver.kernels.rng import below, random_bit, random_word, scaled

SWAP, REVERSE, SHIFT, EXCHANGE, FORWARD, BACKWARD, SHUFFLE = range(7)
SAME_COLOUR, SAME_HIGH_OPTIONS = 1, 2
ANY_CUT, ONE_BATCH_EDGE, BATCH_EDGES = range(3)
PARTNER_TRIES = 24
SAMPLE_SIZE = 16


class MoveType(NamedTuple):
    """A move of some shape between a car and a partner at most `reach` positions away."""

    shape: int
    reach: int
    at_violation: int = 0  # Whether the first car is drawn from an overloaded window.
    similarity: int = 0  # What the partner should share with it.
    cuts: int = ANY_CUT
    block: int = 1  # The longest block, where batches do not set its length.


class SampleCounters(Record):
    count: int = 0
    due: int = 0  # The number of moves at which to sample again.


class ViolationSample(NamedTuple):
    """A sample of positions in overloaded windows. They follow their cars through moves."""

    positions: NDArray[np.int64]
    counters: SampleCounters


def new_violation_sample() -> ViolationSample:
    return ViolationSample(np.zeros(SAMPLE_SIZE, np.int64), SampleCounters())


@inlined
def sample_violations(
    state: SearchState, violations: ViolationSample, first_option: int, last_option: int
) -> None:
    loads, cars, kept, seen = state.loads, state.problem.cars, len(state.problem.kept), 0
    for option in range(first_option, last_option):
        window = loads.window[option]
        for start in range(kept + 1 - window, cars, WIDTH):
            overloaded = overloaded_from(loads, option, start, cars)
            if not overloaded:
                continue
            seen += 1
            slot = seen - 1 if seen <= SAMPLE_SIZE else below(state.rng, seen)
            if slot < SAMPLE_SIZE:
                first = start + random_bit(state.rng, overloaded)
                low, high = max(first, kept), min(first + window, cars)
                position = low + below(state.rng, high - low)
                # Go on to a car that needs the option, if the window has one that can move.
                for _ in range(high - low):
                    if has_bit(loads.needs[state.order[position]], option):
                        break
                    position = position + 1 if position + 1 < high else low
                violations.positions[slot] = position
    violations.counters.count = min(seen, SAMPLE_SIZE)
    violations.counters.due = state.totals.moves + 128 + cars * (last_option - first_option) // 32


@inlined
def track_move(violations: ViolationSample, move: Move) -> None:
    for index in range(violations.counters.count):
        violations.positions[index] = destination(move, violations.positions[index])


@inlined
def _is_similar(state: SearchState, car: int, other: int, similarity: int) -> bool:
    if similarity & SAME_COLOUR and colour_at(state.paint, car) != colour_at(state.paint, other):
        return False
    if similarity & SAME_HIGH_OPTIONS:
        differing = state.loads.needs[state.order[car]] ^ state.loads.needs[state.order[other]]
        return lowest_bit(differing) >= state.loads.highs
    return True


@inlined
def pick_cars(
    state: SearchState, violations: ViolationSample, move_type: MoveType, word: Word
) -> tuple[int, int]:
    first, cars = len(state.problem.kept), state.problem.cars
    if move_type.at_violation and violations.counters.count:
        car = violations.positions[np.uint64(scaled(word, violations.counters.count))]
    else:
        car = first + scaled(word, cars - first)
    low, high = max(car - move_type.reach, first), min(car + move_type.reach + 1, cars)
    other = low + scaled(word >> np.uint64(32), high - low)
    if move_type.similarity:
        for _ in range(PARTNER_TRIES):
            if _is_similar(state, car, other, move_type.similarity):
                break
            other = low + below(state.rng, high - low)
    return car, other


@inlined
def _cut_by(state: SearchState, car: int, after: int, at_batch_edge: bool) -> int:
    """The cut before or after a car, or before or after its batch."""
    if at_batch_edge:
        return max(batch_edge(state.paint, car, 2 * after - 1), len(state.problem.kept))
    return car + after


@inlined
def _block_at(
    state: SearchState, move_type: MoveType, car: int, after: int, length: int
) -> tuple[int, int]:
    """A car's batch, the part of it on one side of the car, or `length` cars on one side."""
    if move_type.cuts == ANY_CUT:
        if after:
            return car, min(car + length, state.problem.cars)
        return max(car + 1 - length, len(state.problem.kept)), car + 1
    whole = move_type.cuts == BATCH_EDGES
    return _cut_by(state, car, 0, whole or not after), _cut_by(state, car, 1, whole or after == 1)


@inlined
def propose(state: SearchState, violations: ViolationSample, move_type: MoveType) -> Move:
    """A move that may turn out to change nothing."""
    word = random_word(state.rng)
    car, other = pick_cars(state, violations, move_type, word)
    # Scaling reads a half word's top bits, so its lowest ones are free for coin tosses.
    after, other_after = has_bit(word, 0), has_bit(word, 1)
    if move_type.shape == SWAP:
        return swap(car, other)
    if move_type.shape == REVERSE:
        cut = _cut_by(state, car, after, move_type.cuts != ANY_CUT)
        return reversal(cut, _cut_by(state, other, other_after, move_type.cuts == BATCH_EDGES))
    first, last = min(car, other), max(car, other)
    if move_type.shape == FORWARD:
        return shift(first, first + 1, last + 1, False)
    if move_type.shape == BACKWARD:
        return shift(last, last + 1, first, False)

    length = 1 + below(state.rng, move_type.block)
    flips, other_flips = has_bit(word, 32) == 1, has_bit(word, 33) == 1
    if move_type.shape == SHIFT:
        start, end = _block_at(state, move_type, car, after, length)
        return shift(
            start, end, _cut_by(state, other, other_after, move_type.cuts == BATCH_EDGES), flips
        )
    a, b = _block_at(state, move_type, first, after, length)
    c, d = _block_at(state, move_type, last, other_after, length)
    return Move(a, b, c, d, flips, other_flips)
