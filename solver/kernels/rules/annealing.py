"""Simulated annealing over weighted constraints, colour changes and moved cars."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import inlined, kernel
from solver.kernels.local_search.moves import Move, changes_something, destination, is_swap
from solver.kernels.local_search.paint_batches import colour_delta_cost, overrun_delta
from solver.kernels.records import NO_COST, Record, Records
from solver.kernels.rng import below, exponential
from solver.kernels.rules.constraints import HARD, MOVED, OVERRUN
from solver.kernels.rules.counting import delta_violations
from solver.kernels.rules.moved_cars import moved_delta
from solver.kernels.rules.proposals import AT_VIOLATION, MoveType, propose
from solver.kernels.rules.state import RuleState, apply_move, save_best
from solver.kernels.rules.violating_cars import SIZE, ViolationSample, draw_sample

# Moves of one type are tried in a row, which the processor predicts better.
MOVES_PER_DRAW = 12
# The most that one move is expected to gain in one constraint. With it, a move can be refused
# before all of the constraints are evaluated.
MAX_GAIN = 3
OVERRUN_WEIGHT = 1e18
_ANY_COLOURS = 8


class Weights(Record):
    """The energy of a colour change and of a moved car. Constraints carry their own."""

    colour: float = 0.0
    moved: float = 0.0
    held: float = np.inf  # Anything that weighs more is held as it is, and not expected to gain.
    max_gain: float = 0.0  # In energy, of all constraints together.
    work: int = 0  # Done so far, in constraints evaluated.


class AnnealingConfig(NamedTuple):
    move_types: Records[MoveType]
    draws: NDArray[np.int64]  # Indices of move types, each as often as it should be drawn.
    weights: Weights
    sample: ViolationSample


@inlined
def _expected_gain(violations: int, weight: float) -> float:
    return weight * min(violations, MAX_GAIN)


@inlined
def _total_gain(state: RuleState) -> float:
    gain = 0.0
    for constraint in state.constraints:
        gain += _expected_gain(constraint.violations, constraint.weight)
    return gain


@inlined
def try_move(state: RuleState, weights: Weights, move: Move, allowance: float) -> float:
    """The Metropolis rule: make the move if it adds no more energy than the allowance.

    Return the energy added, or infinity for a move that is refused.
    """
    totals, order, now = state.totals, state.order, state.now
    colour = colour_delta_cost(state.paint, move)
    energy, moved, overrun = colour * weights.colour, 0, 0
    if now[OVERRUN]:
        overrun = overrun_delta(state.paint, move)
        allowance -= overrun * OVERRUN_WEIGHT if overrun else 0.0
    if totals.max_moved >= 0:
        moved = moved_delta(state.ranks, move, state.scratch, False)
        energy += moved * weights.moved
        if now[MOVED] + moved > totals.max_moved:
            return np.inf
    if is_swap(move) and order[np.uint64(move.a)] == order[np.uint64(move.c)] and moved >= 0:
        return np.inf
    gain = weights.max_gain
    if energy - gain > allowance:
        return np.inf
    for constraint in state.constraints:
        weights.work += 1
        constraint.delta = delta_violations(state.counts.running, constraint, move, len(order))
        energy += constraint.delta * constraint.weight
        gain -= _expected_gain(constraint.violations, constraint.weight)
        if energy - gain > allowance:
            constraint.refusals += 1
            return np.inf
    if not now[OVERRUN]:
        overrun = overrun_delta(state.paint, move)
    if overrun > 0 or energy > allowance:
        return np.inf
    apply_move(state, move, colour, moved, overrun)
    weights.max_gain = _total_gain(state)
    weights.work += len(state.counts.origins) * (2 + (move.d - move.a) // 256)
    return energy


@kernel
def anneal(state: RuleState, config: AnnealingConfig, work: int, target: int) -> int:
    """Do this much work, or stop at the target. Return the lowest cost met.

    Only sequences that break the hard rules no more than the best one count for that.
    """
    totals, weights, sample, now, best = (
        state.totals,
        config.weights,
        config.sample,
        state.now,
        state.best,
    )
    lowest, end = NO_COST, weights.work + work
    weights.max_gain = _total_gain(state)
    while weights.work < end and (totals.best_cost > target or best[HARD]):
        kind = config.move_types[config.draws[np.uint64(below(state.rng, len(config.draws)))]]
        began = weights.work
        if kind.first_cut == AT_VIOLATION and totals.moves >= sample.tally.due:
            draw_sample(state, sample, weights.held)
        # A move at a violation may pay for more colour changes by mending it.
        mends = kind.first_cut == AT_VIOLATION and sample.tally.seen > 0
        for _ in range(MOVES_PER_DRAW):
            allowance, allowed = exponential(state.rng), _ANY_COLOURS
            if weights.colour and not (mends and (weights.colour < weights.held or now[OVERRUN])):
                allowed = min(int(allowance / weights.colour), _ANY_COLOURS)
            move = propose(state, sample, kind, allowed)
            if changes_something(move):
                energy = try_move(state, weights, move, allowance)
                if energy < np.inf:
                    kind.gains += energy < 0
                    for slot in range(min(sample.tally.seen, SIZE)):
                        sample.positions[slot] = destination(move, sample.positions[slot])
        if now[HARD] <= best[HARD] and now[OVERRUN] <= best[OVERRUN]:
            lowest = min(lowest, totals.cost)
        totals.moves += MOVES_PER_DRAW
        weights.work += MOVES_PER_DRAW * 2
        kind.work += weights.work - began
    save_best(state)
    return lowest
