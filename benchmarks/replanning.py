"""Each ROADEF set A day is solved, loses 5 cars, gains 5, and is re-planned or solved afresh."""

from dataclasses import replace

import numpy as np

import solver
from benchmarks.production_days import read_days
from benchmarks.public_sets import parser_for, print_header, print_row
from solver.replanning import default_max_moved

CHANGED = 5


def changed(instance: solver.Instance, seed: int) -> solver.Instance:
    """Some cars drop out, and as many come in that are like others drawn at random."""
    random = np.random.default_rng(seed)
    staying = np.sort(random.permutation(instance.car_count)[CHANGED:]).tolist()
    cars = [*staying, *random.integers(0, instance.car_count, CHANGED).tolist()]
    order = tuple(instance.given_order[car] for car in cars)
    names = [instance.identifiers[car] for car in staying] + [f"new {n}" for n in range(CHANGED)]
    classes = tuple(replace(each, demand=order.count(c)) for c, each in enumerate(instance.classes))
    return replace(
        instance, classes=classes, given_order=order, identifiers=tuple(names), columns=(), rows=()
    )


def first_criterion(instance: solver.Instance, result: solver.Result) -> int:
    name = instance.day.ranking[0] if instance.day else "high"
    return int(getattr(result.score, "colour_changes" if name == "colour" else name))


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--seconds", type=float, default=5, help="for each of the three searches")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="only the days whose name holds this")
    given = parser.parse_args()
    budget = {"time_limit": given.seconds, "threads": given.threads, "seed": given.seed}
    print_header("day", "moved", "limit", "first objective", "afresh", "score", "afresh")
    within = near = 0
    days = read_days(given.data, "A", given.only)
    for instance, row in days:
        plan, later = solver.solve(instance, **budget).sequence, changed(instance, given.seed)
        results = solver.replan(later, plan, **budget), solver.solve(later, **budget)
        ours, fresh = (first_criterion(later, result) for result in results)
        moved, limit = results[0].moved or 0, default_max_moved(later)
        within += moved <= limit and not results[0].score.batch_overrun
        near += ours <= fresh + 2
        print_row(row["instance"], moved, limit, ours, fresh, *(f"{r.cost:,}" for r in results))
    print(
        f"\nOf {len(days)}: {within} valid and within the limit, {near} within 2 of a fresh solve"
    )
