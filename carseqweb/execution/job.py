"""Executes a run, or the runs of a race, on one thread that never touches the database."""

import logging
import threading
import time
from collections import deque
from contextlib import ExitStack

from django.conf import settings

from carseqweb.execution.bell import rung
from carseqweb.execution.pacing import Pacer, Wishes
from carseqweb.execution.recorder import Recorder
from carseqweb.execution.turns import Turns
from carseqweb.runs.models import Run, State
from carseqweb.runs.packing import pack
from solver import Instance
from solver.solving import Solving

SHORTEST_REST, LONGEST_REST = 0.005, 0.25

logger = logging.getLogger(__name__)


def wishes_of(run: Run) -> Wishes:
    return Wishes(run.pace, run.wants_pause, run.steps)


class Lane:
    """One run within a job. The pool's thread sets `ending` and posts `ant_requests`."""

    solving: Solving

    def __init__(self, run: Run, instance: Instance) -> None:
        self.run, self.instance = run, instance
        self.recorder = Recorder(run.background)
        self.ending: tuple[State, str] | None = None
        self.has_ended = False
        self.ant_requests: deque[tuple[int, int, int]] = deque()
        self.ant_answers: deque[tuple[int, bytes]] = deque()

    def end(self, state: State, error: str = "") -> None:
        if self.recorder.has_progress:
            self.recorder.record(self.solving, state, error, last=True)
        elif state != State.RUNNING:
            self.recorder.record_state(state, error)
        self.has_ended = True
        rung.set()

    def fail(self, error: Exception) -> None:
        logger.error("Run %d failed", self.run.pk, exc_info=error)
        reason = f"The solver failed: {type(error).__name__}: {error}".replace("\0", "")[:2000]
        self.recorder.record_state(State.FAILED, reason)
        self.has_ended = True
        rung.set()

    def answer_ant_requests(self) -> None:
        while self.ant_requests:
            pk, first, count = self.ant_requests.popleft()
            try:
                walk = self.solving.follow_ant(first, count)
                answer = {"cycle": self.solving.cycles + 1} | vars(walk)
            except Exception as error:
                # Looking must never end a run.
                logger.exception("An ant of run %d could not be followed", self.run.pk)
                answer = {"error": f"The ant could not be followed: {error}"}
            self.ant_answers.append((pk, pack(answer)))
            rung.set()


class Job:
    """The lane that has searched least goes next, so racers get equal effort on any machine.

    The first lane that is still going leads: pace and steps count its cycles.
    """

    def __init__(self, lanes: list[Lane], turns: Turns) -> None:
        first = lanes[0].run
        self.lanes = lanes
        self.background = first.background
        self.cores = min(first.settings["threads"], turns.cores)
        self.wishes = wishes_of(first)
        self.nudge = threading.Event()
        self.thread = threading.Thread(
            target=self.execute, name=f"carseq-run-{first.pk}", daemon=True
        )
        self._turns = turns
        self._pacer = Pacer(self.wishes)
        self._rested = 0.0

    def execute(self) -> None:
        with ExitStack() as searches:
            for lane in self.lanes:
                try:
                    solving = Solving(lane.instance, lane.run.solver_settings())
                    lane.solving = searches.enter_context(solving)
                except Exception as error:
                    lane.fail(error)
            while going := [lane for lane in self.lanes if not lane.has_ended]:
                self.nudge.clear()
                self._pacer.obey(self.wishes)
                self._proceed(going)

    def _proceed(self, going: list[Lane]) -> None:
        lane = going[0]
        try:
            for lane in going:
                if lane.ending:
                    return lane.end(*lane.ending)
                lane.answer_ant_requests()
            lane = min(going, key=lambda lane: lane.solving.seconds)
            if lane is not going[0]:
                return self._advance(lane, None if self._pacer.wishes.flat_out else 1, leads=False)
            cycles = self._pacer.allowance(time.monotonic())
            if cycles != 0 or not lane.recorder.has_progress:
                return self._advance(lane, None if cycles is None else max(cycles, 1), leads=True)
            for lane in going:
                self._record_rest(lane)
            self._rest(going)
        except Exception as error:
            lane.fail(error)

    def _advance(self, lane: Lane, cycles: int | None, *, leads: bool) -> None:
        solving, recorder = lane.solving, lane.recorder
        with self._turns.take(self.cores, self.background) as granted:
            if not granted:
                return
            began = time.monotonic()
            progress = solving.advance(cycles)
            recorder.note(progress)
            if leads:
                self._pacer.spend(len(progress.cycle_costs), began)
            if solving.status:
                lane.end(State.FINISHED)
            elif solving.seconds >= settings.CARSEQ_MAX_RUN_SECONDS:
                lane.end(State.STOPPED, "The run reached this server's longest search time.")
            elif not self._pacer.wishes.pause:
                recorder.record_if_due(solving, State.RUNNING)
                recorder.record_state(State.RUNNING if recorder.has_frames else State.QUEUED)
            elif not solving.cycles:
                # The first cycle of a large instance is long enough to be worth watching.
                recorder.record_if_due(solving, State.RUNNING)

    def _record_rest(self, lane: Lane) -> None:
        recorder = lane.recorder
        is_paused = self._pacer.wishes.pause
        if is_paused or recorder.state != State.RUNNING:
            recorder.record(lane.solving, State.PAUSED if is_paused else State.RUNNING)
            if recorder.moments:
                rung.set()
        else:
            recorder.record_if_due(lane.solving, State.RUNNING)

    def _rest(self, going: list[Lane]) -> None:
        began = time.monotonic()
        self.nudge.wait(min(max(self._pacer.delay(began), SHORTEST_REST), LONGEST_REST))
        self._rested += time.monotonic() - began
        if self._rested > settings.CARSEQ_MAX_WAIT_SECONDS:
            for lane in going:
                lane.ending = (State.STOPPED, "The run was paused or slowed down for too long.")
