import os
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given

import solver
from solver.algorithms import ALGORITHMS
from solver.evaluation import evaluate
from solver.instance import Day
from solver.paint import least_overrun
from solver.settings import Settings
from solver.solving import Solving
from tests.public_data import ROOT
from tests.solver.instances import (
    crowded,
    examples,
    instance_of,
    problems,
    random_instance,
    seeds,
    shuffled,
)

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def run_checked(instance, **settings):
    """Solve, and hold the kernels' own costs against the plain evaluator's."""
    seen = []
    result = solver.solve(instance, on_progress=seen.append, **settings)
    assert sorted(result.order) == sorted(shuffled(instance))
    assert seen[-1].cost == evaluate(instance, result.order, result.objective).cost == result.cost
    assert sum(len(progress.cycle_costs) for progress in seen) == result.cycles
    assert result.lower_bound <= result.cost
    assert (result.status == "optimal") == (result.cost == result.lower_bound)
    return result


@every_algorithm
@examples(60)
@given(problem=problems(), seed=seeds)
def test_a_result_is_a_permutation_at_the_evaluators_cost(algorithm, problem, seed):
    instance, objective = problem
    settings = {"algorithm": algorithm, "objective": objective, "threads": 1 + seed % 2}
    result = run_checked(instance, seed=seed, max_cycles=2, **settings)
    assert result.score.batch_overrun == least_overrun(instance)


@every_algorithm
@examples(40)
@given(problem=problems(window=40), seed=seeds)
def test_kept_cars_stay_and_a_valid_start_is_never_lost(algorithm, problem, seed):
    instance, objective = problem
    start, keep = shuffled(instance, seed).tolist(), seed % instance.car_count
    settings = {"algorithm": algorithm, "objective": objective, "start": start, "keep": keep}
    result = run_checked(instance, max_cycles=2, **settings)
    assert result.order[:keep] == start[:keep]
    assert result.score.batch_overrun == least_overrun(instance, start[:keep])
    before = evaluate(instance, start, objective)
    assert (result.score.batch_overrun, result.cost) <= (before.batch_overrun, before.cost)


@every_algorithm
@pytest.mark.parametrize("is_day", [False, True])
def test_the_widest_instance_is_solved_correctly(algorithm, is_day):
    instance = random_instance(3, 1_200, options=64, classes=100, window=1_000, is_day=is_day)
    assert run_checked(instance, algorithm=algorithm, max_cycles=1).cost > 0


@every_algorithm
def test_counts_past_sixteen_bits_do_no_harm(algorithm):
    instance = instance_of([(2, 3), (1, 20)], [(40_000, "10"), (3_000, "01"), (7_000, "00")])
    assert run_checked(instance, algorithm=algorithm, max_cycles=1).cost > 0


@every_algorithm
@pytest.mark.parametrize("instance", [crowded(cars=150), random_instance(2, 90, 6, 12, 7, True)])
def test_watching_and_pacing_do_not_change_a_run(algorithm, instance):
    alone = solver.solve(instance, algorithm, seed=5, max_cycles=45)
    with Solving(instance, Settings(algorithm, seed=5, max_cycles=45)) as watched:
        while watched.status is None:
            watched.advance(max_cycles=1)
            watched.snapshot()
            if watched.algorithm.has_ants:
                watched.follow_ant(0, 2)
        assert replace(watched.result(), seconds=0) == replace(alone, seconds=0)
    assert solver.solve(instance, algorithm, seed=6, max_cycles=45).order != alone.order


@every_algorithm
def test_named_cars_that_are_kept_keep_their_names(algorithm):
    instance = instance_of([(1, 2)], [(3, "1"), (3, "0")])
    instance = replace(instance, given_order=(0, 0, 0, 1, 1, 1), identifiers=tuple("abcxyz"))
    result = solver.solve(instance, algorithm, start=list("czabxy"), keep=2, max_cycles=3)
    assert result.sequence[:2] == ["c", "z"]
    assert sorted(result.sequence) == list("abcxyz")


@pytest.mark.parametrize(
    ("settings", "status"),
    [
        ({"max_cycles": 3}, "max_cycles"),
        ({"target": 1_000}, "target"),
        ({"time_limit": 0.01, "max_cycles": 10**9}, "time_limit"),
    ],
)
def test_the_status_says_what_stopped_the_search(settings, status):
    assert solver.solve(crowded(), "aco-t1-t2", **settings).status == status


def test_the_papers_budget_is_the_default():
    result = solver.solve(crowded(), "greedy")
    assert (result.cycles, result.sequences_built) == (5_000, 150_000)


def stop_iteration(progress):
    raise StopIteration


@pytest.mark.parametrize("stop", [stop_iteration, lambda _: os.kill(os.getpid(), signal.SIGINT)])
def test_stopping_early_keeps_the_best_so_far(stop):
    result = solver.solve(crowded(), "aco-t1-t2", on_progress=stop)
    assert result.status == "stopped"
    assert result.cost == evaluate(crowded(), result.order).cost
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_batch_limit_that_cannot_be_met_is_explained():
    instance = instance_of([(1, 2)], [(9, "0", "red"), (1, "1", "blue")], Day(batch_limit=3))
    result = solver.solve(instance, max_cycles=5)
    assert result.score.batch_overrun == 3
    assert "limit of 3 cannot be met: 9 of the 10 cars have the colour red" in result.explanation


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        ({"algorithm": "bees"}, "algorithm"),
        ({"seed": -1}, "seed"),
        ({"seed": True}, "seed"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": 1.5}, "threads"),
        ({"objective": "speed"}, "objective"),
        ({"keep": 2}, "keep"),
        ({"start": [0]}, "start"),
        ({"start": 7}, "start"),
        ({"parameters": {"alpha1": 2}}, "alpha1"),
        ({"algorithm": "aco-t1", "parameters": {"rho1": 1.5}}, "rho1"),
        ({"algorithm": "aco-t1", "parameters": {"tau1_min": 5}}, "tau1_min"),
        ({"algorithm": "greedy", "parameters": {"ants": "many"}}, "ants"),
    ],
)
def test_a_bad_setting_is_refused_by_name(settings, field):
    with pytest.raises(solver.SettingError) as refusal:
        solver.solve(crowded(), **settings)
    assert refusal.value.field == field


@pytest.mark.parametrize("algorithm", ["aco-t1-t2", "aco-t1", "aco-ls", "pv", "idwalk"])
def test_every_parameter_works_at_both_ends_of_its_range(algorithm):
    for p in ALGORITHMS[algorithm].parameters.describe():
        for value in (p.minimum, p.maximum):
            values = {p.name: value}
            if p.name.startswith("tau1"):
                values = {"tau1_min": value, "tau1_max": value}
            cycles = 1 if algorithm == "aco-ls" else 4
            result = run_checked(
                crowded(cars=24), algorithm=algorithm, parameters=values, max_cycles=cycles
            )
            assert result.cycles == cycles


WITHOUT_A_SEARCH = """
import sys, solver, solver.warmup, solver.experiments.running, solver.experiments.tuning
from solver.algorithms import ALGORITHMS
from solver.bounds.certificate import verify
from solver.evaluation import evaluate
from solver.examples import load_examples
from solver.settings import Settings

for instance in load_examples().values():
    for name in ALGORITHMS:
        Settings("auto" if instance.rules else name).check(instance)
    if instance.given_order:
        evaluate(instance, instance.given_order)
print(sorted({"numba", "llvmlite", "highspy"} & set(sys.modules)))
solver.solve(load_examples()["tiny"])
print(sorted({"numba", "highspy", "django"} & set(sys.modules)))
"""


def test_only_a_search_loads_numba_and_highs_and_nothing_loads_django():
    printed = subprocess.check_output([sys.executable, "-c", WITHOUT_A_SEARCH], cwd=ROOT, text=True)
    assert printed.splitlines() == ["[]", "['highspy', 'numba']"]
