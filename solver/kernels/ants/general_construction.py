"""Figure 1's construction for any instance, also a production day or one with kept cars."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ants.trails import Trails, pair_pheromone, row_of
from solver.kernels.ants.transition import (
    Ant,
    begin,
    cars_left,
    deposit_class_pheromone,
    drawn,
    heuristic,
    place,
    weight,
)
from solver.kernels.bits import Word, count_bits, has_bit
from solver.kernels.compiling import Matrix, inlined, kernel
from solver.kernels.problem import ProblemArrays
from solver.kernels.records import Record
from solver.kernels.rng import uniform

BLOCKED = 2**60


class PrefixTotals(Record):
    position: int = 0  # The next one to fill.
    cost: int = 0
    colour: int = 0  # Of the last car.
    batch: int = 0  # How many cars in a row have had that colour.
    full: np.uint64 = np.uint64(0)  # A bit for each option that one more car would violate.
    unavoidable: int = 0  # Violations that any next car adds.
    candidates: int = 0


class Prefix(NamedTuple):
    """The cars that an ant has placed so far, and what each class would cost next."""

    load: NDArray[np.int64]  # By option, of the last q - 1 cars.
    colour_left: NDArray[np.int64]
    colour_cost: NDArray[np.int64]  # BLOCKED where the batch limit forbids the colour.
    added_cost: NDArray[np.int64]  # By class: the cost that it adds, less what every class adds.
    totals: PrefixTotals


def new_prefix(problem: ProblemArrays) -> Prefix:
    colours = int(problem.colour.max()) + 1
    return Prefix(
        load=np.zeros_like(problem.window),
        colour_left=np.zeros(colours, np.int64),
        colour_cost=np.zeros(colours, np.int64),
        added_cost=np.zeros_like(problem.demand),
        totals=PrefixTotals(),
    )


@inlined
def _needs_at(ant: Ant, problem: ProblemArrays, position: int) -> Word:
    if 0 <= position < problem.cars:
        return problem.needs[ant.order[position]]
    if -len(problem.earlier) <= position < 0:
        return problem.needs[problem.earlier[position]]
    return np.uint64(0)


@inlined
def _overload(problem: ProblemArrays, option: int, load: int) -> int:
    return min(max(load - problem.capacity[option], 0), problem.max_window_cost)


@inlined
def _colour_costs(problem: ProblemArrays, prefix: Prefix) -> None:
    """Block the colours after which more cars than necessary would pass the batch limit.

    Only the most numerous colour can run out of other cars to break up its batches.
    """
    totals, left, limit = prefix.totals, prefix.colour_left, problem.batch_limit
    most = 0
    for colour in range(len(left)):
        if left[colour] > left[most]:
            most = colour
    room = limit * (problem.cars - totals.position - left[most])
    least = BLOCKED
    for colour in range(len(left)):
        batch = totals.batch + 1 if colour == totals.colour else 1
        surplus = left[most] - (1 + max(limit - batch, 0) if colour == most else 0)
        overrun = (batch > limit) + max(surplus - room, 0) if left[colour] else BLOCKED
        prefix.colour_cost[colour] = overrun
        least = min(least, overrun)
    for colour in range(len(left)):
        change = problem.colour_weight if 0 <= totals.colour != colour else 0
        prefix.colour_cost[colour] = change if prefix.colour_cost[colour] == least else BLOCKED


@inlined
def _weigh_candidates(ant: Ant, trails: Trails, problem: ProblemArrays, prefix: Prefix) -> None:
    """Figure 1, line 4: list the classes that add the least cost, with their weights."""
    totals = prefix.totals
    full, unavoidable = np.uint64(0), 0
    for option, load in enumerate(prefix.load):
        already = _overload(problem, option, load)
        full |= np.uint64(_overload(problem, option, load + 1) - already) << np.uint64(option)
        unavoidable += already
    totals.full, totals.unavoidable = full, unavoidable
    if problem.is_day:
        _colour_costs(problem, prefix)

    high, low, least = full & problem.high_options, full & ~problem.high_options, BLOCKED
    for c in range(len(problem.needs)):
        added_cost = problem.high_weight * count_bits(problem.needs[c] & high)
        if problem.is_day:
            added_cost += problem.low_weight * count_bits(problem.needs[c] & low)
            added_cost += prefix.colour_cost[np.uint64(problem.colour[c])]
        prefix.added_cost[c] = added_cost if cars_left(ant, c) else BLOCKED
        least = min(least, prefix.added_cost[c])

    count = 0
    for c in range(len(problem.needs)):
        ant.candidates[np.uint64(count)] = c
        count += prefix.added_cost[c] == least
    weights, row = 0.0, row_of(trails, ant.cars[max(totals.position - 1, 0)])
    for index in range(count):
        weights += weight(ant, trails, row, ant.candidates[index], totals.position)
        ant.cumulative[index] = weights
    totals.candidates = count


@inlined
def _violations_added(problem: ProblemArrays, prefix: Prefix, c: int) -> int:
    return count_bits(problem.needs[c] & prefix.totals.full) + prefix.totals.unavoidable


@inlined
def _every_candidate_violates(ant: Ant, problem: ProblemArrays, prefix: Prefix) -> bool:
    """The condition for τ2's deposit (section 5)."""
    for index in range(prefix.totals.candidates):
        if not _violations_added(problem, prefix, ant.candidates[index]):
            return False
    return True


@inlined
def _close_windows(ant: Ant, problem: ProblemArrays, prefix: Prefix, position: int) -> None:
    """Add the cost of the windows that end at a position, and slide them on."""
    needs = _needs_at(ant, problem, position)
    for option, window in enumerate(problem.window):
        load = prefix.load[option] + has_bit(needs, option)
        start = position - window + 1
        if (position >= 0 and start < problem.cars) if problem.is_day else start >= 0:
            is_high = has_bit(problem.high_options, option)
            unit = problem.high_weight if is_high else problem.low_weight
            prefix.totals.cost += unit * _overload(problem, option, load)
        prefix.load[option] = load - has_bit(_needs_at(ant, problem, start), option)


@inlined
def _append(ant: Ant, problem: ProblemArrays, prefix: Prefix, c: int) -> None:
    totals, colour = prefix.totals, problem.colour[c]
    place(ant, c, totals.position)
    _close_windows(ant, problem, prefix, totals.position)
    if 0 <= totals.colour != colour:
        totals.cost += problem.colour_weight
    totals.batch = totals.batch + 1 if colour == totals.colour else 1
    totals.colour = colour
    prefix.colour_left[colour] -= 1
    totals.position += 1


@kernel
def begin_general(ant: Ant, problem: ProblemArrays, prefix: Prefix) -> None:
    begin(ant, problem)
    totals = prefix.totals
    totals.position, totals.cost, totals.colour, totals.batch = 0, 0, problem.earlier_colour, 0
    prefix.colour_left[:] = 0
    for c, demand in enumerate(problem.demand):
        prefix.colour_left[problem.colour[c]] += demand
    for option, window in enumerate(problem.window):
        prefix.load[option] = 0
        for position in range(max(1 - window, -len(problem.earlier)), 0):
            prefix.load[option] += has_bit(_needs_at(ant, problem, position), option)
    for kept in problem.kept:
        _append(ant, problem, prefix, kept)


@kernel
def extend_general(
    ant: Ant, trails: Trails, problem: ProblemArrays, prefix: Prefix, length: int
) -> None:
    """Figure 1's loop: add cars until the sequence has this length."""
    while prefix.totals.position < length:
        _weigh_candidates(ant, trails, problem, prefix)
        chosen = drawn(ant, prefix.totals.candidates, uniform(ant.rng))
        if ant.transition.uses_classes and _every_candidate_violates(ant, problem, prefix):
            deposit_class_pheromone(ant, problem, prefix.totals.full, prefix.totals.unavoidable)
        _append(ant, problem, prefix, chosen)


@kernel
def build_general(ant: Ant, trails: Trails, problem: ProblemArrays, prefix: Prefix) -> int:
    """Let one ant build its sequence, and return the cost."""
    begin_general(ant, problem, prefix)
    extend_general(ant, trails, problem, prefix, problem.cars)
    if problem.is_day:
        for position in range(problem.cars, problem.cars + problem.longest_window):
            _close_windows(ant, problem, prefix, position)
    return prefix.totals.cost


@kernel
def read_factors(ant: Ant, trails: Trails, position: int, out: Matrix[np.float64]) -> None:
    """For each class with cars left, its η and its τ1 after the car before `position`."""
    for c in range(len(ant.next_car)):
        if cars_left(ant, c):
            out[c, 0] = heuristic(ant, c, position)
            if ant.transition.uses_pairs and position:
                out[c, 1] = pair_pheromone(
                    trails, row_of(trails, ant.cars[position - 1]), ant.next_car[c]
                )
