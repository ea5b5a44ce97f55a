"""The packed construction's roulette wheel. It picks the candidate that `transition.drawn` would.

Looking up τ1 is slow on a long line, so the wheel is first built without it. Say that two
candidates then weigh the same, and that τ1 can scale one by at most 1.2 times the other. The
boundary between them lies between 1/2.2 = 0.45 and 1.2/2.2 = 0.55, so the random number 0.3 picks
the first whatever τ1 is. Only a number near a boundary needs the look-ups: see `_is_sure`.
"""

import numpy as np

from solver.kernels.ants.trails import Row, Trails, row_of, trail_ratio
from solver.kernels.ants.transition import Ant, drawn, power, weight, weight_without_tau1
from solver.kernels.bits import ONE, Word, count_bits, has_bit, lowest_bit
from solver.kernels.compiling import inlined
from solver.kernels.rng import uniform

FEW_CANDIDATES = 24  # Up to this many are searched without a branch.
# Below this ratio between a car's trails, most draws come out the same without them.
NEARLY_EQUAL = 1.6
ROUNDING = 1e-6  # Covers the rounding of trails, which are stored in 32 bits.


@inlined
def _weigh(
    ant: Ant, trails: Trails, row: Row, candidates: Word, position: int, with_pairs: bool
) -> tuple[int, float]:
    """List the candidates and their running sums. Return how many there are, and the total."""
    count, total_weight = 0, 0.0
    while candidates:
        c = lowest_bit(candidates)
        candidates &= candidates - ONE
        total_weight += (
            weight(ant, trails, row, c, position)
            if with_pairs
            else weight_without_tau1(ant, c, position)
        )
        ant.candidates[np.uint64(count)], ant.cumulative[np.uint64(count)] = c, total_weight
        count += 1
    return count, total_weight


@inlined
def _is_ordinary(count: int, total_weight: float) -> bool:
    return count <= FEW_CANDIDATES and 1e-300 < total_weight < 1e300


@inlined
def _is_at_most(weight: float, point: float) -> bool:
    """Floats that are not negative compare like their bit patterns, which is quicker."""
    return np.float64(weight).view(np.uint64) <= np.float64(point).view(np.uint64)  # type: ignore[return-value]


@inlined
def _passed(ant: Ant, count: int, point: float) -> int:
    """How many running sums are at most the point: counted in fours, then singly."""
    for index in range(FEW_CANDIDATES):
        ant.cumulative[np.uint64(count + index)] = np.inf
    fours = 0
    for index in range(3, FEW_CANDIDATES - 1, 4):
        fours += _is_at_most(ant.cumulative[index], point)
    passed = 4 * fours
    for index in range(3):
        passed += _is_at_most(ant.cumulative[np.uint64(4 * fours + index)], point)
    return passed


@inlined
def _spans(ant: Ant, rank: int, least: float, most: float) -> bool:
    """Whether every point between these two falls on the candidate of this rank."""
    before = ant.cumulative[np.uint64(rank - (rank > 0))]
    after = ant.cumulative[np.uint64(rank)]
    return bool((_is_at_most(before, least) | (rank == 0)) & ~_is_at_most(after, most))


@inlined
def _is_sure(ant: Ant, rank: int, draw: float, total_weight: float, ratio: float) -> bool:
    """Whether the draw falls here however τ1 scales each weight, between 1 and `ratio`.

    Let the candidates up to a boundary hold the share s of the weight without τ1. With τ1 they hold
    the most if only they are scaled by r: rs / (rs + 1 - s). That equals the draw u where
    u - s = (r - 1)u(1 - u) / (u + r(1 - u)). The divisor is at least 1, and the other direction is
    alike, so a boundary further from u than (r - 1)u(1 - u) cannot cross it.
    """
    error_bound = (ratio - 1) * draw * (1 - draw) + ROUNDING
    return _spans(
        ant, rank, max(draw - error_bound, 0.0) * total_weight, (draw + error_bound) * total_weight
    )


@inlined
def choose(ant: Ant, trails: Trails, car: int, candidates: Word, position: int) -> int:
    """Draw the class that follows a car."""
    row, draw = row_of(trails, car), uniform(ant.rng)
    if position and not row.buckets:
        # The same call as below: knowing these facts, the compiler drops their tests here.
        count, total_weight = _weigh(ant, trails, row, candidates, position, True)
    else:
        # The tables of a long line are far larger than the caches, so a look-up is worth avoiding.
        if ant.transition.uses_pairs and trail_ratio(trails, car) < NEARLY_EQUAL:
            count, total_weight = _weigh(ant, trails, row, candidates, position, False)
            if _is_ordinary(count, total_weight):
                rank = _passed(ant, count, draw * total_weight)
                ratio = power(trail_ratio(trails, car), ant.transition.alpha1)
                if _is_sure(ant, rank, draw, total_weight, ratio):
                    return ant.candidates[np.uint64(rank)]
                ant.last_choice[np.uint64(car)] = ant.candidates[np.uint64(rank)]
        count, total_weight = _weigh(ant, trails, row, candidates, position, True)
    if not _is_ordinary(count, total_weight):
        return drawn(ant, count, draw)
    # Ants soon repeat each other. The processor predicts this test and runs ahead to the next car.
    usual = ant.last_choice[np.uint64(car)]
    rank = count_bits(candidates & ((ONE << np.uint64(usual)) - ONE))
    point = draw * total_weight
    if has_bit(candidates, usual) and _spans(ant, rank, point, point):
        return usual
    chosen = ant.candidates[np.uint64(_passed(ant, count, point))]
    ant.last_choice[np.uint64(car)] = chosen
    return chosen
