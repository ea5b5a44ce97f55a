"""The database's side of recording: it stores a run's updates as frames, on the pool's thread."""

import logging
import time
from typing import Any

import numpy as np
from django.db import transaction
from django.utils import timezone

from carseqweb.execution import thinning
from carseqweb.execution.first_ants import AntDescriber
from carseqweb.execution.recorder import Recorder, RunUpdate
from carseqweb.runs.describe import describe_order
from carseqweb.runs.findings import findings_of
from carseqweb.runs.models import ACTIVE, Frame, Run, State
from carseqweb.runs.packing import pack, rounded
from carseqweb.runs.uploads import ROW_BYTES
from solver import Instance
from solver.result import Snapshot

FRAME_ROW_BYTES = 50

logger = logging.getLogger(__name__)


class FrameWriter:
    """A write that fails is repeated as it was, and changes nothing if it had got through."""

    def __init__(self, run: Run, instance: Instance, recorder: Recorder) -> None:
        self.is_done = False
        self._run, self._instance, self._recorder = run, instance, recorder
        self._ants = AntDescriber(instance, run.solver_settings())
        self._frame_count = 0
        self._frame_bytes = ROW_BYTES + len(run.packed_start or b"")
        self._result_bytes = 0
        self._snapshot_bytes: dict[int, int] = {}
        self._best: dict[str, Any] = {"order": None}
        self._compiling: dict[str, int] | None = None
        self._frames: list[Frame] = []
        self._thinned: list[int] = []
        self._columns: dict[str, Any] = {}

    @property
    def is_behind(self) -> bool:
        recorder = self._recorder
        return bool(self._columns or recorder.updates) or recorder.compiling != self._compiling

    def write(self) -> None:
        """Store what was recorded. The writer is done once the run has ended or was taken away."""
        for _ in range(len(self._recorder.updates)):
            if len(self._frames) > thinning.MAX_SNAPSHOTS:
                break
            self._prepare(self._recorder.updates.popleft())
        run, columns = self._run, self._columns
        self._compiling = columns["compiling"] = self._recorder.compiling
        mine = Run.objects.filter(pk=run.pk, runner=run.runner, attempts=run.attempts)
        size = self._frame_bytes + self._result_bytes + sum(self._snapshot_bytes.values())
        with transaction.atomic():
            is_mine = mine.update(**columns, frame_count=self._frame_count, size=size)
            if is_mine:
                Frame.objects.bulk_create(self._frames, ignore_conflicts=True)
            if is_mine and self._thinned:
                thinned = Frame.objects.filter(run=run.pk, number__in=self._thinned)
                thinned.update(packed_snapshot=None)
        self.is_done = not is_mine or columns.get("state", State.QUEUED) not in ACTIVE
        self._frames, self._thinned, self._columns = [], [], {}
        if is_mine and self.is_done and not run.background:
            logger.info("Run %d %s with cost %s", run.pk, columns["state"], columns.get("cost"))

    def _prepare(self, update: RunUpdate) -> None:
        columns = self._columns
        columns |= {"state": update.state, "error": update.error}
        if update.frame and update.snapshot:
            # Off the recording's clock: they come only once, and would starve the next frames.
            ants = [self._ants.describe(ant) for ant in update.ants]
            began = time.thread_time()
            self._add_frame(update.frame | ({"ants": ants} if ants else {}), update.snapshot)
            self._recorder.encoding_seconds = time.thread_time() - began
            columns |= {n: update.frame[n] for n in ("cycles", "seconds", "sequences_built")}
        if result := update.result:
            columns |= {
                "cost": result.cost,
                "lower_bound": result.lower_bound,
                "moves": result.moves,
                "has_certificate": result.certificate is not None,
                "packed_result": pack(result.to_dict()),
                "packed_findings": pack(findings_of(result)),
            }
            self._result_bytes = len(columns["packed_result"])
        if update.state not in ACTIVE:
            status = result.status if result and update.state == State.FINISHED else "stopped"
            columns |= {"status": status, "runner": "", "ended": timezone.now()}

    def _add_frame(self, frame: dict[str, Any], snapshot: Snapshot) -> None:
        number = self._frame_count + 1
        packed, packed_snapshot = (
            pack({"number": number} | frame),
            pack(self._describe_snapshot(snapshot)),
        )
        self._frames.append(
            Frame(
                run_id=self._run.pk, number=number, packed=packed, packed_snapshot=packed_snapshot
            )
        )
        self._frame_count = number
        self._frame_bytes += FRAME_ROW_BYTES + len(packed)
        self._snapshot_bytes[number] = len(packed_snapshot)
        numbers = list(self._snapshot_bytes)
        if self._run.background:
            dropped = numbers[:-1]
        else:
            dropped = thinning.surplus(numbers, thinning.budget_for(len(packed_snapshot)))
        for old in dropped:
            del self._snapshot_bytes[old]
        self._thinned += dropped

    def _describe_snapshot(self, snapshot: Snapshot) -> dict[str, Any]:
        objective = self._run.settings["objective"]
        if not np.array_equal(snapshot.best_order, self._best["order"]):
            self._best = describe_order(self._instance, snapshot.best_order, objective)
        current, classes = self._best, snapshot.pair_classes
        if not np.array_equal(snapshot.order, snapshot.best_order):
            current = describe_order(self._instance, snapshot.order, objective)
        return {
            "current": current,
            "best": self._best,
            "class_pheromone": rounded(snapshot.class_pheromone, 5),
            "pair_pheromone": rounded(snapshot.pair_pheromone, 3),
            "pair_classes": None if classes is None else classes.tolist(),
        }
