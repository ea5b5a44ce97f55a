import numpy as np
import pytest
from hypothesis import assume, given
from numpy.typing import NDArray

from solver.evaluation import evaluate
from solver.kernels.compiling import kernel
from solver.kernels.local_search.cut_codes import cut_codes_of
from solver.kernels.local_search.fast_reversal import (
    ReversalTables,
    _delta_cost,
    _left,
    _reverse,
    _right,
    anneal_by_reversals,
    reversal_tables,
)
from solver.kernels.local_search.moves import Move, destination
from solver.kernels.local_search.paint_batches import respects_batch_limit
from solver.kernels.local_search.state import (
    SearchState,
    apply_move,
    colour_delta,
    high_delta,
    low_delta,
    new_state,
    set_order,
)
from solver.kernels.problem import problem_arrays
from tests.solver.instances import examples, problems, seeds, shuffled


# Inlined helpers are compiled only into kernels, so the tests wrap them.
@kernel
def deltas_of(state: SearchState, move: Move):
    deltas = high_delta(state, move), low_delta(state, move), colour_delta(state, move)
    return deltas, respects_batch_limit(state.paint, move)


@kernel
def destinations(move: Move, out: NDArray[np.int64]):
    for position in range(len(out)):
        out[position] = destination(move, position)


@kernel
def reversed_fast(tables: ReversalTables, cut: int, partner: int):
    for word in range(tables.cut_codes.words):
        tables.count_codes[2 * word] = _left(tables, tables.cut_codes.count_code, word, cut)
        tables.count_codes[2 * word + 1] = _right(tables, tables.cut_codes.count_code, word, cut)
    delta = _delta_cost(tables, cut, partner)
    _reverse(tables, min(cut, partner), max(cut, partner))
    return delta


@kernel
def applied(state: SearchState, move: Move, high: int, low: int, colour: int):
    apply_move(state, move, high, low, colour)


def moved(order, move):
    front, back = order[move.a : move.b], order[move.c : move.d]
    front, back = front[:: -1 if move.flips_front else 1], back[:: -1 if move.flips_back else 1]
    return np.concatenate([order[: move.a], back, order[move.b : move.c], front, order[move.d :]])


def random_moves(random, cars):
    for _ in range(12):
        a, b, c, d = sorted(random.integers(0, cars + 1, 4).tolist())
        flips = (random.random(2) < 0.5).tolist()
        if d - a > 1:
            yield Move(a, d, d, d, True, False)
            yield Move(a, a + 1, d - 1, d, False, False)
        if a < b < d:
            yield Move(a, b, b, d, *flips)
        if a < b and c < d:
            yield Move(a, b, c, d, *flips)


def state_at(instance, objective, order):
    state = new_state(problem_arrays(instance, objective), instance.needs, 0, 0)
    set_order(state, order)
    return state


@pytest.mark.slow
@examples(150)
@given(problems(cars=90, window=50), seeds)
def test_every_moves_delta_cost_equals_a_full_evaluation(problem, seed):
    instance, objective = problem
    order = shuffled(instance, seed)
    state, before = state_at(instance, objective, order), evaluate(instance, order, objective)
    for move in random_moves(np.random.default_rng(seed), len(order)):
        after = evaluate(instance, moved(order, move), objective)
        deltas, is_allowed = deltas_of(state, move)
        parts = "high", "low", "colour_changes"
        assert deltas == tuple(getattr(after, part) - getattr(before, part) for part in parts)
        assert is_allowed == (after.batch_overrun <= before.batch_overrun)

        places = np.empty(len(order), np.int64)
        destinations(move, places)
        applied(state, move, *deltas)
        assert state.order[places].tolist() == order.tolist()
        order, before = moved(order, move), after
        assert (state.order.tolist(), state.totals.cost) == (order.tolist(), after.cost)


@pytest.mark.slow
@examples(150)
@given(problems(cars=120, window=9, days=False), seeds)
def test_every_fast_reversals_delta_cost_equals_a_full_evaluation(problem, seed):
    instance, objective = problem
    cut_codes = cut_codes_of(problem_arrays(instance, objective), instance.needs)
    assume(cut_codes is not None)
    order, tables = shuffled(instance, seed), reversal_tables(cut_codes, instance.car_count)
    anneal_by_reversals(tables, state_at(instance, objective, order), 0, 0.1, 0)
    for cuts in np.random.default_rng(seed).integers(0, len(order) + 1, (30, 2)).tolist():
        start, end = sorted(cuts)
        if end - start >= max(cut_codes.depth, 2):
            before = evaluate(instance, order, objective).cost
            order = moved(order, Move(start, end, end, end, True, False))
            assert (
                reversed_fast(tables, *cuts) == evaluate(instance, order, objective).cost - before
            )
