from itertools import permutations

import numpy as np
import pytest

import solver
from solver.algorithms import ALGORITHMS
from solver.bounds.certificate import verify
from solver.evaluation import evaluate, objective_for
from solver.instance import Day
from solver.kernels.compiling import kernel
from solver.kernels.local_search.moves import Move, changes_something
from solver.kernels.problem import problem_arrays
from solver.kernels.rules.annealing import Weights, try_move
from solver.kernels.rules.constraints import COLOUR, HARD, HIGH, LOW, MOVED, OVERRUN
from solver.kernels.rules.state import new_state, set_order
from solver.replanning import changes
from solver.rules.applying import with_rules
from tests.solver.instances import crowded, shuffled
from tests.solver.rules.lists import order_list, random_list


def random_move(random, cars):
    a, b, c, d = sorted(random.integers(0, cars - 1, 4).tolist())
    b, c, d = b + 1, c + 1, d + 2
    flips = (random.random(2) < 0.5).tolist()
    length = int(random.integers(1, 4)) if random.random() < 0.5 else min(b - a, d - c)
    shapes = [(a, d, d, d, True, False), (a, b, b, d, *flips), (a, b, c, d, *flips)]
    return Move(*[*shapes, (a, a + length, d - length, d, *flips)][random.integers(4)])


def moved(items, move):
    front, back = items[move.a : move.b], items[move.c : move.d]
    front, back = front[:: -1 if move.flips_front else 1], back[:: -1 if move.flips_back else 1]
    return [*items[: move.a], *back, *items[move.b : move.c], *front, *items[move.d :]]


@pytest.mark.slow
def test_each_moves_change_in_cost_equals_a_full_evaluation():
    @kernel
    def make(state, weights, move):
        return changes_something(move) and try_move(state, weights, move, 1e9) < np.inf

    made = 0
    for seed in range(120):
        random = np.random.default_rng(seed)
        cars = int(random.integers(2, [12, 60, 260][seed % 3]))
        instance = random_list(seed, cars, rules=7, longest=[4, 9, 45][seed // 3 % 3])
        objective = objective_for(instance, None)
        state = new_state(instance, objective, problem_arrays(instance, objective), seed, 0)
        state.totals.max_moved = cars
        order, places = shuffled(instance, seed).tolist(), list(range(cars))
        set_order(state, np.array(order, np.int32), np.arange(1, cars + 1, dtype=np.int32))
        for _ in range(40):
            move = random_move(random, cars)
            if make(state, Weights(), move):
                order, places, made = moved(order, move), moved(places, move), made + 1
            score = evaluate(instance, order)
            assert state.order.tolist() == order
            assert (state.totals.cost, state.now[HARD]) == (score.cost, score.hard)
            assert state.now[HIGH] + state.now[LOW] == score.high + score.low
            assert (state.now[COLOUR], state.now[OVERRUN]) == (
                score.colour_changes,
                score.batch_overrun,
            )
            assert (np.abs(state.ranks) - 1).tolist() == places
            assert (np.diff(state.ranks[state.ranks > 0]) > 0).all()
            assert state.now[MOVED] == (state.ranks < 0).sum()
            assert state.now[MOVED] >= len(changes(range(cars), places).moved)
    assert made > 2_000


def rank(score):
    return score.batch_overrun, score.hard, score.cost


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_auto_finds_the_optimum_of_a_tiny_list_and_its_bound_is_below(seed):
    instance = random_list(seed, 4 + seed % 3, rules=5, longest=4)
    start, keep = instance.identifiers, seed % 4 // 3 * 2
    orders = {
        o for o in permutations(instance.given_order) if o[:keep] == instance.given_order[:keep]
    }
    best = min(rank(evaluate(instance, order)) for order in orders)
    kept = {"start": start, "keep": keep} if keep else {}
    result = solver.solve(instance, max_cycles=60, seed=seed, threads=1 + seed % 2, **kept)
    assert rank(result.score) == best
    assert result.sequence[:keep] == list(start[:keep])
    assert result.lower_bound <= best[2]
    assert result.status != "optimal" or not result.score.hard
    if result.certificate:
        assert verify(instance, result.certificate) == result.lower_bound


def electric(rules):
    rows = [f"{'EV' if car % 5 == 0 else 'Petrol'};{'rgb'[car % 3]}" for car in range(60)]
    return order_list("Engine;Colour", rows, rules, Day(batch_limit=8))


def test_hard_rules_that_cannot_be_met_are_broken_least_and_named():
    instance = electric([{"cars": "Engine = EV", "at_least": 1, "in_each": 4, "priority": "hard"}])
    result = solver.solve(instance, max_cycles=60, target=10**9)
    assert (result.score.hard, result.score.batch_overrun, result.status) == (3, 0, "max_cycles")
    assert "it needs 15 cars with Engine = EV, and the list has 12" in result.explanation
    assert "which is hard, has 3 violations at position" in result.explanation


def test_a_seeded_run_under_rules_repeats():
    instance = electric([{"cars": "Engine = EV", "at_most": 1, "in_any": 5, "priority": "hard"}])
    one, other = (solver.solve(instance, max_cycles=20, seed=3) for _ in range(2))
    assert (one.sequence, one.score.hard) == (other.sequence, 0)


@pytest.mark.parametrize("algorithm", sorted(set(ALGORITHMS) - {"auto"}))
def test_an_algorithm_takes_a_ratio_and_refuses_any_other_rule_by_name(algorithm):
    ratio = {"cars": "Engine = EV", "at_most": 1, "in_any": 3}
    assert solver.solve(electric([ratio]), algorithm, max_cycles=30).score.by_rule == (0,)
    with pytest.raises(solver.SettingError, match=r"cannot honour rule 2 \(Early\).*auto"):
        solver.solve(electric([ratio, ratio | {"to": 9, "name": "Early"}]), algorithm)


def test_a_list_whose_rules_are_ratios_keeps_the_fast_paths():
    def is_fast(rule):
        instance = with_rules(crowded(), [{"cars": "o0 and o1", "at_most": 1, "in_any": 3} | rule])
        return problem_arrays(instance, "windows").is_plain_classic

    assert is_fast({})
    assert not is_fast({"priority": "hard"})
