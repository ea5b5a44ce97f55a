"""Keeps a run's snapshots within a budget."""

MAX_SNAPSHOTS = 200
MIN_SNAPSHOTS = 16
BUDGET_BYTES = 4 * 2**20
FIRST_KEPT = 10


def budget_for(snapshot_bytes: int) -> int:
    return min(max(BUDGET_BYTES // max(snapshot_bytes, 1), MIN_SNAPSHOTS), MAX_SNAPSHOTS)


def surplus(numbers: list[int], budget: int) -> list[int]:
    """Which of these ascending frame numbers should lose their snapshot.

    The first ten and the last stay. Of the others, the one that leaves the smallest gap goes.
    """
    kept, dropped = list(numbers), []
    while len(kept) > budget:
        gaps = [after - before for before, after in zip(kept, kept[2:], strict=False)]
        gaps = gaps[FIRST_KEPT - 1 :]
        dropped.append(kept.pop(FIRST_KEPT + gaps.index(min(gaps))))
    return dropped
