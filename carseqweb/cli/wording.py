"""Scores in words, for the terminal."""

from solver.evaluation import Score
from solver.explanation import broken_rules
from solver.instance import Instance, Order
from solver.outcome import criterion_scores
from solver.rules.applying import without_rules


def score_lines(instance: Instance, score: Score, before: Score | None = None) -> list[str]:
    """What lies behind a headline: a day's gain on the file's order, or the options at fault."""
    if instance.day is None:
        pairs = zip(without_rules(instance).options, score.by_option, strict=False)
        return [f"  {option.name}: {count:,}" for option, count in pairs if count]
    lines = []
    if before:
        lines += [f"  hard violations {before.hard:,} -> {score.hard:,}"] * bool(before.hard)
        parts = zip(*(criterion_scores(instance, each) for each in (before, score)), strict=True)
        lines += [f"  {new.unit}s {old.value:,} -> {new.value:,}" for old, new in parts]
    return [*lines, f"  weighted score {score.cost:,}"]


def rule_lines(instance: Instance, order: Order, score: Score, objective: str | None) -> list[str]:
    """Each rule as kept, or with where it breaks."""
    broken = iter(broken_rules(instance, order, objective=objective))
    return [
        f"  {next(broken)}" if count else f"  Rule {number} ({rule.title}) is kept."
        for number, (rule, count) in enumerate(zip(instance.rules, score.by_rule, strict=True), 1)
    ]
