"""IDWalk's moves: swap a car in conflict with a car of another class."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.annealing import force_swap
from solver.kernels.batches import respects_batch_limit
from solver.kernels.bits import below, has_bit
from solver.kernels.compiling import NO_COST, inlined, kernel, record
from solver.kernels.loads import is_overloaded
from solver.kernels.moves import swap
from solver.kernels.walk import Walk, high_price, low_price, paint_price, save_best, weighted

DRAWS = 200


class Conflicts(NamedTuple):
    """The set of overloaded windows, each numbered `option * span + its last position`."""

    span: int
    windows: NDArray[np.int32]
    slot: NDArray[np.int32]  # By window: 1 + its index in `windows`, or 0.
    now: Any  # A record: count, and the walk's steps and summed cost.


def conflicts_of(walk: Walk) -> Conflicts:
    span = walk.line.cars + walk.line.longest_window
    windows, slot = np.zeros((2, span * len(walk.loads.origin)), np.int32)
    return Conflicts(span, windows, slot, record(count=0, steps=0, summed_cost=0.0))


@inlined
def _review(walk: Walk, conflicts: Conflicts, option: int, first: int, last: int) -> None:
    """Bring the set up to date for the windows that hold a car from `first` to `last`."""
    now, length = conflicts.now, walk.loads.window[option]
    for end in range(first, last + length):
        window = option * conflicts.span + end
        overloaded = is_overloaded(walk.loads, option, end - length + 1)
        if overloaded and not conflicts.slot[window]:
            conflicts.windows[now.count] = window
            now.count += 1
            conflicts.slot[window] = now.count
        elif conflicts.slot[window] and not overloaded:
            now.count -= 1
            moved = conflicts.windows[now.count]
            conflicts.windows[conflicts.slot[window] - 1] = moved
            conflicts.slot[moved] = conflicts.slot[window]
            conflicts.slot[window] = 0


@kernel
def review_all(walk: Walk, conflicts: Conflicts) -> None:
    for option in range(len(walk.loads.origin)):
        _review(walk, conflicts, option, 0, walk.line.cars - 1)


@inlined
def _car_in_conflict(walk: Walk, conflicts: Conflicts) -> int:
    """A car drawn in proportion to its violations; any car where none that can move has one."""
    line, loads = walk.line, walk.loads
    for _ in range(DRAWS if conflicts.now.count else 0):
        window = conflicts.windows[below(walk.dice, conflicts.now.count)]
        option, end = divmod(np.int64(window), conflicts.span)
        back = below(walk.dice, line.longest_window)
        car = end - back
        can_move = back < loads.window[option] and len(line.kept) <= car < line.cars
        if can_move and has_bit(loads.needs[walk.order[car]], option):
            return car
    return len(line.kept) + below(walk.dice, line.cars - len(line.kept))


@inlined
def _choose_swap(walk: Walk, conflicts: Conflicts, neighbours: int) -> tuple[int, int]:
    """The first of some neighbours that is no worse, or else the least bad."""
    line, kept = walk.line, len(walk.line.kept)
    least, chosen = NO_COST, (kept, kept)
    for _ in range(neighbours):
        walk.now.moves += 1
        car = other = _car_in_conflict(walk, conflicts)
        for _ in range(DRAWS):
            other = kept + below(walk.dice, line.cars - kept)
            if walk.order[other] != walk.order[car]:
                break
        else:
            break
        move = swap(car, other)
        price = weighted(
            line, high_price(walk, move), low_price(walk, move), paint_price(walk, move)
        )
        if price < least and respects_batch_limit(walk.paint, move):
            least, chosen = price, (car, other)
            if price <= 0:
                break
    return chosen


@kernel
def intensify(
    walk: Walk, conflicts: Conflicts, neighbours: int, steps: int, effort: int, goal: int
) -> int:
    """Walk until it has `steps` steps or has priced `effort` more swaps. Return the lowest cost."""
    now, needs = walk.now, walk.loads.needs
    lowest, end = now.cost, now.moves + effort
    while conflicts.now.steps < steps and now.moves < end and now.best_cost > goal:
        car, other = _choose_swap(walk, conflicts, neighbours)
        force_swap(walk, car, other)
        differing = needs[walk.order[car]] ^ needs[walk.order[other]]
        for option in range(len(walk.loads.origin)):
            if has_bit(differing, option):
                _review(walk, conflicts, option, car, car)
                _review(walk, conflicts, option, other, other)
        conflicts.now.steps += 1
        conflicts.now.summed_cost += now.cost
        lowest = min(lowest, now.cost)
    save_best(walk)
    return lowest
