"""Bit counts and random numbers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from solver.kernels.compiling import inlined, intrinsic, kernel, record

Word = Any  # A 64-bit unsigned integer.
ONE = np.uint64(1)
LOW_HALF = np.uint64(0xFFFFFFFF)


def _counting(instruction: Callable[[Any, Any], Any]) -> Any:
    @intrinsic
    def count(context: Any, word: Any) -> Any:
        return types.int64(types.uint64), lambda c, builder, s, args: instruction(builder, args[0])

    return count


_ZERO_IS_DEFINED = ir.Constant(ir.IntType(1), 0)
count_bits = _counting(lambda builder, word: builder.ctpop(word))
lowest_bit = _counting(lambda builder, word: builder.cttz(word, _ZERO_IS_DEFINED))


@inlined
def has_bit(word: Word, index: int) -> int:
    return np.int64((word >> np.uint64(index)) & ONE)  # type: ignore[return-value]


def new_dice(seed: int, stream: int) -> Any:
    """The random state of one thread of a search."""
    return record(state=np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64)[0])


@inlined
def random_word(dice: Any) -> Word:
    """SplitMix64 (Steele, Lea and Flood, 2014)."""
    dice.state += np.uint64(0x9E3779B97F4A7C15)
    word = dice.state
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@inlined
def uniform(dice: Any) -> float:
    return np.int64(random_word(dice) >> np.uint64(11)) * 2.0**-53


@inlined
def exponential(dice: Any) -> float:
    """-ln(uniform), with straight lines between the powers of two."""
    word = random_word(dice)
    return (lowest_bit(word) + np.int64(word >> np.uint64(48)) * 2.0**-16) * 0.6931471805599453


@inlined
def scaled(word: Word, count: int) -> int:
    """The low half of a random word as a number from 0 to `count` - 1."""
    return np.int64(((word & LOW_HALF) * np.uint64(count)) >> np.uint64(32))  # type: ignore[return-value]


@inlined
def below(dice: Any, count: int) -> int:
    return scaled(random_word(dice), count)


@kernel
def peek(dice: Any) -> float:
    """The next uniform number, without using it up."""
    state = dice.state
    number = uniform(dice)
    dice.state = state
    return number


@inlined
def random_bit(dice: Any, word: Word) -> int:
    """The index of one of the word's set bits."""
    for _ in range(below(dice, count_bits(word))):
        word &= word - ONE
    return lowest_bit(word)
