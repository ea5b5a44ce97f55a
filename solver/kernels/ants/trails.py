"""τ1, the pheromone trails on pairs of cars (section 4), held sparsely.

Pairs without a deposit share one value. The others sit in one small hash table per car, in
buckets of eight successors and their eight trails: a cache line, searched in one comparison.
Once such tables are nearly as large as a dense row of trails, dense rows replace them.
A trail is stored divided by `scale`, so evaporating them all is one multiplication.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import count_bits, lowest_bit
from solver.kernels.compiling import Matrix, inlined, kernel
from solver.kernels.records import Record
from solver.kernels.rng import scaled
from solver.kernels.simd.vectors import VectorType, lane_bits, loader, repeater

SLOTS = 8
BUCKET = 2 * SLOTS
# Below this scale, stored trails would come near the largest float32.
SMALLEST_SCALE = 1e-20

_load = loader(VectorType(32, SLOTS))
_repeat = repeater(VectorType(32, SLOTS))


class TrailLevel(Record):
    scale: float = 1.0  # A trail is its stored value times this.
    shared: float = 0.0  # The trail of every pair without a deposit. It starts at τmax1.
    most_filled: int = 0  # The most successors in one car's table.


class Trails(NamedTuple):
    """`keys` (a successor plus 1, or 0) and `values` are two views of one buffer."""

    keys: NDArray[np.int32]
    values: NDArray[np.float32]
    buckets: int  # For each car. With none, a row is dense: the trail to every car, and no keys.
    width: int  # Of a car's row.
    filled: NDArray[np.int32]  # By car.
    strongest: NDArray[np.float32]  # By car, stored like the trails.
    level: TrailLevel
    rho1: float
    tau1_min: float
    tau1_max: float


class Row(NamedTuple):
    """One car's table, with all that a look-up needs, so that it stays in registers."""

    start: int
    buckets: int
    scale: float
    shared: float


@inlined
def row_of(trails: Trails, car: int) -> Row:
    level = trails.level
    return Row(car * trails.width, trails.buckets, level.scale, level.shared)


@inlined
def _find(trails: Trails, row: Row, successor: int) -> int:
    """Where a successor's key is, or the free slot where it would go."""
    bucket = scaled(np.uint64(successor) * np.uint64(0x9E3779B1), row.buckets)
    while True:
        start = row.start + bucket * BUCKET
        keys = _load(trails.keys, start)
        # Slots fill from the front, so a match comes before any free slot.
        slots = lane_bits(keys == _repeat(successor + 1)) | lane_bits(keys == _repeat(0))
        if slots:
            return start + lowest_bit(slots)
        bucket = bucket + 1 if bucket + 1 < row.buckets else 0


@inlined
def _place_of(trails: Trails, row: Row, successor: int) -> np.uint64:
    """Where the trail to a successor is, or would go."""
    return np.uint64(
        _find(trails, row, successor) + SLOTS if row.buckets else row.start + successor
    )


@inlined
def _insert(trails: Trails, car: int, successor: int) -> int:
    place = int(np.int64(_place_of(trails, row_of(trails, car), successor)))
    if trails.buckets:
        trails.filled[car] += trails.keys[place - SLOTS] == 0
        trails.keys[place - SLOTS] = successor + 1
        trails.level.most_filled = max(trails.level.most_filled, trails.filled[car])
    return place


@inlined
def _holds_trail(trails: Trails, place: int) -> bool:
    return not trails.buckets or place % BUCKET >= SLOTS


@inlined
def trail_ratio(trails: Trails, car: int) -> float:
    """The most by which one trail from a car exceeds another, as a ratio."""
    level = trails.level
    return max(trails.strongest[np.uint64(car)] * (level.scale / level.shared), 1.0)


@inlined
def pair_pheromone(trails: Trails, row: Row, successor: int) -> float:
    """τ1 from the row's car. A free slot holds 0, and no trail is below the shared one."""
    trail = trails.values[_place_of(trails, row, successor)] * row.scale
    return trail if trail > row.shared else row.shared


@inlined
def has_room(trails: Trails, ants: int) -> bool:
    """Whether this many ants can lay their trails without a rebuild."""
    return not trails.buckets or trails.level.most_filled + ants <= trails.buckets * (SLOTS - 1)


@inlined
def evaporate(trails: Trails) -> None:
    """τ1's evaporation (section 4): multiply every trail by ρ1.

    `clamp` must follow, after the deposits.
    """
    level = trails.level
    level.scale *= trails.rho1
    level.shared *= trails.rho1
    if level.scale < SMALLEST_SCALE:
        for place in range(len(trails.values)):
            if _holds_trail(trails, place):
                trail = trails.values[place] * level.scale
                trails.values[place] = trail if trail > level.shared else 0.0
        for car in range(len(trails.strongest)):
            trails.strongest[car] *= level.scale
        level.scale = 1.0


@inlined
def deposit(trails: Trails, cars: NDArray[np.int32], amount: float) -> None:
    """τ1's deposit (section 4): add to the trail of each pair of consecutive cars, up to τmax1.

    The amount is 1/cost, from `cycle._deposit_amount`.
    """
    level = trails.level
    for position in range(1, len(cars)):
        car, successor = cars[position - 1], cars[position]
        place = _insert(trails, car, successor)
        trail = max(trails.values[place] * level.scale, level.shared)
        trails.values[place] = min(trail + amount, trails.tau1_max) / level.scale
        trails.strongest[car] = max(trails.strongest[car], trails.values[place])


@inlined
def clamp(trails: Trails) -> None:
    """Keep τ1 at or above τmin1 (section 4). `deposit` keeps it at or below τmax1."""
    trails.level.shared = max(trails.level.shared, trails.tau1_min)


@kernel
def compact_trails(trails: Trails, buffer: NDArray[np.int32], row: NDArray[np.int32]) -> None:
    """Move the trails above the shared one to the front of the buffer, as (key, value) pairs."""
    level, written = trails.level, 0
    level.most_filled = 0
    for car in range(len(trails.filled)):
        count = 0
        for bucket in range(car * trails.buckets, (car + 1) * trails.buckets):
            start = bucket * BUCKET
            for slot in range(start, start + count_bits(lane_bits(_load(trails.keys, start)))):
                row[2 * count], row[2 * count + 1] = trails.keys[slot], trails.keys[slot + SLOTS]
                count += trails.values[slot + SLOTS] * level.scale > level.shared
        for item in range(2 * count):
            buffer[written + item] = row[item]
        written += 2 * count
        trails.filled[car] = count
        level.most_filled = max(level.most_filled, count)


@kernel
def rehash_trails(trails: Trails, buffer: NDArray[np.int32], row: NDArray[np.int32]) -> None:
    """Undo `compact_trails` into tables of a new size: last car first, to work in place."""
    unread = 0
    for count in trails.filled:
        unread += 2 * count
    width = trails.width
    for car in range(len(trails.filled) - 1, -1, -1):
        count = trails.filled[car]
        unread -= 2 * count
        for item in range(2 * count):
            row[item] = buffer[unread + item]
        trails.keys[car * width : (car + 1) * width] = 0
        trails.filled[car] = 0
        for pair in range(count):
            trails.keys[_insert(trails, car, row[2 * pair] - 1)] = row[2 * pair + 1]


@kernel
def strongest_trails(
    trails: Trails, cars: NDArray[np.int64], column_of: NDArray[np.int64], out: Matrix[np.float64]
) -> None:
    """For each of `cars`, its strongest trail into each column's successors."""
    for row, car in enumerate(cars):
        out[row, :] = trails.level.shared
        start = car * trails.width
        for place in range(start, start + trails.width):
            if _holds_trail(trails, place) and trails.values[place]:
                successor = trails.keys[place - SLOTS] - 1 if trails.buckets else place - start
                column = column_of[successor]
                out[row, column] = max(out[row, column], trails.values[place] * trails.level.scale)
