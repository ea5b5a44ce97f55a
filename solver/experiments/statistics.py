"""Outcomes summed up as in the paper's tables, with 95% confidence intervals."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev

Interval = tuple[float, float]

Z = NormalDist().inv_cdf(0.975)
MAX_CURVE_POINTS = 300
# Student's t by degrees of freedom, where the series below is too coarse.
_FEW_DEGREES = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447}


@dataclass(frozen=True)
class Outcome:
    """How one trial ended. `instance` and `variant` are indices."""

    instance: int
    variant: int
    seed: int
    status: str
    cost: int
    lower_bound: int
    seconds: float
    sequences_built: int | None
    moves: int | None
    hard: int = 0

    @property
    def is_success(self) -> bool:
        return self.status in ("optimal", "target")


@dataclass(frozen=True)
class Summary:
    """Time and effort are those of the successes, as in the paper.

    Costs are of every run that keeps the hard rules. If none does, they are of the runs that
    break them least. `broken_runs` counts those that break them.
    """

    runs: int
    successes: int
    success_rate: float
    success_interval: Interval
    mean_seconds: float | None
    deviation_seconds: float | None
    seconds_interval: Interval | None
    mean_sequences: float | None
    mean_moves: float | None
    mean_cost: float
    best_cost: int
    broken_runs: int = 0


def wilson_interval(successes: int, runs: int) -> Interval:
    """Unlike the normal approximation, it stays honest at 0% and 100% and with few runs."""
    centre = (successes + Z**2 / 2) / (runs + Z**2)
    spread = Z * math.sqrt(successes * (runs - successes) / runs + Z**2 / 4) / (runs + Z**2)
    return centre - spread if successes else 0.0, centre + spread if successes < runs else 1.0


def student_t(degrees: int) -> float:
    series = (
        Z
        + (Z**3 + Z) / (4 * degrees)
        + (5 * Z**5 + 16 * Z**3 + 3 * Z) / (96 * degrees**2)
        + (3 * Z**7 + 19 * Z**5 + 17 * Z**3 - 15 * Z) / (384 * degrees**3)
    )
    return _FEW_DEGREES.get(degrees, series)


def mean_interval(values: Sequence[float]) -> Interval | None:
    if len(values) < 2:
        return None
    spread = student_t(len(values) - 1) * stdev(values) / math.sqrt(len(values))
    return fmean(values) - spread, fmean(values) + spread


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def summarise(outcomes: Sequence[Outcome]) -> Summary:
    successes = [outcome for outcome in outcomes if outcome.is_success]
    seconds = [outcome.seconds for outcome in successes]
    interval = mean_interval(seconds)
    least_hard = min(outcome.hard for outcome in outcomes)
    costs = [outcome.cost for outcome in outcomes if outcome.hard == least_hard]
    return Summary(
        runs=len(outcomes),
        successes=len(successes),
        success_rate=len(successes) / len(outcomes),
        success_interval=wilson_interval(len(successes), len(outcomes)),
        mean_seconds=_mean(seconds),
        deviation_seconds=stdev(seconds) if interval else None,
        seconds_interval=interval and (max(interval[0], 0), interval[1]),
        mean_sequences=_mean(outcome.sequences_built for outcome in successes),
        mean_moves=_mean(outcome.moves for outcome in successes),
        mean_cost=fmean(costs),
        best_cost=min(costs),
        broken_runs=sum(outcome.hard > 0 for outcome in outcomes),
    )


def success_curve(outcomes: Sequence[Outcome]) -> list[tuple[float, float]]:
    """The share of runs that had succeeded by each time, up to the end of the longest run."""
    times = sorted(outcome.seconds for outcome in outcomes if outcome.is_success)
    points = [(seconds, count / len(outcomes)) for count, seconds in enumerate(times, 1)]
    stride = max(1, math.ceil(len(points) / MAX_CURVE_POINTS))
    first, last = min(o.seconds for o in outcomes), max(o.seconds for o in outcomes)
    return [(first, 0.0), *points[::-stride][::-1], (last, len(times) / len(outcomes))]


@dataclass(frozen=True)
class SummaryRow:
    """A variant's results on one instance, or on all of them where `instance` is `None`."""

    instance: str | None
    variant: str
    summary: Summary


@dataclass(frozen=True)
class Results:
    """`instances` and `variants` are the names for the outcomes' indices."""

    instances: Sequence[str]
    variants: Sequence[str]
    outcomes: Sequence[Outcome]

    def lines(self) -> list[SummaryRow]:
        """A row for each instance and variant that has outcomes; then each variant's total."""
        groups = defaultdict(list)
        for outcome in self.outcomes:
            groups[outcome.instance, outcome.variant].append(outcome)
            if len(self.instances) > 1:
                groups[len(self.instances), outcome.variant].append(outcome)
        names = [*self.instances, None]
        return [
            SummaryRow(names[i], self.variants[v], summarise(groups[i, v]))
            for i, v in sorted(groups)
        ]

    def curves(self) -> dict[str, list[tuple[float, float]]]:
        """Success against time for each variant, over all instances."""
        groups = defaultdict(list)
        for outcome in self.outcomes:
            groups[outcome.variant].append(outcome)
        return {self.variants[v]: success_curve(groups[v]) for v in sorted(groups)}
