"""IDWalk's moves (section 8): swap a car of an overloaded window with one of another class."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import has_bit
from solver.kernels.compiling import inlined, kernel
from solver.kernels.local_search.annealing import force_swap
from solver.kernels.local_search.moves import swap
from solver.kernels.local_search.paint_batches import respects_batch_limit
from solver.kernels.local_search.state import (
    SearchState,
    colour_delta,
    high_delta,
    low_delta,
    save_best,
    weighted,
)
from solver.kernels.local_search.window_loads import is_overloaded
from solver.kernels.records import NO_COST, Record
from solver.kernels.rng import below

DRAWS = 200


class IdWalkCounters(Record):
    count: int = 0  # Of overloaded windows.
    steps: int = 0  # Swaps made in this walk.
    summed_cost: float = 0.0  # Over those steps.


class Conflicts(NamedTuple):
    """The set of overloaded windows, each numbered `option * span + its last position`."""

    span: int
    windows: NDArray[np.int32]
    slot: NDArray[np.int32]  # By window: 1 + its index in `windows`, or 0.
    counters: IdWalkCounters


def conflicts_of(state: SearchState) -> Conflicts:
    span = state.problem.cars + state.problem.longest_window
    windows, slot = np.zeros((2, span * len(state.loads.origin)), np.int32)
    return Conflicts(span, windows, slot, IdWalkCounters())


@inlined
def _review(state: SearchState, conflicts: Conflicts, option: int, first: int, last: int) -> None:
    """Bring the set up to date for the windows that hold a car from `first` to `last`."""
    counters, length = conflicts.counters, state.loads.window[option]
    for end in range(first, last + length):
        window = option * conflicts.span + end
        overloaded = is_overloaded(state.loads, option, end - length + 1)
        if overloaded and not conflicts.slot[window]:
            conflicts.windows[counters.count] = window
            counters.count += 1
            conflicts.slot[window] = counters.count
        elif conflicts.slot[window] and not overloaded:
            counters.count -= 1
            moved = conflicts.windows[counters.count]
            conflicts.windows[conflicts.slot[window] - 1] = moved
            conflicts.slot[moved] = conflicts.slot[window]
            conflicts.slot[window] = 0


@kernel
def review_all(state: SearchState, conflicts: Conflicts) -> None:
    for option in range(len(state.loads.origin)):
        _review(state, conflicts, option, 0, state.problem.cars - 1)


@inlined
def _car_in_conflict(state: SearchState, conflicts: Conflicts) -> int:
    """A car drawn in proportion to its violations; any car where none that can move has one."""
    problem, loads = state.problem, state.loads
    for _ in range(DRAWS if conflicts.counters.count else 0):
        window = conflicts.windows[below(state.rng, conflicts.counters.count)]
        option, end = divmod(window, conflicts.span)
        back = below(state.rng, problem.longest_window)
        car = end - back
        can_move = back < loads.window[option] and len(problem.kept) <= car < problem.cars
        if can_move and has_bit(loads.needs[state.order[car]], option):
            return car
    return len(problem.kept) + below(state.rng, problem.cars - len(problem.kept))


@inlined
def _choose_swap(state: SearchState, conflicts: Conflicts, neighbours: int) -> tuple[int, int]:
    """The first of some neighbours that is no worse, or else the least bad."""
    problem, kept = state.problem, len(state.problem.kept)
    least, chosen = NO_COST, (kept, kept)
    for _ in range(neighbours):
        state.totals.moves += 1
        car = other = _car_in_conflict(state, conflicts)
        for _ in range(DRAWS):
            other = kept + below(state.rng, problem.cars - kept)
            if state.order[other] != state.order[car]:
                break
        else:
            break
        move = swap(car, other)
        delta = weighted(
            problem, high_delta(state, move), low_delta(state, move), colour_delta(state, move)
        )
        if delta < least and respects_batch_limit(state.paint, move):
            least, chosen = delta, (car, other)
            if delta <= 0:
                break
    return chosen


@kernel
def intensify(
    state: SearchState, conflicts: Conflicts, neighbours: int, steps: int, effort: int, target: int
) -> int:
    """Walk until it has `steps` steps or has tried `effort` more swaps. Return the lowest cost."""
    totals, needs = state.totals, state.loads.needs
    lowest, end = totals.cost, totals.moves + effort
    while conflicts.counters.steps < steps and totals.moves < end and totals.best_cost > target:
        car, other = _choose_swap(state, conflicts, neighbours)
        force_swap(state, car, other)
        differing = needs[state.order[car]] ^ needs[state.order[other]]
        for option in range(len(state.loads.origin)):
            if has_bit(differing, option):
                _review(state, conflicts, option, car, car)
                _review(state, conflicts, option, other, other)
        conflicts.counters.steps += 1
        conflicts.counters.summed_cost += totals.cost
        lowest = min(lowest, totals.cost)
    save_best(state)
    return lowest
