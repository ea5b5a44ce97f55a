"""A move of the local searches, and what it does to positions."""

from typing import NamedTuple

from solver.kernels.compiling import inlined


class Move(NamedTuple):
    """The front block [a, b) and the back block [c, d) change places, each perhaps reversed.

    A swap has blocks of one car. A shift (the paper's insertion) has nothing between its blocks.
    A reversal (its reflection) has only a front block. Cut i is the gap before position i.
    """

    a: int
    b: int
    c: int
    d: int
    flips_front: bool
    flips_back: bool


@inlined
def swap(one: int, other: int) -> Move:
    first, last = min(one, other), max(one, other)
    return Move(first, first + 1, last, last + 1, False, False)


@inlined
def reversal(one_cut: int, other_cut: int) -> Move:
    end = max(one_cut, other_cut)
    return Move(min(one_cut, other_cut), end, end, end, True, False)


@inlined
def shift(start: int, end: int, cut: int, flips: bool) -> Move:
    """Put the block [start, end) in at a cut."""
    if cut < start:
        return Move(cut, start, start, end, False, flips)
    return Move(start, end, end, max(cut, end), flips, False)


@inlined
def is_swap(move: Move) -> bool:
    return move.b - move.a == 1 and move.d - move.c == 1


@inlined
def is_reversal(move: Move) -> bool:
    return move.c == move.d


@inlined
def changes_something(move: Move) -> bool:
    if is_reversal(move):
        return move.flips_front and move.d - move.a > 1
    return move.a < move.b <= move.c < move.d


@inlined
def new_cuts(move: Move) -> tuple[int, int]:
    """Where the back block ends and where the front block starts, after the move."""
    return move.a + move.d - move.c, move.d - (move.b - move.a)


@inlined
def source(move: Move, position: int) -> int:
    """Where the car at a position after the move stood before it."""
    middle, front = new_cuts(move)
    if position < move.a or position >= move.d:
        return position
    if position < middle:
        offset = position - move.a
        return move.d - 1 - offset if move.flips_back else move.c + offset
    if position < front:
        return move.b + position - middle
    offset = position - front
    return move.b - 1 - offset if move.flips_front else move.a + offset


@inlined
def destination(move: Move, position: int) -> int:
    """Where the car at a position before the move stands after it."""
    middle, front = new_cuts(move)
    return source(Move(move.a, middle, front, move.d, move.flips_back, move.flips_front), position)
