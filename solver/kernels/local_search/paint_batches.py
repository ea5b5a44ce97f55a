"""What a move does to the colour changes and the paint batches."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import inlined
from solver.kernels.local_search.moves import Move, is_reversal, new_cuts, source
from solver.kernels.problem import ProblemArrays

NO_COLOUR = -1


class Paint(NamedTuple):
    """`colours` has one more entry at each end: yesterday's last colour, and NO_COLOUR."""

    colours: NDArray[np.int32]
    cars: int
    limit: int


def paint_of(problem: ProblemArrays) -> Paint:
    colours = np.full(problem.cars + 2, NO_COLOUR, np.int32)
    colours[0] = problem.earlier_colour
    return Paint(colours, problem.cars, problem.batch_limit)


@inlined
def colour_at(paint: Paint, position: int) -> int:
    return paint.colours[np.uint64(position + 1)]


@inlined
def change_between(paint: Paint, one: int, other: int) -> int:
    """1 if the cars at these positions, side by side, would need a colour change."""
    first, second = colour_at(paint, one), colour_at(paint, other)
    return int((first != second) & (min(first, second) != NO_COLOUR))


@inlined
def colour_delta_cost(paint: Paint, move: Move) -> int:
    a, b, c, d = move.a, move.b, move.c, move.d
    before = change_between(paint, a - 1, a) + change_between(paint, d - 1, d)
    front_first, front_last = (b - 1, a) if move.flips_front else (a, b - 1)
    after = change_between(paint, front_last, d)
    if is_reversal(move):
        return after + change_between(paint, a - 1, front_first) - before
    back_first, back_last = (d - 1, c) if move.flips_back else (c, d - 1)
    before += change_between(paint, b - 1, b)
    after += change_between(paint, a - 1, back_first)
    if b == c:
        return after + change_between(paint, back_last, front_first) - before
    after += change_between(paint, back_last, b) + change_between(paint, c - 1, front_first)
    return after - before - change_between(paint, c - 1, c)


@inlined
def batch_edge(paint: Paint, position: int, direction: int) -> int:
    """The cut at which the batch around a position starts (direction -1) or ends (+1)."""
    colour = colour_at(paint, position)
    while position >= 0 and colour_at(paint, position) == colour:
        position += direction
    return position if direction > 0 else position + 1


@inlined
def _overrun_at(paint: Paint, move: Move, cuts: tuple[int, int, int, int]) -> int:
    """The cars past the limit, after a move, in the batches that touch the cuts."""
    overrun, measured = 0, 0
    for cut in cuts:
        for position in range(cut - 1, min(cut + 1, paint.cars)):
            if position < measured:
                continue
            colour = colour_at(paint, source(move, position))
            start, measured = position, position + 1
            while start > 0 and colour_at(paint, source(move, start - 1)) == colour:
                start -= 1
            while colour_at(paint, source(move, measured)) == colour:
                measured += 1
            overrun += max(measured - start - paint.limit, 0)
    return overrun


@inlined
def respects_batch_limit(paint: Paint, move: Move) -> bool:
    """Whether the move leaves no more cars past the limit than there are now."""
    if paint.limit == paint.cars:
        return True
    middle, front = new_cuts(move)
    after = _overrun_at(paint, move, (move.a, middle, front, move.d))
    no_move = Move(0, 0, 0, 0, False, False)
    return after == 0 or after <= _overrun_at(paint, no_move, move[:4])


@inlined
def overrun_delta(paint: Paint, move: Move) -> int:
    """The change in the cars past the limit."""
    if paint.limit == paint.cars:
        return 0
    middle, front = new_cuts(move)
    after = _overrun_at(paint, move, (move.a, middle, front, move.d))
    return after - _overrun_at(paint, Move(0, 0, 0, 0, False, False), move[:4])
