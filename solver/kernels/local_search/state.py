"""A sequence under local search: its order, its cost by criterion, and the best order so far."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import copy_into, inlined, kernel, subroutine
from solver.kernels.local_search.moves import Move, is_reversal, is_swap, new_cuts
from solver.kernels.local_search.paint_batches import (
    Paint,
    change_between,
    colour_delta_cost,
    paint_of,
)
from solver.kernels.local_search.window_loads import Loads, delta_cost, loads_of, recount, update
from solver.kernels.problem import ProblemArrays
from solver.kernels.records import NO_COST, Record
from solver.kernels.rng import Rng, new_rng


class Totals(Record):
    """The count of each criterion and their weighted cost, now and in the best order."""

    high: int = 0
    low: int = 0
    colour: int = 0
    cost: int = 0
    best_high: int = 0
    best_low: int = 0
    best_colour: int = 0
    best_cost: int = NO_COST
    best_is_unsaved: bool = False
    moves: int = 0  # How many were tried.


class SearchState(NamedTuple):
    problem: ProblemArrays
    loads: Loads
    paint: Paint
    rng: Rng
    order: NDArray[np.int32]
    best_order: NDArray[np.int32]
    scratch: NDArray[np.int32]
    totals: Totals


def new_state(
    problem: ProblemArrays, needs: NDArray[np.bool_], seed: int, stream: int
) -> SearchState:
    """A state that has no order yet: `set_order` gives it one."""
    order, best_order, scratch = np.zeros((3, problem.cars), np.int32)
    rng = new_rng(seed, stream)
    return SearchState(
        problem,
        loads_of(problem, needs),
        paint_of(problem),
        rng,
        order,
        best_order,
        scratch,
        Totals(),
    )


@inlined
def weighted(problem: ProblemArrays, high: int, low: int, colour: int) -> int:
    return problem.high_weight * high + problem.low_weight * low + problem.colour_weight * colour


@inlined
def save_best(state: SearchState) -> None:
    """The best order is copied only on leaving it: a descent would copy it at every move."""
    if state.totals.best_is_unsaved:
        copy_into(state.best_order, state.order)
        state.totals.best_is_unsaved = False


@inlined
def _note_cost(state: SearchState) -> None:
    totals = state.totals
    totals.cost = weighted(state.problem, totals.high, totals.low, totals.colour)
    if totals.cost < totals.best_cost:
        totals.best_cost, totals.best_is_unsaved = totals.cost, True
        totals.best_high, totals.best_low, totals.best_colour = (
            totals.high,
            totals.low,
            totals.colour,
        )


@kernel
def set_order(state: SearchState, order: NDArray[np.int32]) -> None:
    totals, loads = state.totals, state.loads
    copy_into(state.order, order)
    totals.high = totals.low = totals.colour = 0
    for option in range(len(loads.origin)):
        if option < loads.highs:
            totals.high += recount(loads, order, option)
        else:
            totals.low += recount(loads, order, option)
    for position, c in enumerate(order):
        state.paint.colours[position + 1] = state.problem.colour[c]
        totals.colour += change_between(state.paint, position - 1, position)
    _note_cost(state)
    save_best(state)


@inlined
def high_delta(state: SearchState, move: Move) -> int:
    return delta_cost(state.loads, state.order, move, 0, state.loads.highs)


@inlined
def low_delta(state: SearchState, move: Move) -> int:
    if state.loads.highs == len(state.loads.origin):
        return 0
    return delta_cost(state.loads, state.order, move, state.loads.highs, len(state.loads.origin))


@inlined
def colour_delta(state: SearchState, move: Move) -> int:
    return colour_delta_cost(state.paint, move) if state.problem.is_day else 0


@inlined
def _copy_block(destination: NDArray[np.int32], block: NDArray[np.int32], flips: bool) -> None:
    last = len(block) - 1
    if flips:
        for index in range(len(block)):
            destination[index] = block[np.uint64(last - index)]
    else:
        copy_into(destination, block)


@inlined
def rearrange(items: NDArray[np.int32], scratch: NDArray[np.int32], move: Move) -> None:
    a, b, c, d = move.a, move.b, move.c, move.d
    if is_swap(move):
        items[a], items[c] = items[c], items[a]
        return
    middle, front = new_cuts(move)
    if not is_reversal(move):
        _copy_block(scratch[a:], items[c:d], move.flips_back)
        copy_into(scratch[middle:], items[b:c])
    _copy_block(scratch[front:], items[a:b], move.flips_front)
    copy_into(items[a:], scratch[a:d])


@subroutine
def apply_move(state: SearchState, move: Move, high: int, low: int, colour: int) -> None:
    """Make a move whose delta cost in each criterion is known."""
    totals = state.totals
    if weighted(state.problem, high, low, colour) > 0:
        save_best(state)
    update(state.loads, state.order, move)
    rearrange(state.order, state.scratch, move)
    if state.problem.is_day:
        rearrange(state.paint.colours[1:], state.scratch, move)
    totals.high += high
    totals.low += low
    totals.colour += colour
    _note_cost(state)
