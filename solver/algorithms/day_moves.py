"""The moves for a production day, and how their shares follow their success."""

import numpy as np

from solver.kernels.annealing import Regime
from solver.kernels.proposals import (
    BATCH_EDGES,
    ONE_BATCH_EDGE,
    REFLECT,
    SAME_COLOUR,
    SAME_HIGH_OPTIONS,
    SHIFT,
    SWAP,
    TRADE,
    Kind,
)

# Past this distance a move costs more to make and gains nothing over a nearer one.
FARTHEST = 1_500
MEMORY = 0.8
SHARPNESS = 0.8
BLOCK_MOVE_COST = 4


def day_menu() -> dict[Kind, int]:
    far = FARTHEST
    cheap = [
        Kind(SWAP, far),
        Kind(SWAP, far, at_violation=1),
        Kind(SWAP, 3),
        Kind(SWAP, 15),
        Kind(SWAP, far, likeness=SAME_COLOUR),
        Kind(SWAP, far, at_violation=1, likeness=SAME_COLOUR),
        Kind(SWAP, far, likeness=SAME_HIGH_OPTIONS),
        Kind(SWAP, far, at_violation=1, likeness=SAME_HIGH_OPTIONS),
        Kind(REFLECT, far),
        Kind(REFLECT, far, at_violation=1),
        Kind(REFLECT, 5),
        Kind(REFLECT, 30),
        Kind(REFLECT, far, likeness=SAME_COLOUR),
        Kind(REFLECT, far, at_violation=1, likeness=SAME_COLOUR),
        Kind(REFLECT, far, cuts=BATCH_EDGES),
        Kind(REFLECT, far, likeness=SAME_COLOUR, cuts=BATCH_EDGES),
        Kind(REFLECT, far, likeness=SAME_COLOUR, cuts=ONE_BATCH_EDGE),
    ]
    dear = [
        Kind(SHIFT, 10, block=2),
        Kind(SHIFT, far, block=30),
        Kind(SHIFT, far, likeness=SAME_COLOUR, block=3),
        Kind(SHIFT, far, likeness=SAME_COLOUR, cuts=ONE_BATCH_EDGE),
        Kind(SHIFT, far, cuts=BATCH_EDGES),
        Kind(TRADE, far, likeness=SAME_HIGH_OPTIONS, block=5),
        Kind(TRADE, far, likeness=SAME_COLOUR, cuts=ONE_BATCH_EDGE),
        Kind(TRADE, far, cuts=BATCH_EDGES),
    ]
    return dict.fromkeys(cheap, 5 * BLOCK_MOVE_COST) | dict.fromkeys(dear, 5)


def favour_what_gains(regime: Regime) -> None:
    """Refill the menu: more of the kinds that lately gained most for their cost, some of all."""
    tried, gained = regime.taken.T
    cost = np.where(np.isin(regime.kinds[:, 0], (SHIFT, TRADE)), BLOCK_MOVE_COST, 1)
    merit = ((gained + 0.3) / (tried + 1_000) / cost) ** SHARPNESS
    shares = np.cumsum(merit / merit.sum() + 0.1 / len(cost) / cost)
    slots = (np.arange(len(regime.menu)) + 0.5) / len(regime.menu)
    regime.menu[:] = np.searchsorted(shares / shares[-1], slots)
    regime.taken[:] = regime.taken * MEMORY
