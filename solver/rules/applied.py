"""What an instance keeps of its rules, once their conditions have been tested on its cars."""

from dataclasses import dataclass
from typing import Any, Self

from solver.rules.rule import Rule


@dataclass(frozen=True)
class Match:
    """The classes that match a rule's Cars, and those that match its Before but not its Cars.

    A rule that is a ratio has become the instance's `option` of that index.
    """

    rule: Rule
    cars: tuple[int, ...]
    before: tuple[int, ...] = ()
    option: int | None = None


@dataclass(frozen=True)
class AppliedRules:
    """The matches, and what is needed to take the rules off again.

    `labels` has, for each class, the label of the class that it was split from. `ranking` is the
    day's own, and empty if the instance was no day. `warnings` are those that the rules added.
    """

    matches: tuple[Match, ...]
    labels: tuple[int | str, ...]
    ranking: tuple[Any, ...]
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        matches = [vars(match) | {"rule": match.rule.to_mapping()} for match in self.matches]
        return vars(self) | {"matches": matches}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        matches = tuple(
            Match(Rule.from_mapping(m["rule"]), tuple(m["cars"]), tuple(m["before"]), m["option"])
            for m in stored["matches"]
        )
        return cls(matches, *(tuple(stored[key]) for key in ("labels", "ranking", "warnings")))
