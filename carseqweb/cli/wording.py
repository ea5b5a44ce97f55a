"""Costs in words, for the terminal."""

from solver.evaluation import Score
from solver.instance import Instance
from solver.wording import counted


def cost_in_words(instance: Instance, cost: int) -> str:
    return f"Score {cost:,}" if instance.day else counted(cost, "violation")


def score_lines(instance: Instance, score: Score, before: Score | None = None) -> list[str]:
    """A day's objectives in rank order, against the file's order; else the options at fault."""
    if instance.day is None:
        pairs = zip(instance.options, score.by_option, strict=True)
        return [f"  {option.name}: {count:,}" for option, count in pairs if count]
    parts = {
        "high": ("high-priority violations", "high"),
        "low": ("low-priority violations", "low"),
        "colour": ("colour changes", "colour_changes"),
    }
    lines = []
    for title, field in (parts[criterion] for criterion in instance.day.ranking):
        change = f"{getattr(before, field):,} -> " if before else ""
        lines.append(f"  {title} {change}{getattr(score, field):,}")
    return lines
