import pytest

from solver import SettingError
from solver.experiments.plan import Plan


def test_values_apply_to_the_algorithms_that_have_the_parameter():
    plan = Plan(["greedy", "aco-t2", "auto"], {"beta": ["2", 6, 2.0], "ants": [5]})
    assert [variant.label for variant in plan.variants] == [
        "greedy ants=5 beta=2",
        "greedy ants=5 beta=6",
        "aco-t2 ants=5",
        "auto",
    ]


def test_trials_go_seed_by_seed_with_the_plans_budget():
    trials = Plan(["greedy", "pv"], seeds=2, first_seed=7, max_cycles=9, target=1).trials(2)
    assert [(t.settings.seed, t.instance, t.settings.algorithm) for t in trials] == [
        (seed, instance, name)
        for seed in (7, 8)
        for instance in (0, 1)
        for name in ("greedy", "pv")
    ]
    assert {(t.settings.max_cycles, t.settings.target) for t in trials} == {(9, 1)}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"algorithms": []}, "algorithms"),
        ({"algorithms": ["best"]}, "algorithm"),
        ({"parameters": {"alpha2": [1]}}, "alpha2"),
        ({"parameters": {"beta": []}}, "beta"),
        ({"parameters": {"beta": [1, 99]}}, "beta"),
        ({"parameters": {"beta": range(10), "ants": range(1, 7)}}, "parameters"),
        ({"seeds": 0}, "seeds"),
        ({"seeds": 15_000}, "seeds"),
        ({"time_limit": -1}, "time_limit"),
    ],
)
def test_a_bad_plan_names_its_field(changes, field):
    with pytest.raises(SettingError) as caught:
        Plan(**{"algorithms": ["greedy"]} | changes).trials(2)
    assert caught.value.field == field
