import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.kernels.rng import exponential, new_rng
from solver.kernels.simd.packed_bytes import (
    TOPS,
    byte_sum,
    nonzero_bytes,
    overloads,
    top_bits,
)
from tests.solver.instances import examples

eight_loads = st.lists(st.integers(0, 9), min_size=8, max_size=8)


@numba.njit
def tricks(load, capacity):
    nonzero = nonzero_bytes(load)
    tops = top_bits((nonzero << np.uint64(7)) & TOPS)
    return (
        nonzero,
        tops,
        overloads(load, capacity, False),
        overloads(load, capacity, True),
        byte_sum(load),
    )


@numba.njit
def exponentials(rng, count):
    return np.array([exponential(rng) for _ in range(count)])


def word(values):
    return np.uint64(int.from_bytes(bytes(map(int, values)), "little"))


@examples(200)
@given(eight_loads, eight_loads)
def test_the_byte_tricks_match_their_plain_twins(loads, capacities):
    excess = [max(load - capacity, 0) for load, capacity in zip(loads, capacities, strict=True)]
    assert tricks(word(loads), word(capacities)) == (
        word(load > 0 for load in loads),
        sum((load > 0) << option for option, load in enumerate(loads)),
        word(over > 0 for over in excess),
        word(excess),
        sum(loads),
    )


@pytest.mark.parametrize("threshold", [0.5, 2, 5])
def test_the_metropolis_threshold_has_an_exponential_tail(threshold):
    share = np.mean(exponentials(new_rng(0, 0), 400_000) > threshold)
    assert share == pytest.approx(np.exp(-threshold), rel=0.12)
