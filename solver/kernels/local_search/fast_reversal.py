"""Annealing by reversals alone, evaluated eight at a time. For the plain classic problem.

Every cut keeps its cost, and the overload codes of the cars on its left and on its right (see
`cut_codes`). A reversal joins the left sides of its two cuts, and their right sides:

    A B | C D E F | G H    becomes    A B | F E D C | G H

B A, left of the first cut, now meets F E, left of the second; C D meets G H. So the new cost is
bits(count code of B A & overload code of F E) + bits(count code of C D & overload code of G H), and
the delta cost is that less the two cuts' costs. Inside the segment, left and right codes only
change places. Segments shorter than a window are left to the general annealer.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import Word, count_bits, lowest_bit
from solver.kernels.compiling import inlined, kernel
from solver.kernels.local_search.cut_codes import Code, CutCodes, encode
from solver.kernels.local_search.state import SearchState
from solver.kernels.records import Record
from solver.kernels.rng import Rng, below, exponential, random_bit, random_word, scaled
from solver.kernels.simd.vectors import (
    Vector,
    VectorType,
    backwards,
    bits_set,
    counter,
    lane_bits,
    loader,
    repeater,
    store,
    where,
)

WIDTH = 8
SCAN = 64
_load, _repeat, _count = (make(VectorType(64, WIDTH)) for make in (loader, repeater, counter))

ORDER, CUT_COST, FIRST_SIDE = range(3)


class ScanPlan(Record):
    reach: int = 500  # The longest segment.
    scans: int = 4  # Of 64 partners each, for one cut.
    at_violation: float = 0.5  # The share of cuts that are taken in an overloaded window.


class ReversalTables(NamedTuple):
    """`table` has padded rows: the order, each cut's cost, then a left and a right row per word."""

    cut_codes: CutCodes
    cars: int
    stride: int
    table: NDArray[np.int64]
    count_codes: NDArray[np.int64]  # Of the cut in hand: a left and a right one per word.
    plan: ScanPlan


def reversal_tables(cut_codes: CutCodes, cars: int) -> ReversalTables:
    stride = (cars + 2 * SCAN + WIDTH) // WIDTH * WIDTH
    table = np.zeros((FIRST_SIDE + 2 * cut_codes.words) * stride, np.int64)
    count_codes = np.zeros(2 * cut_codes.words, np.int64)
    return ReversalTables(cut_codes, cars, stride, table, count_codes, ScanPlan())


@inlined
def _index(tables: ReversalTables, row: int, position: int) -> int:
    return row * tables.stride + SCAN + position


@inlined
def _left(tables: ReversalTables, code: Code, word: int, cut: int) -> int:
    return encode(tables.cut_codes, code, word, tables.table, SCAN + cut - 1, -1, cut)


@inlined
def _right(tables: ReversalTables, code: Code, word: int, cut: int) -> int:
    return encode(tables.cut_codes, code, word, tables.table, SCAN + cut, 1, tables.cars - cut)


@inlined
def _refresh(tables: ReversalTables, first: int, last: int) -> None:
    """Work out again the codes and costs that depend on the cars across cuts `first` to `last`."""
    cut_codes, table = tables.cut_codes, tables.table
    low, high = max(first - cut_codes.depth + 1, 0), min(last + cut_codes.depth - 1, tables.cars)
    for word in range(cut_codes.words):
        left, right = _index(tables, FIRST_SIDE + 2 * word, 0), tables.stride
        for cut in range(first, high + 1):
            table[np.uint64(left + cut)] = _left(tables, cut_codes.overload_code, word, cut)
        for cut in range(low, last + 1):
            table[np.uint64(left + right + cut)] = _right(
                tables, cut_codes.overload_code, word, cut
            )
        for cut in range(low, high + 1):
            shared = (
                _left(tables, cut_codes.count_code, word, cut)
                & table[np.uint64(left + right + cut)]
            )
            cut_cost = np.uint64(_index(tables, CUT_COST, cut))
            table[cut_cost] = count_bits(np.uint64(shared)) + (table[cut_cost] if word else 0)


@inlined
def _exchange_reversed(table: NDArray[np.int64], one: int, other: int, length: int) -> None:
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
def _reverse(tables: ReversalTables, start: int, end: int) -> None:
    order, cut_cost = _index(tables, ORDER, start), _index(tables, CUT_COST, start)
    _exchange_reversed(tables.table, order, order, end - start)
    _exchange_reversed(tables.table, cut_cost, cut_cost, end - start + 1)
    for word in range(tables.cut_codes.words):
        left = _index(tables, FIRST_SIDE + 2 * word, start)
        _exchange_reversed(tables.table, left, left + tables.stride, end - start + 1)
    _refresh(tables, start, start)
    _refresh(tables, end, end)


@inlined
def _bits_between(low: int, high: int) -> Word:
    """Bits `low` to `high` - 1 of a word, where either may lie outside it."""
    low, high = max(low, 0), min(high, SCAN)
    if low >= high:
        return np.uint64(0)
    return (~np.uint64(0) >> np.uint64(SCAN - (high - low))) << np.uint64(low)


@inlined
def _delta_costs(tables: ReversalTables, partner: int) -> Vector:
    """The delta costs of reversing up to eight partners, plus the cost of the cut in hand."""
    deltas = _repeat(0) - _load(tables.table, _index(tables, CUT_COST, partner))
    for side in range(len(tables.count_codes)):
        overload_code = _load(tables.table, _index(tables, FIRST_SIDE + side, partner))
        deltas += bits_set(overload_code & _repeat(tables.count_codes[side]))
    return deltas


@inlined
def _delta_cost(tables: ReversalTables, cut: int, partner: int) -> int:
    table = tables.table
    delta = -table[_index(tables, CUT_COST, cut)] - table[_index(tables, CUT_COST, partner)]
    for side, count_code in enumerate(tables.count_codes):
        delta += count_bits(
            np.uint64(count_code & table[_index(tables, FIRST_SIDE + side, partner)])
        )
    return delta


@inlined
def _violated_cut(tables: ReversalTables, rng: Rng, first: int, cut: int) -> int:
    """A cut inside the next overloaded window after `cut`, or `cut` if there is none."""
    start = cut
    for _ in range(tables.cars // WIDTH + 2):
        violated = lane_bits(_load(tables.table, _index(tables, CUT_COST, start)))
        if violated:
            start += lowest_bit(violated)
            violated = lane_bits(_load(tables.table, _index(tables, CUT_COST, start)))
            return start + random_bit(rng, violated)
        start = start + WIDTH if start + WIDTH <= tables.cars else first
    return cut


@inlined
def _find_partner(tables: ReversalTables, rng: Rng, first: int, cut: int, allowed: int) -> int:
    """A partner that gains, or else one that costs at most `allowed`, or else -1."""
    cut_cost, depth = tables.table[_index(tables, CUT_COST, cut)], tables.cut_codes.depth
    low = max(cut - tables.plan.reach, first)
    high = min(cut + tables.plan.reach, tables.cars) + 1
    scans = (high - low + SCAN - 1) // SCAN
    scan, partner = below(rng, scans), -1
    for _ in range(min(scans, tables.plan.scans)):
        start = low + scan * SCAN
        scan = scan + 1 if scan + 1 < scans else 0
        gaining = acceptable = np.uint64(0)
        for offset in range(0, SCAN, WIDTH):
            deltas = _delta_costs(tables, start + offset)
            gaining |= lane_bits(deltas < _repeat(cut_cost)) << np.uint64(offset)
            acceptable |= lane_bits(deltas < _repeat(cut_cost + allowed + 1)) << np.uint64(offset)
        near = max(depth, 2)
        valid = _bits_between(0, high - start)
        valid &= ~_bits_between(cut - near + 1 - start, cut + near - start)
        if gaining & valid:
            return start + random_bit(rng, gaining & valid)
        if acceptable & valid and partner < 0:
            partner = start + random_bit(rng, acceptable & valid)
    return partner


@inlined
def _export(tables: ReversalTables, order: NDArray[np.int32]) -> None:
    for position in range(tables.cars):
        order[position] = tables.table[np.uint64(SCAN + position)]


@kernel
def anneal_by_reversals(
    tables: ReversalTables, state: SearchState, tries: int, temperature: float, target: int
) -> int:
    """Anneal the order from `tries` cuts, or stop at the target; return the lowest cost met.

    The last order is left in `state.scratch`, for `set_order`.
    """
    totals, rng, first, cut_codes = (
        state.totals,
        state.rng,
        len(state.problem.kept),
        tables.cut_codes,
    )
    for position, c in enumerate(state.order):
        tables.table[SCAN + position] = c
    _refresh(tables, 0, tables.cars)
    cost = lowest = totals.cost
    unsaved = False
    for _ in range(tries):
        if totals.best_cost <= target:
            break
        word = random_word(rng)
        cut = first + scaled(word, tables.cars + 1 - first)
        if np.int64(word >> np.uint64(48)) < tables.plan.at_violation * 2**16:
            cut = _violated_cut(tables, rng, first, cut)
        for index in range(cut_codes.words):
            tables.count_codes[2 * index] = _left(tables, cut_codes.count_code, index, cut)
            tables.count_codes[2 * index + 1] = _right(tables, cut_codes.count_code, index, cut)
        partner = _find_partner(tables, rng, first, cut, int(exponential(rng) * temperature))
        totals.moves += SCAN * tables.plan.scans
        if partner < 0:
            continue
        delta = _delta_cost(tables, cut, partner)
        if delta > 0 and unsaved:
            _export(tables, state.best_order)
            unsaved = False
        _reverse(tables, min(cut, partner), max(cut, partner))
        cost += delta
        lowest = min(lowest, cost)
        if cost < totals.best_cost:
            totals.best_cost, unsaved = cost, True
    if unsaved:
        _export(tables, state.best_order)
    _export(tables, state.scratch)
    return lowest
