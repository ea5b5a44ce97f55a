"""Searching an algorithm's parameters with Optuna, and judging the find on fresh seeds."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from itertools import product
from statistics import fmean
from typing import Any, Literal

from solver.algorithms import ALGORITHMS, algorithm_named
from solver.errors import SettingError
from solver.experiments.plan import Trial
from solver.experiments.running import run_trials
from solver.experiments.statistics import Outcome, mean_interval
from solver.instance import Instance
from solver.parameters import ParameterInfo, checked_number
from solver.settings import Settings

Verdict = Literal["better", "worse", "unclear"]
SPREAD = 6


def tunable_algorithms() -> list[str]:
    return [name for name, algorithm in ALGORITHMS.items() if algorithm.has_ants]


@dataclass(frozen=True)
class Tuning:
    """Candidates all run on the first `seeds` seeds; the winner is judged on those that follow."""

    instances: Sequence[Instance]
    algorithm: str = "aco-t1-t2"
    trials: int = 30
    seeds: int = 3
    test_seeds: int = 10
    time_limit: float = 1.0
    target: int | None = None
    seed: int = 0
    jobs: int = 1

    def __post_init__(self) -> None:
        if self.algorithm not in tunable_algorithms():
            raise SettingError("algorithm", f"must be one of {', '.join(tunable_algorithms())}")
        for name in ("trials", "seeds", "test_seeds"):
            checked_number(name, getattr(self, name), int, 1, 10_000)
        checked_number("seed", self.seed, int, 0, 2**32 - 1)
        self._settings({}, self.seed)

    @property
    def tuning_seeds(self) -> range:
        return range(self.seed, self.seed + self.seeds)

    @property
    def judging_seeds(self) -> range:
        return range(self.tuning_seeds.stop, self.tuning_seeds.stop + self.test_seeds)

    @property
    def defaults(self) -> dict[str, float]:
        return asdict(algorithm_named(self.algorithm).parameters())

    def penalty(self, outcome: Outcome) -> float:
        """A success costs its share of the time limit. A failure costs more, by its distance."""
        if outcome.is_success:
            return min(outcome.seconds / self.time_limit, 1)
        return 1 + math.log1p(outcome.cost - max(outcome.lower_bound, self.target or 0))

    def search(self, on_candidate: Callable[[dict[str, float], float], object]) -> None:
        """Try `trials` candidates, the defaults first, and report each with its mean penalty."""
        import optuna  # An extra.

        optuna.logging.set_verbosity(optuna.logging.WARNING)
        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=self.seed))
        described = algorithm_named(self.algorithm).parameters.describe()
        study.enqueue_trial(
            {p.name: 1 - p.default if _is_share(p) else p.default for p in described}
        )
        for _ in range(self.trials):
            trial = study.ask()
            candidate = {info.name: _suggest(trial, info) for info in described}
            outcomes: list[Outcome] = []
            self._run([candidate], self.tuning_seeds, outcomes.append)
            penalty = fmean(map(self.penalty, outcomes))
            study.tell(trial, penalty)
            on_candidate(candidate, penalty)

    def judge(self, tuned: dict[str, float], on_outcome: Callable[[Outcome], object]) -> None:
        """Run the defaults (variant 0) and the tuned values (variant 1) turn and turn about."""
        self._run([self.defaults, tuned], self.judging_seeds, on_outcome)

    def verdict(self, outcomes: Sequence[Outcome]) -> Verdict:
        """Whether the 95% interval of the gain, paired by instance and seed, leaves out 0."""
        penalties = {(o.instance, o.seed, o.variant): self.penalty(o) for o in outcomes}
        gains = [
            penalties[instance, seed, 0] - penalty
            for (instance, seed, variant), penalty in penalties.items()
            if variant and (instance, seed, 0) in penalties
        ]
        low, high = mean_interval(gains) or (0, 0)
        return "better" if low > 0 else "worse" if high < 0 else "unclear"

    def _run(
        self,
        variants: list[dict[str, float]],
        seeds: range,
        on_outcome: Callable[[Outcome], object],
    ) -> None:
        trials = [
            Trial(instance, v, self._settings(variants[v], seed))
            for seed, instance, v in product(
                seeds, range(len(self.instances)), range(len(variants))
            )
        ]
        run_trials(self.instances, trials, lambda _, outcome: on_outcome(outcome), self.jobs)

    def _settings(self, parameters: dict[str, float], seed: int) -> Settings:
        # Only time ends a run: a cycle budget would favour candidates with more ants.
        return Settings(
            algorithm=self.algorithm,
            parameters=parameters,
            seed=seed,
            time_limit=self.time_limit,
            max_cycles=10**12,
            target=self.target,
        )


def _is_share(info: ParameterInfo) -> bool:
    return info.maximum == 1 and info.default < 1


def _suggest(trial: Any, info: ParameterInfo) -> float:
    """A value around the default. What matters in a persistence is its distance from 1."""
    if _is_share(info):
        loss = 1 - info.default
        return round(
            1 - trial.suggest_float(info.name, loss / 10, min(loss * 10, 0.5), log=True), 4
        )
    low, high = max(info.minimum, info.default / SPREAD), min(info.maximum, info.default * SPREAD)
    if info.kind is int:
        return trial.suggest_int(info.name, math.ceil(low), int(high), log=True)
    return float(f"{trial.suggest_float(info.name, low, high, log=True):.3g}")
