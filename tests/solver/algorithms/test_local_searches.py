from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import solver
from solver.algorithms import annealer_with_ants
from solver.evaluation import evaluate
from solver.examples import load_examples
from solver.generator import generate
from solver.settings import Settings
from solver.solving import Solving
from tests.public_data import public_data
from tests.solver.instances import crowded, random_instance, shuffled


@pytest.mark.parametrize("algorithm", ["auto", "aco-ls", "pv", "idwalk"])
def test_a_planted_sequence_is_found(algorithm):
    instance = generate(cars=100, options=5, utilisation=0.85, planted=True).instance
    assert solver.solve(instance, algorithm, max_cycles=2_000).cost == 0


@pytest.mark.parametrize("instance", [crowded(cars=200), random_instance(2, 150, 6, 12, 7, True)])
@pytest.mark.parametrize("parameters", [{}, {"swap": 0, "shuffle": 1}])
def test_pv_never_takes_a_worse_move(instance, parameters):
    costs = []
    with Solving(instance, Settings("pv", parameters=parameters, max_cycles=30)) as solving:
        while solving.status is None:
            solving.advance(max_cycles=1)
            costs.append(evaluate(instance, solving.snapshot().order).cost)
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


def test_idwalk_takes_a_worse_move_when_its_neighbours_offer_no_other():
    history = []
    solver.solve(
        crowded(), "idwalk", parameters={"neighbours": 1}, max_cycles=20, on_progress=history.append
    )
    assert np.diff(np.concatenate([step.cycle_costs for step in history])).max() > 0


def test_the_hybrid_lays_its_improved_sequence_and_not_the_ants_own():
    # With one car in each class, the view of τ1 by class is τ1 itself.
    alike = crowded(cars=30)
    cars = [replace(alike.classes[c], label=i, demand=1) for i, c in enumerate(shuffled(alike))]
    instance = replace(alike, classes=tuple(cars))
    with Solving(instance, Settings("aco-ls", parameters={"ants": 1}, max_cycles=1)) as solving:
        built = solving.follow_ant(0, 0)
        solving.advance()
        trails, improved = solving.snapshot().pair_pheromone, solving.result()
    assert 0 < improved.cost < built.cost
    laid = {tuple(pair) for pair in np.argwhere(trails > trails.min()).tolist()}
    assert laid == set(pairwise(improved.order)) != set(pairwise(built.order))


def test_the_hybrid_beats_the_ants_alone():
    hybrid, ants = (
        solver.solve(crowded(cars=200), a, max_cycles=5) for a in ("aco-ls", "aco-t1-t2")
    )
    assert hybrid.cost < ants.cost


def test_auto_improves_every_objective_of_the_example_day():
    day = next(
        instance for instance in load_examples().values() if instance.day and instance.day.earlier
    )
    given = evaluate(day, day.given_order)
    result = solver.solve(day, max_cycles=600)
    assert result.score.batch_overrun == 0
    assert result.score.high < given.high
    assert result.cost < solver.solve(day, "pv", max_cycles=600).cost < given.cost


@pytest.mark.parametrize(("name", "best"), [("10-93", 3), ("pb_200_10", 19), ("pb_400_05", 0)])
@pytest.mark.parametrize("threads", [1, 2])
def test_auto_proves_published_optima(name, best, threads):
    instance = solver.read(public_data("csplib", f"{name}.txt"))
    result = solver.solve(instance, threads=threads, max_cycles=100_000)
    assert (result.cost, result.status) == (best, "optimal")


@pytest.mark.parametrize(("near", "sends_ants"), [(10**6, True), (0, False)])
def test_auto_sends_ants_only_near_a_perfect_sequence(near, sends_ants, monkeypatch):
    monkeypatch.setattr(annealer_with_ants, "NEAR", near)
    instance = load_examples()["impossible"]
    with Solving(instance, Settings("auto")) as solving:
        (search,) = solving._search.searches
        for _ in range(annealer_with_ants.WAITING_CYCLES + 30):
            search.cycle(target=0)
        assert (search._colony is not None) == sends_ants
        assert evaluate(instance, search.state.best_order).cost == search.best_cost
        if sends_ants:
            counters = search._colony.state.counters
            assert counters.built == 10
            assert search.best_cost <= counters.best_cost
