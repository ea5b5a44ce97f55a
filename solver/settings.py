"""How a search is to run, validated."""

from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass, field
from typing import Any

from solver.algorithms import algorithm_named
from solver.errors import InstanceError, SettingError
from solver.evaluation import objective_for
from solver.instance import Instance
from solver.parameters import checked_number
from solver.replanning import Replan, replan_of

DEFAULT_SECONDS = 10.0
MOST_CYCLES = 10**12
MOST_SEED = 2**53 - 1

# Seeds and costs stay exact in JavaScript.
_RANGES: dict[str, tuple[type, float, float]] = {
    "seed": (int, 0, MOST_SEED),
    "threads": (int, 1, 256),
    "keep": (int, 0, 10**9),
    "time_limit": (float, 0.001, 10**9),
    "max_cycles": (int, 1, MOST_CYCLES),
    "target": (int, 0, 2**53 - 1),
    "max_moved": (int, 0, 10**9),
}
_OPTIONAL = ("time_limit", "max_cycles", "target", "max_moved")


@dataclass(frozen=True)
class Settings:
    """The keywords of `solve`. Raises `SettingError`, which names the field at fault.

    With `max_moved`, it is a re-plan: `start` is an earlier plan, whose cars may have changed.
    """

    algorithm: str = "auto"
    seed: int = 0
    time_limit: float | None = None
    threads: int = 1
    max_cycles: int | None = None
    target: int | None = None
    objective: str | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    start: Sequence[int | str] | None = None
    keep: int = 0
    max_moved: int | None = None

    def __post_init__(self) -> None:
        for name, allowed in _RANGES.items():
            value = getattr(self, name)
            if value is not None or name not in _OPTIONAL:
                object.__setattr__(self, name, checked_number(name, value, *allowed))
        if not isinstance(self.parameters, Mapping):
            raise SettingError("parameters", "must map parameter names to numbers")
        algorithm_named(self.algorithm).parameters.from_mapping(self.parameters)
        is_list = isinstance(self.start, Sized) and not isinstance(
            self.start, str | bytes | Mapping
        )
        if not is_list and (self.start is not None or self.max_moved is not None):
            raise SettingError("start", "must be a list of class numbers or car identifiers")
        if self.keep and self.start is None:
            raise SettingError("keep", "needs a start sequence whose first cars are kept")

    @property
    def cycle_budget(self) -> int | None:
        return self.max_cycles or algorithm_named(self.algorithm).default_cycles

    @property
    def time_budget(self) -> float | None:
        """A search that no cycle budget would end gets a default time limit."""
        return self.time_limit or (None if self.cycle_budget else DEFAULT_SECONDS)

    def replan(self, instance: Instance) -> Replan | None:
        if self.start is None or self.max_moved is None:
            return None
        return replan_of(instance, list(self.start), self.keep, self.max_moved)

    def check(self, instance: Instance) -> None:
        """Refuse settings that do not suit this instance."""
        objective_for(instance, self.objective)
        algorithm = algorithm_named(self.algorithm)
        if not algorithm.honours_rules:
            for match in instance.side_constraints[:1]:
                rule = f"rule {instance.matches.index(match) + 1} ({match.rule.title})"
                raise SettingError("algorithm", f"{algorithm.name} cannot honour {rule}: use auto")
            if self.max_moved is not None:
                raise SettingError("algorithm", f"{algorithm.name} cannot re-plan: use auto")
        if self.replan(instance):
            return
        if self.keep >= instance.car_count:
            raise SettingError("keep", f"must be less than the {instance.car_count:,} cars")
        if self.start is not None:
            try:
                instance.order_of(self.start)
            except InstanceError as error:
                raise SettingError("start", error.cause) from None
