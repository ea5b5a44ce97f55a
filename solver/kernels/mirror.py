"""Annealing by reflections alone, with 64 of them priced at a time. For the classic problem.

Every cut keeps the crowding of the cars on its left and on its right (see `seams`). A reflection
joins the left sides of its two cuts, and their right sides. Segments shorter than a window are left
to the general annealer.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import (
    Word,
    below,
    count_bits,
    exponential,
    lowest_bit,
    random_bit,
    random_word,
    scaled,
)
from solver.kernels.compiling import inlined, kernel, record
from solver.kernels.lanes import (
    Lanes,
    backwards,
    bits_set,
    counter,
    lane_bits,
    loader,
    repeater,
    store,
    where,
)
from solver.kernels.seams import Seams, encode
from solver.kernels.walk import Walk

WIDTH = 8
SCAN = 64
_load, _repeat, _count = (make(Lanes(64, WIDTH)) for make in (loader, repeater, counter))

ORDER, STRAIN, FIRST_SIDE = range(3)


class Mirror(NamedTuple):
    """`table` has padded rows: the order, each cut's cost, then a left and a right row per word."""

    seams: Seams
    cars: int
    stride: int
    table: NDArray[np.int64]
    claims: NDArray[np.int64]  # Of the cut in hand: a left and a right one per word.
    plan: Any  # A record: reach, scans, and focus (the share of cuts taken at a violation).


def mirror_of(seams: Seams, cars: int) -> Mirror:
    stride = (cars + 2 * SCAN + WIDTH) // WIDTH * WIDTH
    table = np.zeros((FIRST_SIDE + 2 * seams.words) * stride, np.int64)
    claims = np.zeros(2 * seams.words, np.int64)
    return Mirror(seams, cars, stride, table, claims, record(reach=500, scans=4, focus=0.5))


@inlined
def _index(mirror: Mirror, row: int, position: int) -> int:
    return row * mirror.stride + SCAN + position


@inlined
def _left(mirror: Mirror, code: Any, word: int, cut: int) -> int:
    return encode(mirror.seams, code, word, mirror.table, SCAN + cut - 1, -1, cut)


@inlined
def _right(mirror: Mirror, code: Any, word: int, cut: int) -> int:
    return encode(mirror.seams, code, word, mirror.table, SCAN + cut, 1, mirror.cars - cut)


@inlined
def _refresh(mirror: Mirror, first: int, last: int) -> None:
    """Work out again what the cuts know of the cars across the seams `first` to `last`."""
    seams, table = mirror.seams, mirror.table
    low, high = max(first - seams.depth + 1, 0), min(last + seams.depth - 1, mirror.cars)
    for word in range(seams.words):
        left, right = _index(mirror, FIRST_SIDE + 2 * word, 0), mirror.stride
        for cut in range(first, high + 1):
            table[np.uint64(left + cut)] = _left(mirror, seams.crowding, word, cut)
        for cut in range(low, last + 1):
            table[np.uint64(left + right + cut)] = _right(mirror, seams.crowding, word, cut)
        for cut in range(low, high + 1):
            shared = _left(mirror, seams.claim, word, cut) & table[np.uint64(left + right + cut)]
            strain = np.uint64(_index(mirror, STRAIN, cut))
            table[strain] = count_bits(np.uint64(shared)) + (table[strain] if word else 0)


@inlined
def _turn(table: NDArray[np.int64], one: int, other: int, length: int) -> None:
    """Give each of two ranges the other's items, reversed. They may be the same range."""
    while length >= WIDTH:
        end = length - WIDTH
        one_front, one_back = _load(table, one), _load(table, one + end)
        other_front, other_back = _load(table, other), _load(table, other + end)
        store(table, one, backwards(other_back))
        store(table, one + end, backwards(other_front))
        store(table, other, backwards(one_back))
        store(table, other + end, backwards(one_front))
        one, other, length = one + WIDTH, other + WIDTH, length - 2 * WIDTH
    if length > 0:
        inside, end = _count() < _repeat(length), length - WIDTH
        for_one = where(inside, backwards(_load(table, other + end)), _load(table, one))
        for_other = where(inside, backwards(_load(table, one + end)), _load(table, other))
        store(table, one, for_one)
        store(table, other, for_other)


@inlined
def _reflect(mirror: Mirror, start: int, end: int) -> None:
    order, strain = _index(mirror, ORDER, start), _index(mirror, STRAIN, start)
    _turn(mirror.table, order, order, end - start)
    _turn(mirror.table, strain, strain, end - start + 1)
    for word in range(mirror.seams.words):
        left = _index(mirror, FIRST_SIDE + 2 * word, start)
        _turn(mirror.table, left, left + mirror.stride, end - start + 1)
    _refresh(mirror, start, start)
    _refresh(mirror, end, end)


@inlined
def _bits_between(low: int, high: int) -> Word:
    """Bits `low` to `high` - 1 of a word, where either may lie outside it."""
    low, high = max(low, 0), min(high, SCAN)
    if low >= high:
        return np.uint64(0)
    return (~np.uint64(0) >> np.uint64(SCAN - (high - low))) << np.uint64(low)


@inlined
def _prices(mirror: Mirror, partner: int) -> Any:
    """The prices of reflecting to eight partners, before the cut in hand's strain comes off."""
    prices = _repeat(0) - _load(mirror.table, _index(mirror, STRAIN, partner))
    for side in range(len(mirror.claims)):
        crowding = _load(mirror.table, _index(mirror, FIRST_SIDE + side, partner))
        prices += bits_set(crowding & _repeat(mirror.claims[side]))
    return prices


@inlined
def _price(mirror: Mirror, cut: int, partner: int) -> int:
    table = mirror.table
    price = -table[_index(mirror, STRAIN, cut)] - table[_index(mirror, STRAIN, partner)]
    for side, claim in enumerate(mirror.claims):
        price += count_bits(np.uint64(claim & table[_index(mirror, FIRST_SIDE + side, partner)]))
    return price


@inlined
def _strained_cut(mirror: Mirror, dice: Any, first: int, cut: int) -> int:
    """A cut inside the next overloaded window after `cut`, or `cut` if there is none."""
    start = cut
    for _ in range(mirror.cars // WIDTH + 2):
        strained = lane_bits(_load(mirror.table, _index(mirror, STRAIN, start)))
        if strained:
            start += lowest_bit(strained)
            strained = lane_bits(_load(mirror.table, _index(mirror, STRAIN, start)))
            return start + random_bit(dice, strained)
        start = start + WIDTH if start + WIDTH <= mirror.cars else first
    return cut


@inlined
def _find_partner(mirror: Mirror, dice: Any, first: int, cut: int, allowed: int) -> int:
    """A partner that gains, or else one that costs at most `allowed`, or else -1."""
    strain, depth = mirror.table[_index(mirror, STRAIN, cut)], mirror.seams.depth
    low = max(cut - mirror.plan.reach, first)
    high = min(cut + mirror.plan.reach, mirror.cars) + 1
    scans = (high - low + SCAN - 1) // SCAN
    scan, partner = below(dice, scans), -1
    for _ in range(min(scans, mirror.plan.scans)):
        start = low + scan * SCAN
        scan = scan + 1 if scan + 1 < scans else 0
        gaining = bearable = np.uint64(0)
        for offset in range(0, SCAN, WIDTH):
            prices = _prices(mirror, start + offset)
            gaining |= lane_bits(prices < _repeat(strain)) << np.uint64(offset)
            bearable |= lane_bits(prices < _repeat(strain + allowed + 1)) << np.uint64(offset)
        near = max(depth, 2)
        valid = _bits_between(0, high - start)
        valid &= ~_bits_between(cut - near + 1 - start, cut + near - start)
        if gaining & valid:
            return start + random_bit(dice, gaining & valid)
        if bearable & valid and partner < 0:
            partner = start + random_bit(dice, bearable & valid)
    return partner


@inlined
def _export(mirror: Mirror, order: NDArray[np.int32]) -> None:
    for position in range(mirror.cars):
        order[position] = mirror.table[np.uint64(SCAN + position)]


@kernel
def reflect(mirror: Mirror, walk: Walk, tries: int, temperature: float, goal: int) -> int:
    """Anneal the walk's order from `tries` cuts, or stop at the goal; return the lowest cost met.

    The last order is left in `walk.spare`, for `go_to`.
    """
    now, dice, first, seams = walk.now, walk.dice, len(walk.line.kept), mirror.seams
    for position, c in enumerate(walk.order):
        mirror.table[SCAN + position] = c
    _refresh(mirror, 0, mirror.cars)
    cost = lowest = now.cost
    unsaved = False
    for _ in range(tries):
        if now.best_cost <= goal:
            break
        word = random_word(dice)
        cut = first + scaled(word, mirror.cars + 1 - first)
        if np.int64(word >> np.uint64(48)) < mirror.plan.focus * 2**16:
            cut = _strained_cut(mirror, dice, first, cut)
        for index in range(seams.words):
            mirror.claims[2 * index] = _left(mirror, seams.claim, index, cut)
            mirror.claims[2 * index + 1] = _right(mirror, seams.claim, index, cut)
        partner = _find_partner(mirror, dice, first, cut, int(exponential(dice) * temperature))
        now.moves += SCAN * mirror.plan.scans
        if partner < 0:
            continue
        price = _price(mirror, cut, partner)
        if price > 0 and unsaved:
            _export(mirror, walk.best_order)
            unsaved = False
        _reflect(mirror, min(cut, partner), max(cut, partner))
        cost += price
        lowest = min(lowest, cost)
        if cost < now.best_cost:
            now.best_cost, unsaved = cost, True
    if unsaved:
        _export(mirror, walk.best_order)
    _export(mirror, walk.spare)
    return lowest
