"""The moves of the annealer for rules, and how their shares follow their success."""

import numpy as np

from solver.kernels.records import Records, array_of
from solver.kernels.rules.annealing import AnnealingConfig
from solver.kernels.rules.proposals import (
    ANYWHERE,
    AT_CHANGE,
    AT_MOVED_CAR,
    AT_VIOLATION,
    EXCHANGE,
    INSERT,
    REPLACE,
    RETURN,
    REVERSE,
    TRADE,
    MoveType,
)
from solver.search import Task

NEAR, FAR = 40, 1_500
MEMORY = 0.9
SHARPNESS = 0.8
EVEN_SHARE = 0.2


def rule_move_types(task: Task) -> Records[MoveType]:
    cars = task.problem.cars
    # Shape, where it starts, reach and longest block.
    rows = [
        (REPLACE, AT_VIOLATION, cars, 1),
        (REPLACE, AT_VIOLATION, cars, 8),
        (EXCHANGE, AT_VIOLATION, cars, 1),
        (EXCHANGE, AT_VIOLATION, 8, 1),
        (INSERT, AT_VIOLATION, NEAR, 2),
        (INSERT, AT_VIOLATION, FAR, 2),
        (EXCHANGE, ANYWHERE, FAR, 1),
        (EXCHANGE, ANYWHERE, 8, 1),
        (INSERT, ANYWHERE, 10, 2),
    ]
    if task.replan:
        rows += [(RETURN, AT_MOVED_CAR, cars, 1), (EXCHANGE, AT_MOVED_CAR, cars, 1)]
        rows += [(INSERT, AT_MOVED_CAR, reach, block) for reach in (10, cars) for block in (1, 4)]
        rows += [(INSERT, start, FAR, 1) for start in (AT_VIOLATION, AT_CHANGE, ANYWHERE)]
        rows += [(INSERT, AT_CHANGE, FAR, 16), (EXCHANGE, AT_CHANGE, FAR, 4)]
    else:
        rows += [(REVERSE, ANYWHERE, 10, 0), (EXCHANGE, ANYWHERE, FAR, 16)]
        rows += [(EXCHANGE, AT_VIOLATION, FAR, 16)]
        starts = (ANYWHERE, AT_VIOLATION, AT_CHANGE)
        rows += [(REVERSE, start, reach, 0) for start in starts for reach in (NEAR, FAR)]
    to_changes = []
    if len(task.instance.colours) > 1 and not task.replan:
        to_changes = [(EXCHANGE, AT_CHANGE, FAR, block) for block in (4, 16, 64)]
        to_changes += [(INSERT, AT_CHANGE, NEAR, 16), (TRADE, AT_CHANGE, NEAR, 16)]
        to_changes += [(INSERT, AT_CHANGE, FAR, 64), (TRADE, AT_CHANGE, FAR, 64)]
        rows += to_changes
        to_changes += [(REVERSE, AT_CHANGE, reach, 0) for reach in (NEAR, FAR)]
    return array_of(
        MoveType,
        [
            MoveType(shape=shape, first_cut=start, reach=reach, block=block, to_change=to_change)
            for listed, to_change in ((rows, False), (to_changes, True))
            for shape, start, reach, block in listed
        ],
    )


def adapt_draws(config: AnnealingConfig) -> None:
    """Draw more of the move types that lately gained most for their work, and some of all."""
    types = config.move_types
    merit = ((types["gains"] + 0.3) / (types["work"] + 3_000)) ** SHARPNESS
    shares = np.cumsum(merit / merit.sum() + EVEN_SHARE / len(merit))
    slots = (np.arange(len(config.draws)) + 0.5) / len(config.draws)
    config.draws[:] = np.searchsorted(shares / shares[-1], slots)
    types["gains"] = types["gains"] * MEMORY
    types["work"] = types["work"] * MEMORY
