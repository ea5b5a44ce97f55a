"""Reads a run's history. Live view, reconnection and replay all ask: what follows frame N?"""

from collections.abc import Iterator
from typing import Any

import orjson

from carseqweb.runs.models import Frame, Run
from carseqweb.runs.packing import as_fragment, to_json, unpack

BATCH_FRAMES = 200
BATCH_BYTES = 500_000


def frames_after(run_id: int, after: int, last: int) -> list[dict[str, Any]]:
    """A batch of the frames from `after + 1` to `last`, for `to_json`."""
    if after >= last:
        return []
    rows = Frame.objects.filter(run=run_id, number__gt=after, number__lte=last).order_by("number")
    frames, size = [], 0
    for packed, snapshot in rows.values_list("packed", "packed_snapshot")[:BATCH_FRAMES]:
        frame = unpack(packed) | {"snapshot": None if snapshot is None else as_fragment(snapshot)}
        frames.append(frame)
        # Clients limit a message's size once unpacked, and JSON packs to about a fifth.
        size += max(4 * len(frame["costs"]), 5 * len(packed)) + 5 * len(snapshot or b"")
        if size > BATCH_BYTES:
            break
    return frames


def message(run: dict[str, Any], after: int) -> dict[str, Any]:
    """What a viewer who has frame `after` gets next. `run` is as `summarise_run` gives it."""
    frames = frames_after(run["id"], after, run["frames"])
    more = bool(frames) and frames[-1]["number"] < run["frames"]
    return {"run": run, "frames": frames, "more": more}


def all_frames(run: Run) -> list[dict[str, Any]]:
    frames: list[dict[str, Any]] = []
    while batch := frames_after(run.pk, frames[-1]["number"] if frames else 0, run.frame_count):
        frames += orjson.loads(to_json(batch))
    return frames


def history_rows(run_id: int, after: int, last: int) -> tuple[int, list[tuple[Any, ...]]]:
    """The cycles of a batch of frames after `after`, and the number of its last frame."""
    rows = Frame.objects.filter(run=run_id, number__gte=after, number__lte=last).order_by("number")
    frames = [unpack(packed) for packed in rows.values_list("packed", flat=True)[:20]]
    before = frames.pop(0) if frames and frames[0]["number"] == after else None
    cycles: list[tuple[Any, ...]] = []
    for frame in frames:
        cycles += _cycles(frame, before)
        before = frame
    return (frames[-1]["number"] if frames else last), cycles


HISTORY_HEADER = ("cycle", "cost", "best", "lower_bound", "seconds")


def _cycles(frame: dict[str, Any], before: dict[str, Any] | None) -> Iterator[tuple[Any, ...]]:
    """Time is measured once a frame, and spread evenly over its cycles."""
    costs = frame["costs"]
    first = frame["cycles"] - len(costs)
    if before is None:
        began = frame["seconds"] * first / max(frame["cycles"], 1)
        best = frame["cost"] if first or not costs else costs[0]
        before = {"seconds": began, "cost": best, "lower_bound": frame["lower_bound"]}
    best = before["cost"]
    # While hard rules are broken, a cheaper cycle need not be a better one.
    is_by_cost = not before.get("hard") and not frame.get("hard")
    for count, cost in enumerate(costs, 1):
        is_last = count == len(costs)
        if is_last:
            best = frame["cost"]
        elif is_by_cost and cost >= frame["cost"]:
            best = min(best, cost)
        seconds = before["seconds"] + (frame["seconds"] - before["seconds"]) * count / len(costs)
        bound = (frame if is_last else before)["lower_bound"]
        yield first + count, cost, best, bound, round(seconds, 6)
