import numba
import numpy as np
from hypothesis import assume, given

from solver.evaluation import evaluate
from solver.kernels.batches import respects_batch_limit
from solver.kernels.line import line_of
from solver.kernels.mirror import _left, _price, _reflect, _right, mirror_of, reflect
from solver.kernels.moves import Move, destination
from solver.kernels.seams import seams_of
from solver.kernels.walk import go_to, high_price, low_price, make, paint_price, walk_of
from tests.solver.instances import examples, problems, seeds, shuffled

# Inlined helpers cannot be called from Python, so the tests wrap them.
from_python = numba.njit


@from_python
def priced(walk, move):
    prices = high_price(walk, move), low_price(walk, move), paint_price(walk, move)
    return prices, respects_batch_limit(walk.paint, move)


@from_python
def destinations(move, out):
    for position in range(len(out)):
        out[position] = destination(move, position)


@from_python
def mirrored(mirror, cut, partner):
    for word in range(mirror.seams.words):
        mirror.claims[2 * word] = _left(mirror, mirror.seams.claim, word, cut)
        mirror.claims[2 * word + 1] = _right(mirror, mirror.seams.claim, word, cut)
    price = _price(mirror, cut, partner)
    _reflect(mirror, min(cut, partner), max(cut, partner))
    return price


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


def walk_at(instance, objective, order):
    walk = walk_of(line_of(instance, objective), instance.needs, 0, 0)
    go_to(walk, order)
    return walk


@examples(150)
@given(problems(cars=90, window=50), seeds)
def test_every_moves_price_equals_a_full_evaluation(problem, seed):
    instance, objective = problem
    order = shuffled(instance, seed)
    walk, before = walk_at(instance, objective, order), evaluate(instance, order, objective)
    for move in random_moves(np.random.default_rng(seed), len(order)):
        after = evaluate(instance, moved(order, move), objective)
        prices, is_allowed = priced(walk, move)
        parts = "high", "low", "colour_changes"
        assert prices == tuple(getattr(after, part) - getattr(before, part) for part in parts)
        assert is_allowed == (after.batch_overrun <= before.batch_overrun)

        places = np.empty(len(order), np.int64)
        destinations(move, places)
        make(walk, move, *prices)
        assert walk.order[places].tolist() == order.tolist()
        order, before = moved(order, move), after
        assert (walk.order.tolist(), walk.now.cost) == (order.tolist(), after.cost)


@examples(150)
@given(problems(cars=120, window=9, days=False), seeds)
def test_every_fast_reflections_price_equals_a_full_evaluation(problem, seed):
    instance, objective = problem
    seams = seams_of(line_of(instance, objective), instance.needs)
    assume(seams is not None)
    order, mirror = shuffled(instance, seed), mirror_of(seams, instance.car_count)
    reflect(mirror, walk_at(instance, objective, order), 0, 0.1, 0)
    for cuts in np.random.default_rng(seed).integers(0, len(order) + 1, (30, 2)).tolist():
        start, end = sorted(cuts)
        if end - start >= max(seams.depth, 2):
            before = evaluate(instance, order, objective).cost
            order = moved(order, Move(start, end, end, end, True, False))
            assert mirrored(mirror, *cuts) == evaluate(instance, order, objective).cost - before
