"""Draws random moves that add few colour changes or none.

Most random moves would add colour changes and be refused for that alone. So each cut after the
first is chosen among sixteen at a time, from those that would join cars of one colour or that
already part two batches.
"""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import ONE, Word, has_bit, lowest_bit
from solver.kernels.compiling import inlined
from solver.kernels.local_search.moves import Move, reversal, shift, swap
from solver.kernels.records import Record
from solver.kernels.rng import below, random_word, scaled
from solver.kernels.rules.constraints import WIDTH
from solver.kernels.rules.counting import between, nth_car
from solver.kernels.rules.moved_cars import old_place
from solver.kernels.rules.state import MARGIN, RuleState
from solver.kernels.rules.violating_cars import SIZE, ViolationSample
from solver.kernels.simd.vectors import (
    Vector,
    VectorType,
    backwards,
    lane_bits,
    loader,
    repeater,
)

# EXCHANGE takes two blocks of one length, so that no other car shifts; TRADE takes any two.
# REPLACE puts a car with the opposite flag at a violation. RETURN undoes a car's move.
REVERSE, EXCHANGE, TRADE, INSERT, REPLACE, RETURN = range(6)
ANYWHERE, AT_CHANGE, AT_VIOLATION, AT_MOVED_CAR = range(4)
PARTNER_TRIES = 3

Colours = NDArray[np.int32]
_load, _repeat = (make(VectorType(32, WIDTH)) for make in (loader, repeater))


class MoveType(Record):
    shape: int = EXCHANGE
    first_cut: int = ANYWHERE
    reach: int = 0  # How far away the second cut may be.
    block: int = 1  # The longest block.
    to_change: bool = False  # Whether the second cut must be at a colour change too.
    work: int = 0  # What its moves have lately taken, in constraints evaluated.
    gains: int = 0


@inlined
def _colour(colours: Colours, position: int) -> Vector:
    return _repeat(colours[np.uint64(MARGIN + position)])


@inlined
def _from(colours: Colours, position: int, step: int) -> Vector:
    """The colours of sixteen cars from a position, forwards (step 1) or backwards (-1)."""
    if step > 0:
        return _load(colours, MARGIN + position)
    return backwards(_load(colours, MARGIN + position - (WIDTH - 1)))


@inlined
def _rejoined(outer: Vector, inner: Vector, other_outer: Vector, other_inner: Vector) -> Vector:
    """The colour changes added where the inner sides of two cuts change places."""
    after = (outer == other_inner) + (other_outer == inner)
    return after - (outer == inner) - (other_outer == other_inner)


@inlined
def _changes_from(colours: Colours, cut: int) -> Word:
    return lane_bits(_from(colours, cut - 1, 1) - _from(colours, cut, 1))


@inlined
def _up_to(lanes: int) -> Word:
    return (ONE << np.uint64(max(min(lanes, WIDTH), 0))) - ONE


@inlined
def _pick(lanes: Word, word: Word) -> int:
    """The first lane that is set, going round from one that the word's lowest bits give."""
    turn = word & np.uint64(WIDTH - 1)
    return (lowest_bit((lanes | lanes << np.uint64(WIDTH)) >> turn) + np.int64(turn)) & (WIDTH - 1)


@inlined
def _first_car(
    state: RuleState, sample: ViolationSample, where: int, word: Word
) -> tuple[int, int]:
    """A car to start from, and the condition that it offends against, or 0."""
    first, cars = state.totals.kept, len(state.order)
    if where == AT_VIOLATION and sample.tally.seen:
        slot = np.uint64(scaled(word, min(sample.tally.seen, SIZE)))
        return sample.positions[slot], sample.origins[slot]
    car = first + scaled(word, cars - first)
    if where == AT_MOVED_CAR:
        for _ in range(cars - first):
            if state.ranks[np.uint64(car)] <= 0:
                break
            car = car + 1 if car + 1 < cars else first
    elif where != ANYWHERE:
        for start in range(car, min(car + 8 * WIDTH, cars), WIDTH):
            changes = _changes_from(state.padded_colours, start) & _up_to(cars - start)
            if changes:
                return start + _pick(changes, word >> np.uint64(32)), 0
    return car, 0


@inlined
def _length(state: RuleState, cut: int, step: int, longest: int, word: Word) -> int:
    """Of a block from a cut: a random one, or half of the time up to the end of the batch."""
    room = len(state.order) - cut if step > 0 else cut - state.totals.kept
    length, car = 1 + scaled(word, max(min(longest, room), 1)), cut - (step < 0)
    if has_bit(word, 32):
        colour = _colour(state.padded_colours, car)
        for done in range(0, min(longest, room), WIDTH):
            others = lane_bits(_from(state.padded_colours, car + step * done, step) - colour)
            if others:
                return min(done + lowest_bit(others), longest, room)
    return min(length, room)


@inlined
def _blocks(cut: int, length: int, other_cut: int, other_length: int) -> Move:
    """Two blocks change places. Each runs from its cut, backwards if its length is negative."""
    a, b = min(cut, cut + length), max(cut, cut + length)
    c, d = min(other_cut, other_cut + other_length), max(other_cut, other_cut + other_length)
    flips = (length < 0) != (other_length < 0)
    return Move(a, b, c, d, flips, flips) if a < c else Move(c, d, a, b, flips, flips)


@inlined
def _replacement(state: RuleState, car: int, origin: int, longest: int) -> Move:
    running, first, cars = state.counts.running, state.totals.kept, len(state.order)
    wanted = not between(running, origin, car, car + 1)
    ahead, there = between(running, origin, 0, first), between(running, origin, first, cars)
    if not wanted:
        ahead, there = first - ahead, cars - first - there
    if not there:
        return reversal(0, 0)
    other = nth_car(running, origin, cars, ahead + 1 + below(state.rng, there), wanted)
    word, low, high = random_word(state.rng), min(car, other), max(car, other)
    ahead = min(scaled(word, longest), low - first)
    behind = min(scaled(word >> np.uint64(32), longest), cars - 1 - high)
    if has_bit(word, 0) and has_bit(word, 1):
        leaving, staying = (other, car) if wanted else (car, other)
        return shift(leaving - ahead, leaving + 1 + behind, staying + has_bit(word, 2), False)
    return Move(low - ahead, low + 1 + behind, high - ahead, high + 1 + behind, False, False)


@inlined
def _return(state: RuleState, car: int, word: Word) -> Move:
    """A moved car, with those that moved along with it, goes back or swaps with a moved car."""
    ranks, end = state.ranks, car + 1
    if ranks[car] >= 0:
        return reversal(0, 0)
    cut = max(old_place(ranks, car), state.totals.kept)
    while cut < len(ranks) and ranks[cut] <= 0 and below(state.rng, 2):
        cut += 1
    if has_bit(word, 40) and cut < len(ranks) and ranks[cut] <= 0:
        return swap(car, cut)
    while has_bit(word, 41) and end < len(ranks) and ranks[end] == ranks[end - 1] - 1:
        end += 1
    return shift(car, end, cut, False)


@inlined
def propose(state: RuleState, sample: ViolationSample, kind: MoveType, allowed: int) -> Move:
    """A move that adds about `allowed` colour changes at most. It may turn out to be none."""
    colours, first, cars = state.padded_colours, state.totals.kept, len(state.order)
    word = random_word(state.rng)
    car, origin = _first_car(state, sample, kind.first_cut, word)
    if kind.shape == RETURN:
        return _return(state, car, word)
    if kind.shape == REPLACE and origin:
        return _replacement(state, car, origin, kind.block)
    # Each block lies on the inner side of its cut: after it (step 1) or before it (step -1).
    back = has_bit(word, 36)
    other_back = 1 - back if kind.shape == REVERSE else has_bit(word, 37)
    step, other_step = 1 - 2 * back, 1 - 2 * other_back
    cut = car if kind.first_cut == AT_CHANGE else car + back
    outer, inner = _colour(colours, cut - 1 + back), _colour(colours, cut - back)
    length = 0
    if kind.shape == TRADE or kind.shape == INSERT:
        length = _length(state, cut, step, kind.block, random_word(state.rng))
        if not length:
            return reversal(0, 0)
    end = cut + step * length
    beyond, last = _colour(colours, end - back), _colour(colours, end - 1 + back)

    low, high = max(cut - kind.reach, first), min(cut + kind.reach, cars) + 1
    limit, other_cut = _repeat(allowed + 1), -1
    for _ in range(PARTNER_TRIES):
        draw = random_word(state.rng)
        start = max(low - (WIDTH - 1) + scaled(draw, high - low + WIDTH - 1), low)
        other_outer = _from(colours, start - 1 + other_back, 1)
        other_inner = _from(colours, start - other_back, 1)
        added = _rejoined(outer, inner, other_outer, other_inner)
        if kind.shape == INSERT:
            added += _rejoined(beyond, last, other_inner, outer)
        fitting = lane_bits(added < limit) & _up_to(high - start)
        if kind.to_change:
            fitting &= lane_bits(other_outer - other_inner)
        if fitting:
            other_cut = start + _pick(fitting, draw >> np.uint64(32))
            break
    if other_cut < 0:
        return reversal(0, 0)
    if kind.shape == REVERSE:
        return reversal(cut, other_cut)
    if kind.shape == INSERT:
        return shift(min(cut, end), max(cut, end), other_cut, back != other_back and length > 1)

    other_outer = _colour(colours, other_cut - 1 + other_back)
    limit -= _rejoined(outer, inner, other_outer, _colour(colours, other_cut - other_back))
    room = min(other_cut - first if other_back else cars - other_cut, kind.block)
    if kind.shape != TRADE:
        room = min(room, cut - first if back else cars - cut)
    # Lengths come sixteen at a time, the short ones more often.
    draw = random_word(state.rng)
    chunks = (room + WIDTH - 1) // WIDTH
    done = WIDTH * min(scaled(draw, chunks), scaled(draw >> np.uint64(24), chunks))
    other_car = other_cut - other_back + other_step * done
    if kind.shape != TRADE:
        last = _from(colours, cut - back + step * done, step)
        beyond = _from(colours, cut - back + step * (done + 1), step)
    other_last = _from(colours, other_car, other_step)
    other_beyond = _from(colours, other_car + other_step, other_step)
    fitting = lane_bits(_rejoined(beyond, last, other_beyond, other_last) < limit)
    fitting &= _up_to(room - done)
    if not fitting:
        return reversal(0, 0)
    other_length = done + 1 + _pick(fitting, draw >> np.uint64(60))
    length = length if kind.shape == TRADE else other_length
    return _blocks(cut, step * length, other_cut, other_step * other_length)
