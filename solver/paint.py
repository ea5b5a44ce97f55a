"""What the colours of a production day allow, whatever its ratios."""

import numpy as np
from numpy.typing import NDArray

from solver.instance import Instance, Order


def cars_by_colour(instance: Instance) -> NDArray[np.int64]:
    return np.bincount(instance.colour_of, instance.demand).astype(np.int64)


def batch_limit(instance: Instance) -> int:
    cars = instance.car_count
    return min(instance.day.batch_limit or cars, cars) if instance.day else cars


def least_overrun(instance: Instance, kept: Order = ()) -> int:
    """The fewest cars past the batch limit in any order that begins with `kept`."""
    limit = batch_limit(instance)
    left = cars_by_colour(instance)
    overrun, batch, last = 0, 0, -1
    for colour in instance.colour_of[np.asarray(kept, np.int64)].tolist():
        batch, last = batch + 1 if colour == last else 1, colour
        overrun += batch > limit
        left[colour] -= 1
    room = limit * (left.sum() - left + 1)
    if last >= 0:
        room[last] -= min(batch, limit)
    return overrun + int(np.maximum(left - room, 0).sum())


def least_colour_changes(instance: Instance) -> int:
    """The fewest colour changes in any order that keeps to the batch limit as far as it can."""
    cars = cars_by_colour(instance)
    batches = np.minimum(-(-cars // batch_limit(instance)), cars.sum() - cars + 1)
    most = int(batches.max())
    # The batches of one colour need other batches between them.
    fewest = max(int(batches.sum()), 2 * most - 1)
    if not (instance.day and instance.day.earlier):
        return fewest - 1
    yesterday = batches[instance.colour_of[instance.day.earlier[-1]]]
    if not yesterday:
        return fewest
    return fewest - 1 if yesterday == most else max(fewest, 2 * most) - 1
