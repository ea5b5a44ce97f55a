"""Says in words why no perfect sequence exists, and what would help."""

from dataclasses import replace

from solver.evaluation import Score
from solver.instance import Instance
from solver.paint import batch_limit, cars_by_colour, least_overrun


def explain(instance: Instance, conflict: tuple[int, ...], score: Score) -> str:
    sentences = [_batch_sentence(instance, score), _conflict_sentence(instance, conflict)]
    return " ".join(filter(None, sentences))


def relaxed(instance: Instance, option: int) -> Instance:
    """A copy in which one ratio is eased by the smallest step: its window is one car shorter."""
    old = instance.options[option]
    new = replace(old, window=max(old.window - 1, old.capacity))
    return replace(
        instance,
        name=f"{instance.name} ({new.name} at {new.capacity}/{new.window})",
        options=(*instance.options[:option], new, *instance.options[option + 1 :]),
        description="",
    )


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


def _batch_sentence(instance: Instance, score: Score) -> str:
    if not score.batch_overrun:
        return ""
    opening = f"The paint batch limit of {batch_limit(instance):,} cannot be met"
    if not least_overrun(instance):
        return f"{opening} after the cars that were kept in place."
    cars = cars_by_colour(instance)
    return (
        f"{opening}: {cars.max():,} of the {instance.car_count:,} cars have the colour "
        f"{instance.colours[cars.argmax()]}, and too few others can break up their batches."
    )
