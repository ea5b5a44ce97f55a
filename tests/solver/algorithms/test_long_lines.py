import pytest

import solver
from solver.algorithms import auto, long_line_annealer
from solver.evaluation import evaluate
from solver.generator import generate
from solver.settings import Settings
from solver.solving import Solving
from tests.solver.instances import crowded, shuffled


@pytest.mark.parametrize("objective", ["windows", "excess"])
def test_a_long_line_takes_no_more_cycles_than_a_short_one(objective):
    """On the windows alone this takes some 300 cycles; 5,000 cars take 40 to 90."""
    instance = generate(20_000, 8, 60, 0.9, planted=True).instance
    result = solver.solve(instance, objective=objective, max_cycles=40)
    assert (result.cost, result.status) == (0, "optimal")


@pytest.fixture
def every_line_is_long(monkeypatch):
    monkeypatch.setattr(auto, "LONG_LINE", 0)


@pytest.mark.usefixtures("every_line_is_long")
def test_where_no_sequence_is_perfect_the_search_goes_on_to_the_windows():
    instance = crowded(cars=200)
    with Solving(instance, Settings()) as solving:
        (search,) = solving._search.searches
        on_excess, costs = search._on_excess, []
        while search._on_excess or not costs:
            costs.append(search.cycle(0))
            assert evaluate(instance, search.state.best_order).cost == search.best_cost
            assert len(costs) < 10 * long_line_annealer.PATIENCE_CYCLES
        for _ in range(50):
            search.cycle(0)
        assert search.best_cost < evaluate(instance, on_excess.state.best_order).cost


@pytest.mark.usefixtures("every_line_is_long")
def test_a_start_is_never_made_worse_and_its_kept_cars_stay():
    instance = crowded(cars=200)
    first = solver.solve(instance, start=shuffled(instance).tolist(), keep=50, max_cycles=150)
    again = solver.solve(instance, start=first.sequence, keep=50, max_cycles=5, seed=1)
    assert again.cost <= first.cost
    assert again.sequence[:50] == first.sequence[:50] == shuffled(instance).tolist()[:50]
