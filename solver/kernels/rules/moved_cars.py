"""Which cars have left their relative order in an earlier plan.

`ranks` has, for each position, the car's place in that plan from 1. It is negated once the car has
moved, and 0 for a new car. The positive ranks always rise along the line. So they are never more
than the longest increasing subsequence, and the true number of moved cars is never more than ours.
"""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import inlined
from solver.kernels.local_search.moves import Move, is_reversal, new_cuts, source

Ranks = NDArray[np.int32]
_LAST = 2**31 - 1


@inlined
def _landings(move: Move) -> tuple[int, int, int, int]:
    """Where the cars that count as moving land: two ranges, either of which may be empty.

    Of two blocks side by side, only the shorter need count, unless the longer is reversed.
    """
    middle, front = new_cuts(move)
    if move.b == move.c and not is_reversal(move):
        if move.b - move.a <= move.d - move.c:
            if not move.flips_back:
                return move.a, move.a, front, move.d
        elif not move.flips_front:
            return move.a, middle, move.d, move.d
    return move.a, middle, front, move.d


@inlined
def _nearest_rank(ranks: Ranks, move: Move, position: int, step: int, limit: int) -> int:
    """After the move, the rank of the first unmoved car from a position on, or else `limit`."""
    a, b, c, d = _landings(move)
    while 0 <= position < len(ranks):
        rank = ranks[np.uint64(source(move, position))]
        if rank > 0 and not (a <= position < b or c <= position < d):
            return rank
        position += step
    return limit


@inlined
def moved_delta(ranks: Ranks, move: Move, marks: Ranks, is_made: bool) -> int:
    """The change in moved cars. A car that lands between its old neighbours is unmoved again.

    If the move `is_made`, the ranks are signed anew, still in their places before the move.
    """
    a, b, c, d = _landings(move)
    change = low = 0
    for start, end in ((a, b), (c, d)):
        if start == end:
            continue
        low = max(low, _nearest_rank(ranks, move, start - 1, -1, 0))
        high = _nearest_rank(ranks, move, end, 1, _LAST)
        for position in range(start, end):
            rank = ranks[np.uint64(source(move, position))]
            fits = low < abs(rank) < high
            low = abs(rank) if fits else low
            change += int(rank > 0) - int(fits)
            marks[np.uint64(position)] = abs(rank) if fits else -abs(rank)
    if is_made:
        for start, end in ((a, b), (c, d)):
            for position in range(start, end):
                ranks[source(move, position)] = marks[position]
    return change


@inlined
def old_place(ranks: Ranks, position: int) -> int:
    """The first cut at which a moved car would be back in its relative order."""
    rank, cut = -ranks[position], position
    while cut < len(ranks) and ranks[cut] < rank:
        cut += 1
    while cut > 0 and not 0 < ranks[cut - 1] < rank:
        cut -= 1
    return cut
