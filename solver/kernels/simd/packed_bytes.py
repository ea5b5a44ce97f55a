"""Arithmetic on the eight bytes of a word at once ("SIMD within a register")."""

import numpy as np

from solver.kernels.bits import Word
from solver.kernels.compiling import inlined

BYTES = 8
ONES = np.uint64(0x0101010101010101)
TOPS = np.uint64(0x8080808080808080)
SEVEN = np.uint64(7)


@inlined
def nonzero_bytes(word: Word) -> Word:
    """1 in each byte that is above 0. No byte may be above 128."""
    return ((word + ~TOPS) >> SEVEN) & ONES


@inlined
def bytes_at_least(word: Word, floor: Word) -> Word:
    """1 in each byte that reaches its floor: 0x83 - 3 keeps the top bit, and 0x82 - 3 does not."""
    return (((word | TOPS) - floor) >> SEVEN) & ONES


@inlined
def top_bits(tops: Word) -> Word:
    """Gather the top bit of each byte. No other bit may be set.

    The factor has a bit at every seventh place, which carries bit 8i + 7 to bit 56 + i.
    """
    return (tops * np.uint64(0x0002040810204081)) >> np.uint64(56)


@inlined
def byte_sum(word: Word) -> int:
    """The product's top byte is the sum of all eight, which must be below 256."""
    return np.int64((word * ONES) >> np.uint64(56))  # type: ignore[return-value]


@inlined
def overloads(load: Word, capacity: Word, counts_excess: bool) -> Word:
    """Each option's cost for a window with this load."""
    over = bytes_at_least(load, capacity + ONES)
    return ((load | TOPS) - capacity) & (over * np.uint64(0x7F)) if counts_excess else over
