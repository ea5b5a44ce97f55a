"""The moves for a production day, and how their shares follow their success."""

import numpy as np

from solver.kernels.local_search.annealing import AnnealingConfig
from solver.kernels.local_search.proposals import (
    BATCH_EDGES,
    EXCHANGE,
    ONE_BATCH_EDGE,
    REVERSE,
    SAME_COLOUR,
    SAME_HIGH_OPTIONS,
    SHIFT,
    SWAP,
    MoveType,
)

# Past this distance a move costs more to make and gains nothing over a nearer one.
FARTHEST = 1_500
MEMORY = 0.8
SHARPNESS = 0.8
BLOCK_MOVE_COST = 4


def day_move_weights() -> dict[MoveType, int]:
    far = FARTHEST
    cheap = [
        MoveType(SWAP, far),
        MoveType(SWAP, far, at_violation=1),
        MoveType(SWAP, 3),
        MoveType(SWAP, 15),
        MoveType(SWAP, far, similarity=SAME_COLOUR),
        MoveType(SWAP, far, at_violation=1, similarity=SAME_COLOUR),
        MoveType(SWAP, far, similarity=SAME_HIGH_OPTIONS),
        MoveType(SWAP, far, at_violation=1, similarity=SAME_HIGH_OPTIONS),
        MoveType(REVERSE, far),
        MoveType(REVERSE, far, at_violation=1),
        MoveType(REVERSE, 5),
        MoveType(REVERSE, 30),
        MoveType(REVERSE, far, similarity=SAME_COLOUR),
        MoveType(REVERSE, far, at_violation=1, similarity=SAME_COLOUR),
        MoveType(REVERSE, far, cuts=BATCH_EDGES),
        MoveType(REVERSE, far, similarity=SAME_COLOUR, cuts=BATCH_EDGES),
        MoveType(REVERSE, far, similarity=SAME_COLOUR, cuts=ONE_BATCH_EDGE),
    ]
    costly = [
        MoveType(SHIFT, 10, block=2),
        MoveType(SHIFT, far, block=30),
        MoveType(SHIFT, far, similarity=SAME_COLOUR, block=3),
        MoveType(SHIFT, far, similarity=SAME_COLOUR, cuts=ONE_BATCH_EDGE),
        MoveType(SHIFT, far, cuts=BATCH_EDGES),
        MoveType(EXCHANGE, far, similarity=SAME_HIGH_OPTIONS, block=5),
        MoveType(EXCHANGE, far, similarity=SAME_COLOUR, cuts=ONE_BATCH_EDGE),
        MoveType(EXCHANGE, far, cuts=BATCH_EDGES),
    ]
    return dict.fromkeys(cheap, 5 * BLOCK_MOVE_COST) | dict.fromkeys(costly, 5)


def adapt_move_weights(config: AnnealingConfig) -> None:
    """Refill the draw table: more of the types that lately gained most, but some of all."""
    tried, gained = config.statistics.T
    cost = np.where(np.isin(config.move_types[:, 0], (SHIFT, EXCHANGE)), BLOCK_MOVE_COST, 1)
    merit = ((gained + 0.3) / (tried + 1_000) / cost) ** SHARPNESS
    shares = np.cumsum(merit / merit.sum() + 0.1 / len(cost) / cost)
    slots = (np.arange(len(config.draw_table)) + 0.5) / len(config.draw_table)
    config.draw_table[:] = np.searchsorted(shares / shares[-1], slots)
    config.statistics[:] = config.statistics * MEMORY
