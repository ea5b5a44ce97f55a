"""Counts the overloaded windows across a cut with one AND and one bit count. For short windows.

A cut is the gap between two positions. A window across it holds `x` of an option's cars on one side
and `y` on the other, and is overloaded if x + y > p. There is a bit for each window and each value
v of x with which it could be overloaded. One side's *count code* sets the bit if x is v, and the
other side's *overload code* if y > p - v. Bits set in both are overloaded windows. Where excess is
counted, the count code sets every v up to x.

Take the ratio 1/3 and the flags 0 1 | 0 1. Two windows cross the cut, and one bit is in both codes:

    window    x  y   bit    count code   overload code
    1 | 0 1   1  1   v = 0  0            0
                     v = 1  1            1
    0 1 | 0   1  0   v = 1  1            0
                     v = 2  0            1
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import Matrix, inlined
from solver.kernels.problem import ProblemArrays, option_bits
from solver.kernels.simd.vectors import VectorType, lane_bits, loader, repeater

BITS = 64
MOST_WORDS = 8
LONGEST_WINDOW = 16
_NEVER = 127

_load, _repeat = loader(VectorType(8, BITS)), repeater(VectorType(8, BITS))


class Code(NamedTuple):
    """A bit is set where the count of its option, in the cars that it covers, is in its range."""

    covers: NDArray[np.int8]  # [word, distance from the cut, bit], flat: -1 or 0.
    above: NDArray[np.int8]
    below: NDArray[np.int8]
    on_line: Matrix[np.int64]  # [word, cars to the end of the line]: the bits that cover no more.


class CutCodes(NamedTuple):
    words: int
    depth: int  # How many cars from a cut matter.
    needs: NDArray[np.int8]  # [class, word, bit], flat.
    count_code: Code
    overload_code: Code


def _bit_ranges(problem: ProblemArrays) -> list[tuple[int, int, int, int, int, int]]:
    """For each bit: option, near cars, least and most x, far cars, least y that overloads."""
    bits = []
    for option, (p, q) in enumerate(
        zip(problem.capacity.tolist(), problem.window.tolist(), strict=True)
    ):
        for near in range(1, q):
            for v in range(p + 1 - (q - near), near + 1):
                if problem.max_window_cost > 1 or 0 <= v <= p + 1:
                    most = near if problem.max_window_cost > 1 or v > p else v
                    bits.append((option, near, v, most, q - near, p + 1 - v))
    return bits


def cut_codes_of(problem: ProblemArrays, needs: NDArray[np.bool_]) -> CutCodes | None:
    """The tables, or None unless the problem is the plain classic one with few, short windows."""
    if not problem.is_plain_classic or problem.longest_window > LONGEST_WINDOW:
        return None
    bits = _bit_ranges(problem)
    words, depth = -(-len(bits) // BITS), problem.longest_window - 1
    if not 0 < words <= MOST_WORDS:
        return None
    bits += [(0, 0, _NEVER, 0, 0, _NEVER)] * (words * BITS - len(bits))
    option, near, least, most, far, overloading = np.array(bits).T.reshape(-1, words, 1, BITS)

    def code(cars: NDArray[np.int64], low: NDArray[np.int64], high: NDArray[np.int64]) -> Code:
        distance = np.arange(depth + 1)[:, None]
        return Code(
            covers=-(distance[:-1] < cars).astype(np.int8).ravel(),
            above=(low - 1).astype(np.int8).ravel(),
            below=(high + 1).astype(np.int8).ravel(),
            on_line=option_bits(cars <= distance).view(np.int64),
        )

    by_bit = needs[:, option.ravel()].astype(np.int8).ravel()
    return CutCodes(words, depth, by_bit, code(near, least, most), code(far, overloading, far))


@inlined
def encode(
    cut_codes: CutCodes,
    code: Code,
    word: int,
    cars: NDArray[np.int64],
    first: int,
    step: int,
    count: int,
) -> int:
    """One word for the `count` cars from a cut, `first` onwards, to an end of the line."""
    count = min(count, cut_codes.depth)
    load = _repeat(0)
    for distance in range(count):
        c = cars[np.uint64(first + distance * step)]
        needs = _load(cut_codes.needs, (c * cut_codes.words + word) * BITS)
        load += needs & _load(code.covers, (word * cut_codes.depth + distance) * BITS)
    in_range = (_load(code.above, word * BITS) < load) & (load < _load(code.below, word * BITS))
    return np.int64(lane_bits(in_range)) & code.on_line[np.uint64(word), np.uint64(count)]
