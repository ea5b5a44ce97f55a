"""Simulated annealing over a mix of move types. At temperature 0 it takes what is no worse."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import Matrix, inlined, kernel, subroutine
from solver.kernels.local_search.moves import Move, changes_something, is_swap, swap
from solver.kernels.local_search.paint_batches import respects_batch_limit
from solver.kernels.local_search.proposals import (
    SHUFFLE,
    MoveType,
    ViolationSample,
    new_violation_sample,
    pick_cars,
    propose,
    sample_violations,
    track_move,
)
from solver.kernels.local_search.state import (
    SearchState,
    apply_move,
    colour_delta,
    high_delta,
    low_delta,
    save_best,
)
from solver.kernels.problem import ProblemArrays
from solver.kernels.records import Record
from solver.kernels.rng import below, exponential, random_word

UNLIMITED = 2**30
# An inverse temperature at which no draw of the Metropolis test lets a worse move through.
FROZEN = 1_000.0


class InverseTemperature(Record):
    """By criterion, 1/T: the energy of one violation or colour change. 0 ignores the criterion."""

    high: float = 0.0
    low: float = 0.0
    colour: float = 0.0


class GainLimits(Record):
    """What a move is expected to gain at most, so that it can be refused half evaluated."""

    high_floor: int = 0  # The criterion is not expected to fall below this.
    low_floor: int = 0
    max_gain: int = UNLIMITED  # Of one move in one criterion.


class AnnealingConfig(NamedTuple):
    """How a search moves. The caller may change the records and `draw_table` between cycles."""

    move_types: Matrix[np.int64]  # A row for each MoveType.
    draw_table: NDArray[np.int64]  # Rows of `move_types`, each as often as it should be drawn.
    moves_per_draw: int  # Moves of one type in a row, which the processor predicts better.
    inverse_temperature: InverseTemperature
    limits: GainLimits
    violations: ViolationSample
    statistics: Matrix[np.int64]  # By move type: moves tried, and moves that gained.
    undo: NDArray[np.int64]


def annealing_config(move_weights: dict[MoveType, int], moves_per_draw: int) -> AnnealingConfig:
    longest_shuffle = max(
        (move_type.reach for move_type in move_weights if move_type.shape == SHUFFLE), default=0
    )
    return AnnealingConfig(
        move_types=np.array(list(move_weights), np.int64),
        draw_table=np.repeat(np.arange(len(move_weights)), list(move_weights.values())),
        moves_per_draw=moves_per_draw,
        inverse_temperature=InverseTemperature(),
        limits=GainLimits(),
        violations=new_violation_sample(),
        statistics=np.zeros((len(move_weights), 2), np.int64),
        undo=np.zeros(longest_shuffle + 1, np.int64),
    )


def descent_config(
    problem: ProblemArrays, move_weights: dict[MoveType, int], moves_per_draw: int
) -> AnnealingConfig:
    """Annealing at temperature 0: it takes exactly the moves that are no worse."""
    config = annealing_config(move_weights, moves_per_draw)
    config.inverse_temperature.high = FROZEN * problem.high_weight
    config.inverse_temperature.low = FROZEN * problem.low_weight
    config.inverse_temperature.colour = FROZEN * problem.colour_weight
    return config


@inlined
def _try(
    state: SearchState, config: AnnealingConfig, move: Move, statistics: NDArray[np.int64]
) -> None:
    """The Metropolis test. The criteria that are quickest to evaluate come first."""
    inverse_temperature, totals = config.inverse_temperature, state.totals
    if is_swap(move) and state.order[np.uint64(move.a)] == state.order[np.uint64(move.c)]:
        return
    threshold = exponential(state.rng)
    colour = colour_delta(state, move)
    energy = colour * inverse_temperature.colour
    low_gain = inverse_temperature.low * max(
        min(totals.low - config.limits.low_floor, config.limits.max_gain), 0
    )
    high_gain = inverse_temperature.high * max(
        min(totals.high - config.limits.high_floor, config.limits.max_gain), 0
    )
    if energy - high_gain - low_gain > threshold:
        return
    high = high_delta(state, move)
    energy += high * inverse_temperature.high
    if energy - low_gain > threshold or not respects_batch_limit(state.paint, move):
        return
    low = low_delta(state, move)
    energy += low * inverse_temperature.low
    if energy <= threshold:
        apply_move(state, move, high, low, colour)
        track_move(config.violations, move)
        statistics[1] += energy < 0


@subroutine
def force_swap(state: SearchState, one: int, other: int) -> bool:
    """Swap two cars at any cost, unless that breaks the batch limit."""
    move = swap(one, other)
    if one == other or not respects_batch_limit(state.paint, move):
        return False
    apply_move(
        state, move, high_delta(state, move), low_delta(state, move), colour_delta(state, move)
    )
    return True


@inlined
def _try_shuffle(state: SearchState, config: AnnealingConfig, move_type: MoveType) -> None:
    """Shuffle a segment swap by swap, and take the swaps back if the result is worse."""
    car, other = pick_cars(state, config.violations, move_type, random_word(state.rng))
    first, length, cost = min(car, other), abs(car - other) + 1, state.totals.cost
    for offset in range(1, length):
        partner = below(state.rng, offset + 1)
        config.undo[offset] = (
            partner if force_swap(state, first + offset, first + partner) else offset
        )
    if state.totals.cost > cost:
        for offset in range(length - 1, 0, -1):
            force_swap(state, first + offset, first + config.undo[offset])


@kernel
def anneal(state: SearchState, config: AnnealingConfig, moves: int, target: int) -> int:
    """Try this many moves, or stop at the target. Return the lowest cost met on the way."""
    totals, inverse_temperature, loads = state.totals, config.inverse_temperature, state.loads
    lowest, end = totals.cost, totals.moves + moves
    while totals.moves < end and totals.best_cost > target:
        index = config.draw_table[np.uint64(below(state.rng, len(config.draw_table)))]
        row, statistics = config.move_types[index], config.statistics[index]
        move_type = MoveType(row[0], row[1], row[2], row[3], row[4], row[5])
        if move_type.at_violation and totals.moves >= config.violations.counters.due:
            first = (
                0
                if inverse_temperature.high and totals.high > config.limits.high_floor
                else loads.highs
            )
            last = (
                len(loads.origin)
                if inverse_temperature.low and first == loads.highs
                else loads.highs
            )
            sample_violations(state, config.violations, first, last)
        for _ in range(config.moves_per_draw):
            if move_type.shape == SHUFFLE:
                _try_shuffle(state, config, move_type)
            else:
                move = propose(state, config.violations, move_type)
                if changes_something(move):
                    _try(state, config, move, statistics)
            lowest = min(lowest, totals.cost)
        totals.moves += config.moves_per_draw
        statistics[0] += config.moves_per_draw
    save_best(state)
    return lowest
