"""Small instances, and slow but obvious versions of what the solver computes."""

from itertools import groupby

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from solver.instance import CarClass, Day, Instance, Option

RANKINGS = [
    ("high", "colour", "low"),
    ("high", "low", "colour"),
    ("colour", "high", "low"),
    ("high", "colour"),
    ("colour", "high"),
]
objectives = st.sampled_from(["windows", "excess"])
seeds = st.integers(0, 2**32)


def examples(count):
    return settings(
        max_examples=count, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
    )


def instance_of(ratios, classes, day=None):
    """`classes` are (demand, flags such as "101") or (demand, flags, colour)."""
    options = tuple(Option(f"o{o}", *ratio) for o, ratio in enumerate(ratios))
    listed = tuple(
        CarClass(c, demand, tuple(flag == "1" for flag in flags), *colour)
        for c, (demand, flags, *colour) in enumerate(classes)
    )
    return Instance("test", options, listed, day)


def random_instance(seed, cars, options, classes, window, is_day=False, shortest=1):
    random = np.random.default_rng(seed)
    windows = random.integers(min(shortest, window), window + 1, options).tolist()
    ratios = [(int(random.integers(1, min(q, 1 + q // 2) + 1)), q) for q in windows]
    demands = random.multinomial(cars, random.dirichlet(np.ones(classes))).tolist()
    density = np.array([p / q for p, q in ratios]) * random.uniform(0.7, 1.4)
    flags = ["".join(map(str, (random.random(options) < density) * 1)) for _ in demands]
    if not is_day:
        return instance_of(ratios, list(zip(demands, flags, strict=True)))
    colours = random.choice(list("rgb"), classes).tolist()
    day = Day(
        RANKINGS[random.integers(len(RANKINGS))],
        [None, 1, 2, 3, 7][random.integers(5)],
        tuple(random.integers(0, classes, random.integers(0, window + 3)).tolist()),
    )
    ratios = [(*ratio, bool(random.integers(2))) for ratio in ratios]
    return instance_of(ratios, list(zip(demands, flags, colours, strict=True)), day)


@st.composite
def problems(draw, cars=40, options=10, classes=8, window=9, days=None):
    """An instance and an objective for it. `days` forces or forbids production days."""
    random = np.random.default_rng(draw(seeds))
    is_day = bool(random.integers(2)) if days is None else days
    # Drawn from a seed, since Hypothesis's own numbers lean to the trivial.
    sizes = [int(random.integers(1, most + 1)) for most in (cars, options, classes, window)]
    instance = random_instance(random, *sizes, is_day, shortest=int(random.integers(1, 3)))
    return instance, "excess" if is_day else draw(objectives)


def crowded(seed=1, cars=60):
    """A classic instance that fits the packed kernel and that no ant solves."""
    random = np.random.default_rng(seed)
    demands = random.multinomial(cars, [1 / 12] * 12).tolist()
    flags = [format(c, "05b") for c in random.permutation(32)[:12]]
    ratios = [(1, 2), (2, 3), (1, 3), (2, 5), (2, 4)]
    return instance_of(ratios, list(zip(demands, flags, strict=True)))


def shuffled(instance, seed=0):
    cars = np.repeat(np.arange(len(instance.classes)), instance.demand)
    return np.random.default_rng(seed).permutation(cars).astype(np.int32)


def every_order(instance):
    def extend(order, left):
        if not any(left):
            yield order
        for c, count in enumerate(left):
            if count:
                yield from extend([*order, c], [*left[:c], count - 1, *left[c + 1 :]])

    return extend([], instance.demand.tolist())


def obvious_score(instance, order, objective):
    """(cars past the batch limit, cost), window by window."""
    day, cost = instance.day, 0
    earlier = list(day.earlier) if day else []
    line = [instance.classes[c] for c in [*earlier, *order]]
    for o, option in enumerate(instance.options):
        q = option.window
        starts = range(len(earlier) - q + 1, len(line)) if day else range(len(line) - q + 1)
        weight = day.weight("high" if option.high_priority else "low") if day else 1
        for start in starts:
            over = sum(car.needs[o] for car in line[max(start, 0) : start + q]) - option.capacity
            cost += weight * (max(over, 0) if objective == "excess" else over > 0)
    if not day:
        return 0, cost
    colours = [car.colour for car in line]
    cost += day.weight("colour") * (len(list(groupby(colours[max(len(earlier) - 1, 0) :]))) - 1)
    batches = [len(list(batch)) for _, batch in groupby(colours[len(earlier) :])]
    return sum(max(size - (day.batch_limit or size), 0) for size in batches), cost


def optimum(instance, objective):
    return min(obvious_score(instance, order, objective) for order in every_order(instance))
