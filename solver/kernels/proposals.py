"""Draws moves at random, of a given kind."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.batches import batch_edge, colour_at
from solver.kernels.bits import Word, below, has_bit, lowest_bit, random_bit, random_word, scaled
from solver.kernels.compiling import inlined, record
from solver.kernels.loads import WIDTH, overloaded_from
from solver.kernels.moves import Move, destination, reflection, shift, swap
from solver.kernels.walk import Walk

SWAP, REFLECT, SHIFT, TRADE, FORWARD, BACKWARD, SHUFFLE = range(7)
SAME_COLOUR, SAME_HIGH_OPTIONS = 1, 2
ANY_CUT, ONE_BATCH_EDGE, BATCH_EDGES = range(3)
PARTNER_TRIES = 24
SPOTS = 16


class Kind(NamedTuple):
    """A move of some shape between a car and a partner at most `reach` positions away."""

    shape: int
    reach: int
    at_violation: int = 0  # Whether the first car is drawn from an overloaded window.
    likeness: int = 0  # What the partner should share with it.
    cuts: int = ANY_CUT
    block: int = 1  # The longest block, where batches do not set its length.


class Trouble(NamedTuple):
    """A sample of positions in overloaded windows. They follow their cars through moves."""

    spots: NDArray[np.int64]
    now: Any  # A record: count, and the number of moves at which the sample is due again.


def new_trouble() -> Trouble:
    return Trouble(np.zeros(SPOTS, np.int64), record(count=0, due=0))


@inlined
def find_trouble(walk: Walk, trouble: Trouble, first_option: int, last_option: int) -> None:
    loads, cars, kept, seen = walk.loads, walk.line.cars, len(walk.line.kept), 0
    for option in range(first_option, last_option):
        window = loads.window[option]
        for start in range(kept + 1 - window, cars, WIDTH):
            overloaded = overloaded_from(loads, option, start, cars)
            if not overloaded:
                continue
            seen += 1
            slot = seen - 1 if seen <= SPOTS else below(walk.dice, seen)
            if slot < SPOTS:
                first = start + random_bit(walk.dice, overloaded)
                low, high = max(first, kept), min(first + window, cars)
                spot = low + below(walk.dice, high - low)
                # Go on to a car that needs the option, if the window has one that can move.
                for _ in range(high - low):
                    if has_bit(loads.needs[walk.order[spot]], option):
                        break
                    spot = spot + 1 if spot + 1 < high else low
                trouble.spots[slot] = spot
    trouble.now.count = min(seen, SPOTS)
    trouble.now.due = walk.now.moves + 128 + cars * (last_option - first_option) // 32


@inlined
def follow(trouble: Trouble, move: Move) -> None:
    for index in range(trouble.now.count):
        trouble.spots[index] = destination(move, trouble.spots[index])


@inlined
def _is_alike(walk: Walk, car: int, other: int, likeness: int) -> bool:
    if likeness & SAME_COLOUR and colour_at(walk.paint, car) != colour_at(walk.paint, other):
        return False
    if likeness & SAME_HIGH_OPTIONS:
        differing = walk.loads.needs[walk.order[car]] ^ walk.loads.needs[walk.order[other]]
        return lowest_bit(differing) >= walk.loads.highs
    return True


@inlined
def pick_cars(walk: Walk, trouble: Trouble, kind: Kind, word: Word) -> tuple[int, int]:
    first, cars = len(walk.line.kept), walk.line.cars
    if kind.at_violation and trouble.now.count:
        car = trouble.spots[np.uint64(scaled(word, trouble.now.count))]
    else:
        car = first + scaled(word, cars - first)
    low, high = max(car - kind.reach, first), min(car + kind.reach + 1, cars)
    other = low + scaled(word >> np.uint64(32), high - low)
    if kind.likeness:
        for _ in range(PARTNER_TRIES):
            if _is_alike(walk, car, other, kind.likeness):
                break
            other = low + below(walk.dice, high - low)
    return car, other


@inlined
def _cut_by(walk: Walk, car: int, after: int, at_batch_edge: bool) -> int:
    """The cut before or after a car, or before or after its batch."""
    if at_batch_edge:
        return max(batch_edge(walk.paint, car, 2 * after - 1), len(walk.line.kept))
    return car + after


@inlined
def _block_at(walk: Walk, kind: Kind, car: int, after: int, length: int) -> tuple[int, int]:
    """A car's batch, the part of it on one side of the car, or `length` cars on one side."""
    if kind.cuts == ANY_CUT:
        if after:
            return car, min(car + length, walk.line.cars)
        return max(car + 1 - length, len(walk.line.kept)), car + 1
    whole = kind.cuts == BATCH_EDGES
    return _cut_by(walk, car, 0, whole or not after), _cut_by(walk, car, 1, whole or after == 1)


@inlined
def propose(walk: Walk, trouble: Trouble, kind: Kind) -> Move:
    """A move that may turn out to change nothing."""
    word = random_word(walk.dice)
    car, other = pick_cars(walk, trouble, kind, word)
    # Scaling reads a half word's top bits, so its lowest ones are free for coin tosses.
    after, other_after = has_bit(word, 0), has_bit(word, 1)
    if kind.shape == SWAP:
        return swap(car, other)
    if kind.shape == REFLECT:
        cut = _cut_by(walk, car, after, kind.cuts != ANY_CUT)
        return reflection(cut, _cut_by(walk, other, other_after, kind.cuts == BATCH_EDGES))
    first, last = min(car, other), max(car, other)
    if kind.shape == FORWARD:
        return shift(first, first + 1, last + 1, False)
    if kind.shape == BACKWARD:
        return shift(last, last + 1, first, False)

    length = 1 + below(walk.dice, kind.block)
    flips, other_flips = has_bit(word, 32) == 1, has_bit(word, 33) == 1
    if kind.shape == SHIFT:
        start, end = _block_at(walk, kind, car, after, length)
        return shift(start, end, _cut_by(walk, other, other_after, kind.cuts == BATCH_EDGES), flips)
    a, b = _block_at(walk, kind, first, after, length)
    c, d = _block_at(walk, kind, last, other_after, length)
    return Move(a, b, c, d, flips, other_flips)
