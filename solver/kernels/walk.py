"""A sequence under local search: its order, its cost by objective, and the best order so far."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.batches import Paint, change_between, colour_price, paint_of
from solver.kernels.bits import new_dice
from solver.kernels.compiling import NO_COST, copy_into, inlined, kernel, record
from solver.kernels.line import Line
from solver.kernels.loads import Loads, loads_of, price, recount, update
from solver.kernels.moves import Move, is_reflection, is_swap, new_cuts


class Walk(NamedTuple):
    line: Line
    loads: Loads
    paint: Paint
    dice: Any
    order: NDArray[np.int32]
    best_order: NDArray[np.int32]
    spare: NDArray[np.int32]
    now: Any  # A record: high, low, colour and cost, the same of the best order, and moves.


def walk_of(line: Line, needs: NDArray[np.bool_], seed: int, stream: int) -> Walk:
    """A walk that has no order yet: `go_to` gives it one."""
    order, best_order, spare = np.zeros((3, line.cars), np.int32)
    now = record(
        high=0,
        low=0,
        colour=0,
        cost=0,
        best_high=0,
        best_low=0,
        best_colour=0,
        best_cost=NO_COST,
        best_is_unsaved=False,
        moves=0,
    )
    dice = new_dice(seed, stream)
    return Walk(line, loads_of(line, needs), paint_of(line), dice, order, best_order, spare, now)


@inlined
def weighted(line: Line, high: int, low: int, colour: int) -> int:
    return line.high_weight * high + line.low_weight * low + line.colour_weight * colour


@inlined
def save_best(walk: Walk) -> None:
    """The best order is copied only on leaving it: a descent would copy it at every move."""
    if walk.now.best_is_unsaved:
        copy_into(walk.best_order, walk.order)
        walk.now.best_is_unsaved = False


@inlined
def _note_cost(walk: Walk) -> None:
    now = walk.now
    now.cost = weighted(walk.line, now.high, now.low, now.colour)
    if now.cost < now.best_cost:
        now.best_cost, now.best_is_unsaved = now.cost, True
        now.best_high, now.best_low, now.best_colour = now.high, now.low, now.colour


@kernel
def go_to(walk: Walk, order: NDArray[np.int32]) -> None:
    now, loads = walk.now, walk.loads
    copy_into(walk.order, order)
    now.high = now.low = now.colour = 0
    for option in range(len(loads.origin)):
        if option < loads.highs:
            now.high += recount(loads, order, option)
        else:
            now.low += recount(loads, order, option)
    for position, c in enumerate(order):
        walk.paint.colours[position + 1] = walk.line.colour[c]
        now.colour += change_between(walk.paint, position - 1, position)
    _note_cost(walk)
    save_best(walk)


@inlined
def high_price(walk: Walk, move: Move) -> int:
    return price(walk.loads, walk.order, move, 0, walk.loads.highs)


@inlined
def low_price(walk: Walk, move: Move) -> int:
    if walk.loads.highs == len(walk.loads.origin):
        return 0
    return price(walk.loads, walk.order, move, walk.loads.highs, len(walk.loads.origin))


@inlined
def paint_price(walk: Walk, move: Move) -> int:
    return colour_price(walk.paint, move) if walk.line.is_day else 0


@inlined
def _copy_block(target: NDArray[np.int32], block: NDArray[np.int32], flips: bool) -> None:
    last = len(block) - 1
    if flips:
        for index in range(len(block)):
            target[index] = block[np.uint64(last - index)]
    else:
        copy_into(target, block)


@inlined
def _rearrange(items: NDArray[np.int32], spare: NDArray[np.int32], move: Move) -> None:
    a, b, c, d = move.a, move.b, move.c, move.d
    if is_swap(move):
        items[a], items[c] = items[c], items[a]
        return
    middle, front = new_cuts(move)
    if not is_reflection(move):
        _copy_block(spare[a:], items[c:d], move.flips_back)
        copy_into(spare[middle:], items[b:c])
    _copy_block(spare[front:], items[a:b], move.flips_front)
    copy_into(items[a:], spare[a:d])


@kernel
def make(walk: Walk, move: Move, high: int, low: int, colour: int) -> None:
    """Make a move whose price in each objective is known."""
    now = walk.now
    if weighted(walk.line, high, low, colour) > 0:
        save_best(walk)
    update(walk.loads, walk.order, move)
    _rearrange(walk.order, walk.spare, move)
    if walk.line.is_day:
        _rearrange(walk.paint.colours[1:], walk.spare, move)
    now.high += high
    now.low += low
    now.colour += colour
    _note_cost(walk)
