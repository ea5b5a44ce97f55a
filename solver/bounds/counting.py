"""A bound on one option's violations that is cheap at any size."""

import numpy as np

from solver.evaluation import Objective
from solver.instance import Instance


def counting_bound(instance: Instance, option: int, objective: Objective) -> int:
    """Split the windows by their start modulo q.

    The windows of one residue do not overlap, so each takes at most p of the option's cars for
    free, and the cars that do not fit must overload some. The residues' costs add up.
    """
    capacity, window = instance.options[option].capacity, instance.options[option].window
    cars, needs = instance.car_count, instance.needs[:, option]
    demand = int(instance.demand @ needs)
    if capacity == window or (cars < window and not instance.day):
        return 0
    # `head` cars come before a residue's first full window, and `tail` cars after its last.
    head = np.minimum(np.arange(window), cars)
    full, tail = np.divmod(cars - head, window)
    if instance.day is None:
        absorbed = window - capacity if objective == "windows" else 1
        surplus = np.maximum(demand - head - tail - full * capacity, 0)
        # The line's last window covers the first residue's tail, so that is not all free either.
        too_many = demand - full[0] * capacity - min(tail[0], capacity)
        return int(max((-(-surplus // absorbed)).sum(), -(-too_many // absorbed)))

    latest_first = needs[list(instance.day.earlier[::-1][:window])]
    carried = np.cumsum(np.concatenate([[0], latest_first, np.zeros(window, np.int64)]))
    carried = np.where(head > 0, carried[window - np.arange(window)], 0)
    free = np.clip(capacity - carried, 0, head) + full * capacity + np.minimum(tail, capacity)
    return int((np.maximum(carried - capacity, 0) + np.maximum(demand - free, 0)).sum())
