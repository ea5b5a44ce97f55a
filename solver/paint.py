"""What the colours of a production day allow, whatever its ratios."""

import numpy as np
from numpy.typing import NDArray

from solver.instance import Instance, Order


def cars_by_colour(instance: Instance) -> NDArray[np.int64]:
    return np.bincount(instance.colour_of, instance.demand).astype(np.int64)


def batch_limit(instance: Instance) -> int:
    cars = instance.car_count
    return min(instance.day.batch_limit or cars, cars) if instance.day else cars


def _after(instance: Instance, kept: Order) -> tuple[NDArray[np.int64], int, int, int]:
    """After some cars: those left by colour, the last colour (or -1), its batch, the overrun."""
    limit = batch_limit(instance)
    left = cars_by_colour(instance)
    overrun, batch, last = 0, 0, -1
    for colour in instance.colour_of[np.asarray(kept, np.int64)].tolist():
        batch, last = batch + 1 if colour == last else 1, colour
        overrun += batch > limit
        left[colour] -= 1
    return left, last, batch, overrun


def least_overrun(instance: Instance, kept: Order = ()) -> int:
    """The fewest cars past the batch limit in any order that begins with `kept`."""
    limit = batch_limit(instance)
    left, last, batch, overrun = _after(instance, kept)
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


def fewest_batches(instance: Instance, kept: Order = ()) -> list[int]:
    """A colour for each position after `kept`, in few batches and with the least overrun."""
    limit = batch_limit(instance)
    left, last, batch, _ = _after(instance, kept)
    if last < 0 and instance.day and instance.day.earlier:
        last = int(instance.colour_of[instance.day.earlier[-1]])
    colours: list[int] = []
    colour, room = (last, max(limit - batch, 0)) if last >= 0 else (int(left.argmax()), limit)
    while left.any():
        most = int(left.argmax())
        others = int(left.sum() - left[most])
        if colour != most:
            # Leave enough cars to part the batches of the most numerous colour.
            spare = others - (-(-int(left[most]) // limit) - 1)
            room = min(room, max(spare, 1 if colours or colour != last else 0))
        size = int(min(left[colour], room) if others or colour != most else left[colour])
        colours += [colour] * size
        left[colour] -= size
        last = colour if size or batch else -1
        colour, room = int(np.where(np.arange(len(left)) == last, -1, left).argmax()), limit
        colour = colour if left[colour] else last
    return colours
