"""Random numbers. Each search carries its own generator, so that seeded runs repeat."""

import numpy as np

from solver.kernels.bits import ONE, Word, count_bits, lowest_bit
from solver.kernels.compiling import inlined, kernel
from solver.kernels.records import Record

LOW_HALF = np.uint64(0xFFFFFFFF)


class Rng(Record):
    state: np.uint64 = np.uint64(0)


def new_rng(seed: int, stream: int) -> Rng:
    """The random state of one thread of a search."""
    return Rng(state=np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64)[0])


@inlined
def random_word(rng: Rng) -> Word:
    """SplitMix64 (Steele, Lea and Flood, 2014)."""
    rng.state += np.uint64(0x9E3779B97F4A7C15)
    word = rng.state
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@inlined
def uniform(rng: Rng) -> float:
    return np.int64(random_word(rng) >> np.uint64(11)) * 2.0**-53


@inlined
def exponential(rng: Rng) -> float:
    """-ln(uniform), with straight lines between the powers of two."""
    word = random_word(rng)
    return (lowest_bit(word) + np.int64(word >> np.uint64(48)) * 2.0**-16) * 0.6931471805599453


@inlined
def scaled(word: Word, count: int) -> int:
    """The low half of a random word as a number from 0 to `count` - 1."""
    return np.int64(((word & LOW_HALF) * np.uint64(count)) >> np.uint64(32))  # type: ignore[return-value]


@inlined
def below(rng: Rng, count: int) -> int:
    return scaled(random_word(rng), count)


@kernel
def peek(rng: Rng) -> float:
    """The next uniform number, without using it up."""
    state = rng.state
    number = uniform(rng)
    rng.state = state
    return number


@inlined
def random_bit(rng: Rng, word: Word) -> int:
    """The index of one of the word's set bits."""
    for _ in range(below(rng, count_bits(word))):
        word &= word - ONE
    return lowest_bit(word)
