"""What an experiment runs: instances × algorithms or parameter values × seeds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any

from solver.algorithms import algorithm_named
from solver.errors import SettingError
from solver.parameters import checked_number
from solver.settings import Settings

PAPER_ALGORITHMS = ("greedy", "aco-t2", "aco-t1", "aco-t1-t2")
MAX_VARIANTS = 50
MAX_TRIALS = 20_000


@dataclass(frozen=True)
class Variant:
    """An algorithm with one value for each parameter that the experiment sets."""

    algorithm: str
    parameters: Mapping[str, float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        values = (f"{name}={value:.10g}" for name, value in self.parameters.items())
        return " ".join([self.algorithm, *values])


@dataclass(frozen=True)
class Trial:
    """One run of an experiment. `instance` and `variant` are indices."""

    instance: int
    variant: int
    settings: Settings


@dataclass(frozen=True)
class Plan:
    """`parameters` lists the values to try; each applies to the algorithms that have it.

    Every variant gets the same seeds. Raises `SettingError`, which names the field at fault.
    """

    algorithms: Sequence[str]
    parameters: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    seeds: int = 10
    first_seed: int = 0
    time_limit: float | None = None
    max_cycles: int | None = None
    target: int | None = None
    objective: str | None = None

    def __post_init__(self) -> None:
        checked_number("seeds", self.seeds, int, 1, MAX_TRIALS)
        checked_number("first_seed", self.first_seed, int, 0, 2**52)
        if not self.algorithms:
            raise SettingError("algorithms", "choose at least one")
        for variant in self.variants:
            self.settings(variant, self.first_seed)

    @cached_property
    def variants(self) -> tuple[Variant, ...]:
        variants: list[Variant] = []
        unused = set(self.parameters)
        for name in dict.fromkeys(self.algorithms):
            grid = {}
            for p in algorithm_named(name).parameters.describe():
                if values := self.parameters.get(p.name):
                    numbers = (
                        checked_number(p.name, v, p.kind, p.minimum, p.maximum) for v in values
                    )
                    grid[p.name] = list(dict.fromkeys(numbers))
            unused -= set(grid)
            if len(variants) + math.prod(map(len, grid.values())) > MAX_VARIANTS:
                raise SettingError("parameters", f"make more than {MAX_VARIANTS} combinations")
            variants += [
                Variant(name, dict(zip(grid, v, strict=True))) for v in product(*grid.values())
            ]
        for name in sorted(unused):
            raise SettingError(name, "needs values, and an algorithm that has this parameter")
        return tuple(variants)

    def settings(self, variant: Variant, seed: int) -> Settings:
        return Settings(
            algorithm=variant.algorithm,
            parameters=variant.parameters,
            seed=seed,
            time_limit=self.time_limit,
            max_cycles=self.max_cycles,
            target=self.target,
            objective=self.objective,
        )

    def trials(self, instance_count: int) -> list[Trial]:
        """Seed by seed, so that an experiment that is cut short has still been fair to all."""
        total = instance_count * len(self.variants) * self.seeds
        if total > MAX_TRIALS:
            raise SettingError("seeds", f"make {total:,} runs; the limit is {MAX_TRIALS:,}")
        trials = []
        for seed in range(self.first_seed, self.first_seed + self.seeds):
            settings = [self.settings(variant, seed) for variant in self.variants]
            pairs = product(range(instance_count), enumerate(settings))
            trials += [Trial(instance, variant, each) for instance, (variant, each) in pairs]
        return trials
