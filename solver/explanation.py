"""Says in words why no perfect sequence exists, and what would help."""

from dataclasses import replace

import numpy as np

from solver.evaluation import BrokenSpans, Score, broken_spans
from solver.instance import Instance, Order
from solver.paint import batch_limit, cars_by_colour, least_overrun
from solver.rules.applying import with_rules
from solver.rules.impossibilities import impossibilities
from solver.wording import counted, listed

MOST_RULES = 5


def explain(
    instance: Instance,
    conflict: tuple[int, ...],
    score: Score,
    order: Order = (),
    is_replan: bool = False,
) -> str:
    sentences = [_batch_sentence(instance, score, is_replan)]
    if score.hard:
        sentences += impossibilities(instance.matches, instance.demand.tolist())[:MOST_RULES]
        broken = broken_rules(instance, order, "hard")
        sentences += broken[:MOST_RULES]
        if others := len(broken[MOST_RULES:]):
            sentences.append(
                f"{counted(others, 'more hard rule is', 'more hard rules are')} broken."
            )
    sentences.append(_conflict_sentence(instance, conflict))
    return " ".join(filter(None, sentences))


def broken_rules(
    instance: Instance, order: Order, priority: str | None = None, objective: str | None = None
) -> list[str]:
    """A sentence on where each broken rule breaks: all of them, or those of one priority."""
    sentences = []
    for number, match in enumerate(instance.matches, 1):
        if priority not in (None, match.rule.priority):
            continue
        spans = broken_spans(instance, order, match, objective)
        if len(spans.starts):
            total = counted(int(spans.violations.sum()), "violation")
            sentences.append(
                f"Rule {number} ({match.rule.title}), which is {match.rule.priority}"
                f"{'' if match.rule.priority == 'hard' else ' priority'}, "
                f"has {total} at {_stretches(spans, instance.car_count)}."
            )
    return sentences


def _stretches(spans: BrokenSpans, cars: int) -> str:
    """Positions from 1, with spans that overlap or touch joined."""
    apart = np.flatnonzero(np.diff(spans.starts) > spans.length)
    firsts = np.maximum(spans.starts[np.append(0, apart + 1)], 0) + 1
    lasts = np.minimum(spans.starts[np.append(apart, -1)] + spans.length, cars)
    names = [f"{a}" if a == b else f"{a} to {b}" for a, b in zip(firsts, lasts, strict=True)]
    return f"position{'' if firsts[0] == lasts[-1] else 's'} {listed(names, 5)}"


def relaxed(instance: Instance, option: int) -> Instance:
    """A copy in which one ratio is eased by the smallest step: its window is one car shorter."""
    old = instance.options[option]
    new = replace(old, window=max(old.window - 1, old.capacity))
    eased = [
        replace(match.rule, in_any=new.window) if match.option == option else match.rule
        for match in instance.matches
    ]
    copy = replace(
        instance,
        name=f"{instance.name} ({new.name} at {new.capacity}/{new.window})",
        options=(*instance.options[:option], new, *instance.options[option + 1 :]),
        description="",
    )
    return with_rules(copy, eased)


def _conflict_sentence(instance: Instance, conflict: tuple[int, ...]) -> str:
    options = [instance.options[o] for o in conflict]
    names = [f"{option.name} ({option.capacity}/{option.window})" for option in options]
    if len(names) > 1:
        return f"{', '.join(names[:-1])} and {names[-1]} cannot be satisfied together."
    if names:
        cars = instance.demand @ instance.needs[:, conflict[0]]
        return (
            f"{names[0]} cannot be satisfied even on its own: "
            f"{cars:,} of the {instance.car_count:,} cars need it."
        )
    return ""


def _batch_sentence(instance: Instance, score: Score, is_replan: bool) -> str:
    if not score.batch_overrun:
        return ""
    opening = f"The paint batch limit of {batch_limit(instance):,} cannot be met"
    if is_replan and not least_overrun(instance):
        return (
            f"The paint batch limit of {batch_limit(instance):,} is not met. "
            "It can be if more cars may move, or fewer are kept in place."
        )
    if not least_overrun(instance):
        return f"{opening} after the cars that were kept in place."
    cars = cars_by_colour(instance)
    return (
        f"{opening}: {cars.max():,} of the {instance.car_count:,} cars have the colour "
        f"{instance.colours[cars.argmax()]}, and too few others can break up their batches."
    )
