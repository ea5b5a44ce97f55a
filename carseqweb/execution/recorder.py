"""The solver's side of recording: it puts updates in a queue, and never waits."""

import time
from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from carseqweb.execution.first_ants import Beginning, RecordedAnt
from carseqweb.runs.models import State
from solver import Progress, Result
from solver.result import Snapshot
from solver.solving import Solving

FRAME_SECONDS = 0.05
# A long run is recorded less often, so that its history stays quick to load.
SLOWEST_FRAME_SECONDS = 1.0
FRAME_SECONDS_PER_SECOND = 1 / 1000
# Whatever the clock says, a frame is due once the cycles have grown by this factor.
CYCLE_GROWTH = 1.2
# Recording may take this share of the time, after a first allowance in seconds.
TIME_SHARE, TIME_ALLOWANCE = 0.03, 0.05
MAX_BACKLOG = 100


@dataclass(frozen=True)
class RunUpdate:
    """A change of state, with a frame if `snapshot` is set, and a `result` if it is news."""

    state: State
    error: str = ""
    frame: dict[str, Any] | None = None
    snapshot: Snapshot | None = None
    result: Result | None = None
    ants: tuple[RecordedAnt, ...] = ()


class Recorder:
    def __init__(self, background: bool) -> None:
        self.updates: deque[RunUpdate] = deque()
        self.state = State.QUEUED
        self.compiling: dict[str, int] | None = None
        # The pool's thread reports how long a frame takes it, and how often it wants one.
        self.encoding_seconds = 0.0
        self.frame_seconds = FRAME_SECONDS
        self.beginning = Beginning(0, {})
        self._background = background
        self._ants: list[RecordedAnt] = []
        self._progress: Progress | None = None
        self._costs: list[NDArray[np.int64]] = []
        self._recorded_cycles = 0
        self._recorded_at = time.monotonic()
        self._recorded_result: tuple[int, ...] | None = None
        self._time_left = TIME_ALLOWANCE
        self._recording_seconds = deque([0.0], maxlen=4)

    @property
    def has_progress(self) -> bool:
        return self._progress is not None

    @property
    def has_frames(self) -> bool:
        return self._recorded_result is not None

    def note(self, progress: Progress) -> None:
        if self._progress is None:
            self._recorded_at = time.monotonic()
        self._progress = progress
        self._costs.append(progress.cycle_costs)

    def note_ant(self, solving: Solving, progress: Progress) -> None:
        self._ants.append(RecordedAnt(solving.steps, progress, solving.last_ant()))

    def record_if_due(self, solving: Solving, state: State) -> None:
        if self._costs and self._is_due(solving):
            self.record(solving, state)

    def record(self, solving: Solving, state: State, error: str = "", last: bool = False) -> None:
        progress = self._progress
        if progress is None or not (self._costs or last):
            return self.record_state(state, error)
        began, began_work = time.monotonic(), time.thread_time()
        reached = (progress.hard, progress.cost, progress.lower_bound)
        result = solving.result() if last or reached != self._recorded_result else None
        frame = {
            "time": round(time.time(), 3),
            "cycles": progress.cycles,
            "seconds": progress.seconds,
            "sequences_built": progress.sequences_built,
            "cost": progress.cost,
            "hard": progress.hard,
            "lower_bound": progress.lower_bound,
            "costs": np.concatenate([np.empty(0, np.int64), *self._costs]),
        }
        if not self.has_frames:
            frame |= self.beginning.fields
        ants, self._ants = tuple(self._ants), []
        self.updates.append(RunUpdate(state, error, frame, solving.snapshot(), result, ants))
        # The least of the last few, so that one garbage collection does not freeze the picture.
        self._recording_seconds.append(time.thread_time() - began_work + self.encoding_seconds)
        self._time_left = self._time_left_at(began) - min(self._recording_seconds)
        self._costs, self._recorded_result = [], reached
        self.state, self._recorded_cycles, self._recorded_at = state, progress.cycles, began

    def record_state(self, state: State, error: str = "") -> None:
        if state != self.state:
            self.state = state
            self.updates.append(RunUpdate(state, error))

    def _is_due(self, solving: Solving) -> bool:
        now = time.monotonic()
        if len(self.updates) >= MAX_BACKLOG or self._time_left_at(now) < 0:
            return False
        if self._background:
            return now - self._recorded_at >= SLOWEST_FRAME_SECONDS
        if solving.cycles > self._recorded_cycles * CYCLE_GROWTH:
            return True
        interval = max(self.frame_seconds, solving.seconds * FRAME_SECONDS_PER_SECOND)
        return now - self._recorded_at >= min(interval, SLOWEST_FRAME_SECONDS)

    def _time_left_at(self, now: float) -> float:
        return min(self._time_left + TIME_SHARE * (now - self._recorded_at), TIME_ALLOWANCE)
