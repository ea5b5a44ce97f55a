"""A score in its own units: violations and colour changes, with the fewest that are needed."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from solver.evaluation import Score
from solver.instance import Criterion, Instance
from solver.paint import least_colour_changes, least_overrun
from solver.wording import counted

Certificate = Mapping[str, Any] | None

_UNITS = {
    "high": "high-priority violation",
    "low": "low-priority violation",
    "colour": "colour change",
}


class CriterionScore(NamedTuple):
    """No sequence that keeps the batch limit has a `value` below `least`."""

    criterion: Criterion
    unit: str
    value: int
    least: int

    def __str__(self) -> str:
        found = counted(self.value, self.unit)
        if not self.least:
            return found
        if self.least == self.value:
            return f"{found}, the fewest possible"
        return f"{found}, at least {self.least:,} {'is' if self.least == 1 else 'are'} needed"


def criterion_scores(
    instance: Instance, score: Score, certificate: Certificate = None
) -> list[CriterionScore]:
    """A day's criteria in rank order, without those that have nothing to count.

    The bounds on violations are those of the `certificate`, which must be sound.
    """
    if instance.day is None:
        return []
    priorities = ["high" if option.high_priority else "low" for option in instance.options]
    present = {*priorities, *(rule.priority for rule in instance.rules)}
    present |= {"colour"} if any(instance.colours) else set()
    values = {"high": score.high, "low": score.low, "colour": score.colour_changes}
    least = dict.fromkeys(values, 0)
    if score.batch_overrun == least_overrun(instance):
        least["colour"] = min(least_colour_changes(instance), score.colour_changes)
    for group in certificate["groups"] if certificate else ():
        if len({priorities[option] for option in group["options"]}) == 1:
            least[priorities[group["options"][0]]] += max(group["bound"], 0)
    ranking = [each for each in instance.day.ranking if each in present] or instance.day.ranking[:1]
    return [CriterionScore(each, _UNITS[each], values[each], least[each]) for each in ranking]


def score_in_words(instance: Instance, score: Score, certificate: Certificate = None) -> str:
    """Such as `every hard rule kept; 68 colour changes, at least 7 are needed`."""
    parts = list(map(str, criterion_scores(instance, score, certificate)))
    has_hard_rules = any(rule.priority == "hard" for rule in instance.rules)
    if not parts:
        parts = [counted(score.cost, "other violation" if has_hard_rules else "violation")]
    if has_hard_rules:
        hard = counted(score.hard, "hard violation") if score.hard else "every hard rule kept"
        parts.insert(0, hard)
    return "; ".join(parts)
