"""A sequence under a plant's rules: its order, what it breaks, and the best order so far."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import Objective
from solver.instance import Instance
from solver.kernels.compiling import copy_into, inlined, kernel
from solver.kernels.local_search.moves import Move
from solver.kernels.local_search.paint_batches import NO_COLOUR, Paint, change_between, colour_at
from solver.kernels.local_search.state import rearrange
from solver.kernels.problem import ProblemArrays
from solver.kernels.records import NO_COST, Record, Records
from solver.kernels.rng import Rng, new_rng
from solver.kernels.rules.constraints import (
    COLOUR,
    HARD,
    HIGH,
    LOW,
    MOVED,
    OVERRUN,
    Constraint,
    Counts,
    constraints_of,
)
from solver.kernels.rules.counting import count_violations, recount, update
from solver.kernels.rules.moved_cars import moved_delta

# Colours are read many at a time, also past either end of the line.
MARGIN = 64


class Totals(Record):
    cost: int = 0
    best_cost: int = NO_COST
    best_is_unsaved: bool = False
    moves: int = 0  # How many were tried.
    high_weight: int = 1
    low_weight: int = 1
    colour_weight: int = 0
    kept: int = 0  # The first cars, which stay in place.
    max_moved: int = -1  # Negative unless an earlier plan is to be kept to.


class RuleState(NamedTuple):
    """`now` and `best` count HARD, HIGH, LOW, COLOUR, MOVED and OVERRUN."""

    constraints: Records[Constraint]
    counts: Counts
    colour_of: NDArray[np.int32]
    padded_colours: NDArray[np.int32]
    paint: Paint
    order: NDArray[np.int32]
    ranks: NDArray[np.int32]
    best_order: NDArray[np.int32]
    best_ranks: NDArray[np.int32]
    scratch: NDArray[np.int32]
    now: NDArray[np.int64]
    best: NDArray[np.int64]
    totals: Totals
    rng: Rng


def new_state(
    instance: Instance, objective: Objective, problem: ProblemArrays, seed: int, stream: int
) -> RuleState:
    """A state that has no order yet: `set_order` gives it one."""
    colours = np.full(problem.cars + 2 * MARGIN, NO_COLOUR, np.int32)
    colours[MARGIN - 1] = problem.earlier_colour
    totals = Totals(kept=len(problem.kept))
    if instance.day:
        totals.high_weight, totals.low_weight = problem.high_weight, problem.low_weight
        totals.colour_weight = problem.colour_weight
    constraints, counts = constraints_of(instance, objective)
    order, ranks, best_order, best_ranks, scratch = np.zeros((5, problem.cars), np.int32)
    return RuleState(
        constraints,
        counts,
        problem.colour.astype(np.int32),
        colours,
        Paint(colours[MARGIN - 1 : 1 - MARGIN], problem.cars, problem.batch_limit),
        order,
        ranks,
        best_order,
        best_ranks,
        scratch,
        np.zeros(OVERRUN + 1, np.int64),
        np.full(OVERRUN + 1, NO_COST),
        totals,
        new_rng(seed, stream),
    )


@inlined
def save_best(state: RuleState) -> None:
    """The best order is copied only on leaving it: a descent would copy it at every move."""
    if state.totals.best_is_unsaved:
        copy_into(state.best_order, state.order)
        if state.totals.max_moved >= 0:
            copy_into(state.best_ranks, state.ranks)
        state.totals.best_is_unsaved = False


@inlined
def _against_best(state: RuleState) -> int:
    """Negative if the totals are better than the best, positive if they are worse."""
    now, best, totals = state.now, state.best, state.totals
    totals.cost = totals.high_weight * now[HIGH] + totals.low_weight * now[LOW]
    totals.cost += totals.colour_weight * now[COLOUR]
    if now[OVERRUN] != best[OVERRUN]:
        return now[OVERRUN] - best[OVERRUN]
    if now[HARD] != best[HARD]:
        return now[HARD] - best[HARD]
    if totals.cost != totals.best_cost:
        return totals.cost - totals.best_cost
    return now[MOVED] - best[MOVED]


@inlined
def _note_best(state: RuleState) -> None:
    for criterion, count in enumerate(state.now):
        state.best[criterion] = count
    state.totals.best_cost, state.totals.best_is_unsaved = state.totals.cost, True


@kernel
def set_order(state: RuleState, order: NDArray[np.int32], ranks: NDArray[np.int32]) -> None:
    now, paint, batch = state.now, state.paint, 0
    copy_into(state.order, order)
    copy_into(state.ranks, ranks)
    recount(state.counts, order)
    for criterion in range(len(now)):
        now[criterion] = 0
    for constraint in state.constraints:
        constraint.violations = count_violations(state.counts.running, constraint, len(order))
        now[constraint.priority] += constraint.violations
    for position, c in enumerate(order):
        paint.colours[position + 1] = state.colour_of[c]
        now[COLOUR] += change_between(paint, position - 1, position)
        batch = batch + 1 if colour_at(paint, position - 1) == colour_at(paint, position) else 1
        now[OVERRUN] += batch > paint.limit
        now[MOVED] += ranks[position] < 0
    if _against_best(state) < 0:
        _note_best(state)
        save_best(state)


@inlined
def apply_move(state: RuleState, move: Move, colour: int, moved: int, overrun: int) -> None:
    """Make a move whose deltas are known: these, and each constraint's own."""
    now = state.now
    for constraint in state.constraints:
        constraint.violations += constraint.delta
        now[constraint.priority] += constraint.delta
    now[COLOUR] += colour
    now[MOVED] += moved
    now[OVERRUN] += overrun
    difference = _against_best(state)
    if difference > 0:
        save_best(state)
    elif difference < 0:
        _note_best(state)
    update(state.counts, move)
    is_replan = state.totals.max_moved >= 0
    if is_replan:
        moved_delta(state.ranks, move, state.scratch, True)
    for items in (
        state.order,
        state.paint.colours[1:],
        state.ranks[: len(state.ranks) * is_replan],
    ):
        if len(items):
            rearrange(items, state.scratch, move)
