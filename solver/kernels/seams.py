"""Prices a seam between two runs of cars with one AND and one bit count. For short windows.

A window across a seam holds `x` of an option's cars on one side and `y` on the other, and it is
overloaded if x + y > p. For each window and each value v there is a bit. One side's *claim* sets it
if x is v, the other side's *crowding* if y > p - v. Bits set in both are overloaded windows.
Where excess is counted, the claim sets every v up to x.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import inlined
from solver.kernels.lanes import Lanes, lane_bits, loader, repeater
from solver.kernels.line import Line, option_bits

BITS = 64
MOST_WORDS = 8
LONGEST_WINDOW = 16
_NEVER = 127

_load, _repeat = loader(Lanes(8, BITS)), repeater(Lanes(8, BITS))


class Code(NamedTuple):
    """A bit is set where the count of its option, in the cars that it covers, is in its range."""

    covers: NDArray[np.int8]  # [word, distance from the seam, bit], flat: -1 or 0.
    above: NDArray[np.int8]
    below: NDArray[np.int8]
    on_line: NDArray[np.int64]  # [word, cars to the end of the line]: the bits that cover no more.


class Seams(NamedTuple):
    words: int
    depth: int  # How many cars from a seam matter.
    needs: NDArray[np.int8]  # [class, word, bit], flat.
    claim: Code
    crowding: Code


def _bit_ranges(line: Line) -> list[tuple[int, int, int, int, int, int]]:
    """For each bit: option, near cars, least and most of the claim, far cars, least crowding."""
    bits = []
    for option, (p, q) in enumerate(zip(line.capacity.tolist(), line.window.tolist(), strict=True)):
        for near in range(1, q):
            for v in range(p + 1 - (q - near), near + 1):
                if line.worst > 1 or 0 <= v <= p + 1:
                    most = near if line.worst > 1 or v > p else v
                    bits.append((option, near, v, most, q - near, p + 1 - v))
    return bits


def seams_of(line: Line, needs: NDArray[np.bool_]) -> Seams | None:
    """The tables for a line, or None where its windows are too many or too long."""
    if line.is_day or line.longest_window > LONGEST_WINDOW:
        return None
    bits = _bit_ranges(line)
    words, depth = -(-len(bits) // BITS), line.longest_window - 1
    if not 0 < words <= MOST_WORDS:
        return None
    bits += [(0, 0, _NEVER, 0, 0, _NEVER)] * (words * BITS - len(bits))
    option, near, least, most, far, crowded = np.array(bits).T.reshape(-1, words, 1, BITS)

    def code(cars: NDArray[np.int64], low: NDArray[np.int64], high: NDArray[np.int64]) -> Code:
        distance = np.arange(depth + 1)[:, None]
        return Code(
            covers=-(distance[:-1] < cars).astype(np.int8).ravel(),
            above=(low - 1).astype(np.int8).ravel(),
            below=(high + 1).astype(np.int8).ravel(),
            on_line=option_bits(cars <= distance).view(np.int64),
        )

    by_bit = needs[:, option.ravel()].astype(np.int8).ravel()
    return Seams(words, depth, by_bit, code(near, least, most), code(far, crowded, far))


@inlined
def encode(
    seams: Seams, code: Code, word: int, cars: NDArray[np.int64], first: int, step: int, count: int
) -> int:
    """One word for the `count` cars from a seam, `first` onwards, to an end of the line."""
    count = min(count, seams.depth)
    load = _repeat(0)
    for distance in range(count):
        c = cars[np.uint64(first + distance * step)]
        needs = _load(seams.needs, (c * seams.words + word) * BITS)
        load += needs & _load(code.covers, (word * seams.depth + distance) * BITS)
    in_range = (_load(code.above, word * BITS) < load) & (load < _load(code.below, word * BITS))
    return np.int64(lane_bits(in_range)) & code.on_line[np.uint64(word), np.uint64(count)]
