"""Finds good dual prices for a relaxation by column generation.

A small linear programme mixes the cheapest paths found so far to meet the demand. Its duals are
the next prices to try, kept within a box around the best prices so that they do not swing.
"""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import highspy
import numpy as np
from numpy.typing import NDArray

from solver.bounds.relaxation import CHUNK, Job, Relaxation
from solver.kernels.bounds import HIGHEST_PRICE, SCALE
from solver.kernels.bounds.shortest_paths import trace

SMOOTHING = 0.5
BOX = 0.2
MOST_ROUNDS = 600
TOLERANCE = 1e-6


@contextmanager
def _own_scheduler() -> Iterator[None]:
    """Neither meet nor leave a HiGHS scheduler, since the calling program may use HiGHS too.

    A scheduler refuses any thread count but its first. Despite its name, the reset concerns only
    the calling thread, whose next run starts a new scheduler.
    """
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)


class _Master:
    """Rows: each pattern's demand. The first columns let a row be missed at the box's price."""

    def __init__(self, demand: NDArray[np.int64]) -> None:
        self._lp = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
            self._lp.setOptionValue(option, value)
        self._rows = np.arange(len(demand), dtype=np.int32)
        for row, cars in enumerate(demand.tolist()):
            self._lp.addRow(cars, cars, 0, self._rows[:0], np.zeros(0))
            for sign in (1.0, -1.0):
                self._lp.addCol(0, 0, math.inf, 1, self._rows[row : row + 1], np.array([sign]))

    def add_path(self, violations: int, counts: NDArray[np.int64]) -> None:
        self._lp.addCol(violations, 0, math.inf, len(counts), self._rows, counts.astype(float))

    def solve(self, centre: NDArray[np.float64], box: float) -> tuple[NDArray[np.float64], float]:
        """The duals, and a ceiling on every bound (infinite while the box holds the duals in)."""
        slacks = 2 * len(centre)
        costs = np.column_stack([centre + box, box - centre]).ravel()
        self._lp.changeColsCost(slacks, np.arange(slacks, dtype=np.int32), costs)
        if not self._run():
            return centre, -math.inf
        solution = self._lp.getSolution()
        is_boxed = max(solution.col_value[:slacks]) > TOLERANCE
        return np.array(solution.row_dual), math.inf if is_boxed else self._lp.getObjectiveValue()

    def _run(self) -> bool:
        for _ in range(2):
            with _own_scheduler():
                failed = self._lp.run() == highspy.HighsStatus.kError
            status = self._lp.getModelStatus()
            if not failed and status == highspy.HighsModelStatus.kOptimal:
                return True
            self._lp.clearSolver()  # The second try starts without the old basis.
        cause = self._lp.modelStatusToString(status)
        message = f"HiGHS failed ({cause}), so the lower bound may be lower than it could be"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return False


def find_prices(
    relaxation: Relaxation,
    known_bound: int,
    enough: int,
    on_bound: Callable[[int, NDArray[np.int64]], None],
) -> Job[None]:
    """Report each better bound above `known_bound`, until it is `enough` or cannot rise."""
    master = _Master(relaxation.demand)
    rows = np.empty((relaxation.cars + 1, len(relaxation.graph.codes)), np.int32)
    centre = duals = np.zeros(len(relaxation.demand))
    best, bound, box, smoothing = -math.inf, known_bound, BOX, 0.0
    for _ in range(MOST_ROUNDS):
        trial = smoothing * centre + (1 - smoothing) * duals
        prices = np.clip(np.rint(trial * SCALE), -HIGHEST_PRICE, HIGHEST_PRICE).astype(np.int64)
        value = yield from relaxation.value(prices, rows)
        counts = np.zeros_like(prices)
        violations = trace(relaxation.graph, prices, rows, counts)
        cuts_off_duals = violations - counts @ duals < -TOLERANCE
        if value > best:
            best, centre = value, trial
            if -(-value // SCALE) > bound:
                bound = -(-value // SCALE)
                on_bound(bound, prices)
        if not cuts_off_duals:
            box *= 2
        smoothing = SMOOTHING if cuts_off_duals else 0.0
        master.add_path(violations, counts)
        duals, ceiling = master.solve(centre, min(box, HIGHEST_PRICE / SCALE))
        yield CHUNK
        if bound >= min(enough, ceiling - TOLERANCE):
            return
