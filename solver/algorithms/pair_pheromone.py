"""Owns the memory of τ1, which grows and shrinks with the trails that have a deposit."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ants.trails import (
    BUCKET,
    SLOTS,
    TrailLevel,
    Trails,
    compact_trails,
    rehash_trails,
    strongest_trails,
)

CACHE_LINE = 64
# Half-empty tables are rebuilt less often, but past this many slots memory matters more.
SPARSE_SLOTS = 200_000
# A dense row is quicker to read than a table, and worth this many times the memory.
DENSE_ROW_FACTOR = 2
SHOWN_CLASSES = 40
SAMPLED_CARS = 12
RESIZING_KERNELS = (rehash_trails, compact_trails)


class PairPheromone:
    def __init__(
        self, demand: NDArray[np.int64], rho1: float, tau1_min: float, tau1_max: float
    ) -> None:
        self._buffer = np.zeros(0, np.int32)
        self.trails = Trails(
            keys=self._buffer,
            values=self._buffer.view(np.float32),
            buckets=0,
            width=0,
            filled=np.zeros(demand.sum(), np.int32),
            strongest=np.zeros(demand.sum(), np.float32),
            level=TrailLevel(shared=tau1_max),
            rho1=rho1,
            tau1_min=tau1_min,
            tau1_max=tau1_max,
        )
        self._resize(1, BUCKET)

        with_cars = np.flatnonzero(demand)
        self.shown = np.sort(
            with_cars[np.argsort(-demand[with_cars], kind="stable")[:SHOWN_CLASSES]]
        )
        column = np.full(len(demand), len(self.shown))
        column[self.shown] = np.arange(len(self.shown))
        self._column_of_car = np.repeat(column, demand)
        first_car = np.cumsum(demand) - demand
        spaced = np.outer(demand[self.shown], np.arange(SAMPLED_CARS)) // SAMPLED_CARS
        self._sampled_cars = (first_car[self.shown, None] + spaced).ravel()

    @property
    def nbytes(self) -> int:
        return self._buffer.nbytes

    def make_room(self, ants: int) -> None:
        """Drop the trails that have faded, and size the tables for the rest and `ants` more."""
        if not self.trails.buckets:
            return
        row = np.empty((self.trails.buckets + 1) * BUCKET, np.int32)
        compact_trails(self.trails, self._buffer, row)
        cars, pairs = len(self.trails.filled), int(self.trails.level.most_filled) + ants
        slack = 2.5 if pairs * cars < SPARSE_SLOTS else 1.12
        buckets = int(pairs * slack) // (SLOTS - 1) + 1
        # `rehash_trails` works in place, so a dense row must also hold a compacted one.
        if cars <= DENSE_ROW_FACTOR * buckets * BUCKET:
            self._resize(0, max(cars, 2 * int(self.trails.level.most_filled)))
        else:
            self._resize(buckets, buckets * BUCKET)
        rehash_trails(self.trails, self._buffer, row)

    def by_class(self) -> NDArray[np.float64]:
        """The strongest trail from a car into each shown class, averaged over sampled cars."""
        count = len(self.shown)
        strongest = np.empty((len(self._sampled_cars), count + 1))
        strongest_trails(self.trails, self._sampled_cars, self._column_of_car, strongest)
        return strongest[:, :count].reshape(count, SAMPLED_CARS, count).mean(axis=1)

    def _resize(self, buckets: int, width: int) -> None:
        size = len(self.trails.filled) * width
        # In place, since a copy would double the peak. The views are replaced right after.
        self._buffer.resize(size + CACHE_LINE // 4, refcheck=False)
        start = -self._buffer.ctypes.data % CACHE_LINE // 4
        keys = self._buffer[start : start + size]
        self.trails = self.trails._replace(
            keys=keys, values=keys.view(np.float32), buckets=buckets, width=width
        )
