"""Simulated annealing over a menu of moves. At no temperature it takes what is no worse."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.batches import respects_batch_limit
from solver.kernels.bits import below, exponential, random_word
from solver.kernels.compiling import inlined, kernel, record
from solver.kernels.moves import Move, changes_something, is_swap, swap
from solver.kernels.proposals import (
    SHUFFLE,
    Kind,
    Trouble,
    find_trouble,
    follow,
    new_trouble,
    pick_cars,
    propose,
)
from solver.kernels.walk import Walk, high_price, low_price, make, paint_price, save_best

UNLIMITED = 2**30


class Regime(NamedTuple):
    """How a walk moves. `heat` is a record that the caller may change between cycles:

    - high, low, colour: the energy of one violation or change, that is 1/temperature; 0 ignores it.
    - high_floor, low_floor: a cost below which that objective is not expected to fall.
    - hope: the most that one move is expected to gain in one objective. With the floors, it lets
      a move be refused before all of it is priced.
    """

    kinds: NDArray[np.int64]  # A row for each Kind.
    menu: NDArray[np.int64]  # Rows of `kinds`, each as often as it should be drawn.
    burst: int  # Moves tried of one kind in a row, which the processor predicts better.
    heat: Any
    trouble: Trouble
    taken: NDArray[np.int64]  # By kind: moves tried, and moves that gained.
    undo: NDArray[np.int64]


def regime_of(shares: dict[Kind, int], burst: int) -> Regime:
    heat = record(high=0.0, low=0.0, colour=0.0, high_floor=0, low_floor=0, hope=UNLIMITED)
    longest_shuffle = max((kind.reach for kind in shares if kind.shape == SHUFFLE), default=0)
    return Regime(
        kinds=np.array(list(shares), np.int64),
        menu=np.repeat(np.arange(len(shares)), list(shares.values())),
        burst=burst,
        heat=heat,
        trouble=new_trouble(),
        taken=np.zeros((len(shares), 2), np.int64),
        undo=np.zeros(longest_shuffle + 1, np.int64),
    )


@inlined
def _try(walk: Walk, regime: Regime, move: Move, taken: NDArray[np.int64]) -> None:
    """The Metropolis rule, pricing the objectives from the cheapest to price to the dearest."""
    heat, now = regime.heat, walk.now
    if is_swap(move) and walk.order[np.uint64(move.a)] == walk.order[np.uint64(move.c)]:
        return
    allowance = exponential(walk.dice)
    colour = paint_price(walk, move)
    energy = colour * heat.colour
    low_hope = heat.low * max(min(now.low - heat.low_floor, heat.hope), 0)
    high_hope = heat.high * max(min(now.high - heat.high_floor, heat.hope), 0)
    if energy - high_hope - low_hope > allowance:
        return
    high = high_price(walk, move)
    energy += high * heat.high
    if energy - low_hope > allowance or not respects_batch_limit(walk.paint, move):
        return
    low = low_price(walk, move)
    energy += low * heat.low
    if energy <= allowance:
        make(walk, move, high, low, colour)
        follow(regime.trouble, move)
        taken[1] += energy < 0


@kernel
def force_swap(walk: Walk, one: int, other: int) -> bool:
    """Swap two cars at any price, unless that breaks the batch limit."""
    move = swap(one, other)
    if one == other or not respects_batch_limit(walk.paint, move):
        return False
    make(walk, move, high_price(walk, move), low_price(walk, move), paint_price(walk, move))
    return True


@inlined
def _try_shuffle(walk: Walk, regime: Regime, kind: Kind) -> None:
    """Shuffle a segment swap by swap, and take the swaps back if the result is worse."""
    car, other = pick_cars(walk, regime.trouble, kind, random_word(walk.dice))
    first, length, cost = min(car, other), abs(car - other) + 1, walk.now.cost
    for offset in range(1, length):
        partner = below(walk.dice, offset + 1)
        regime.undo[offset] = (
            partner if force_swap(walk, first + offset, first + partner) else offset
        )
    if walk.now.cost > cost:
        for offset in range(length - 1, 0, -1):
            force_swap(walk, first + offset, first + regime.undo[offset])


@kernel
def anneal(walk: Walk, regime: Regime, moves: int, goal: int) -> int:
    """Try this many moves, or stop at the goal. Return the lowest cost met on the way."""
    now, heat, loads = walk.now, regime.heat, walk.loads
    lowest, end = now.cost, now.moves + moves
    while now.moves < end and now.best_cost > goal:
        index = regime.menu[np.uint64(below(walk.dice, len(regime.menu)))]
        row, taken = regime.kinds[index], regime.taken[index]
        kind = Kind(row[0], row[1], row[2], row[3], row[4], row[5])
        if kind.at_violation and now.moves >= regime.trouble.now.due:
            first = 0 if heat.high and now.high > heat.high_floor else loads.highs
            last = len(loads.origin) if heat.low and first == loads.highs else loads.highs
            find_trouble(walk, regime.trouble, first, last)
        for _ in range(regime.burst):
            if kind.shape == SHUFFLE:
                _try_shuffle(walk, regime, kind)
            else:
                move = propose(walk, regime.trouble, kind)
                if changes_something(move):
                    _try(walk, regime, move, taken)
            lowest = min(lowest, now.cost)
        now.moves += regime.burst
        taken[0] += regime.burst
    save_best(walk)
    return lowest
