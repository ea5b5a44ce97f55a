import pytest

from solver.examples import load_examples
from solver.experiments import tuning as module
from solver.experiments.statistics import Outcome
from solver.experiments.tuning import Tuning, tunable_algorithms

TINY = load_examples()["tiny"]


def outcome(variant, seed, seconds, cost=0):
    return Outcome(0, variant, seed, "time_limit" if cost else "optimal", cost, 0, seconds, 1, None)


@pytest.mark.parametrize("algorithm", tunable_algorithms())
def test_the_search_starts_from_the_defaults_and_varies_every_parameter(algorithm):
    tuning, tried = Tuning([TINY], algorithm, trials=12, seeds=1), []
    tuning.search(lambda candidate, penalty: tried.append(candidate))
    assert tried[0] == tuning.defaults
    assert all(len({candidate[name] for candidate in tried}) > 3 for name in tuning.defaults)


def test_judging_uses_no_seed_that_the_search_used(monkeypatch):
    seeds, run_trials = [], module.run_trials

    def noting_seeds(instances, trials, *rest):
        seeds.append({trial.settings.seed for trial in trials})
        run_trials(instances, trials, *rest)

    monkeypatch.setattr(module, "run_trials", noting_seeds)
    tuning = Tuning([TINY], trials=2, seeds=2, test_seeds=3, seed=10)
    tuning.search(lambda *_: None)
    tuning.judge({"ants": 2}, lambda _: None)
    assert seeds == [{10, 11}, {10, 11}, {12, 13, 14}]


def test_any_success_beats_any_failure_and_a_near_miss_beats_a_far_one():
    runs = [
        outcome(0, 0, 0.1),
        outcome(0, 0, 1.2),
        outcome(0, 0, 1, cost=1),
        outcome(0, 0, 1, cost=5),
    ]
    penalties = [Tuning([TINY]).penalty(run) for run in runs]
    assert penalties == sorted(set(penalties))


@pytest.mark.parametrize(
    ("tuned", "verdict"),
    [
        ([0.1, 0.2, 0.1, 0.2], "better"),
        ([0.9, 0.8, 0.9, 0.8], "worse"),
        ([0.1, 0.8, 0.2, 0.6], "unclear"),
        ([0.1], "unclear"),
    ],
)
def test_a_gain_is_claimed_only_beyond_chance(tuned, verdict):
    outcomes = [outcome(0, seed, 0.5) for seed in range(4)]
    outcomes += [outcome(1, seed, seconds) for seed, seconds in enumerate(tuned)]
    assert Tuning([TINY]).verdict(outcomes) == verdict
