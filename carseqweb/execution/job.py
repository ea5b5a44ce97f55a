"""Executes a run, or the runs of a race, on one thread that never touches the database."""

import logging
import threading
import time
from collections import deque
from contextlib import ExitStack

from django.conf import settings

from carseqweb.execution.first_ants import beginning_of
from carseqweb.execution.pacing import Pacer, RunControls
from carseqweb.execution.recorder import Recorder
from carseqweb.execution.scheduler import CoreScheduler
from carseqweb.runs.models import Run, State
from carseqweb.runs.packing import pack
from carseqweb.wakeups.runners import pool_wake_event
from solver import Instance
from solver.compile_progress import Compiling, reporting_compilation
from solver.solving import Solving

SHORTEST_WAIT, LONGEST_WAIT = 0.005, 0.25

logger = logging.getLogger(__name__)


class WaitCancelled(Exception):
    """Ends the wait for kernels of a run that has been told to end."""


def controls_of(run: Run) -> RunControls:
    return RunControls(run.pace, run.wants_pause, run.steps, run.ant_by_ant)


class OpenRun:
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
        pool_wake_event.set()

    def fail(self, error: Exception) -> None:
        logger.error("Run %d failed", self.run.pk, exc_info=error)
        reason = f"The solver failed: {type(error).__name__}: {error}".replace("\0", "")[:2000]
        self.recorder.record_state(State.FAILED, reason)
        self.has_ended = True
        pool_wake_event.set()

    def answer_ant_requests(self) -> None:
        while self.ant_requests:
            pk, first, count = self.ant_requests.popleft()
            try:
                answer = vars(self.solving.follow_ant(first, count))
            except Exception as error:
                # Following an ant must never end a run.
                logger.exception("An ant of run %d could not be followed", self.run.pk)
                answer = {"error": f"The ant could not be followed: {error}"}
            self.ant_answers.append((pk, pack(answer)))
            pool_wake_event.set()


class Job:
    """The run that has searched least goes next, so racers get equal effort on any machine.

    The first run that is still active leads: pace and steps count its cycles.
    """

    def __init__(self, open_runs: list[OpenRun], scheduler: CoreScheduler) -> None:
        first = open_runs[0].run
        self.open_runs = open_runs
        self.background = first.background
        self.cores = min(first.settings["threads"], scheduler.cores)
        self.controls = controls_of(first)
        self.wake_event = threading.Event()
        self.thread = threading.Thread(
            target=self.execute, name=f"carseq-run-{first.pk}", daemon=True
        )
        self._scheduler = scheduler
        self._pacer = Pacer(self.controls)
        self._waited = 0.0
        # The run whose solver is being called, if that call may be cut short.
        self._cancellable: OpenRun | None = None

    def execute(self) -> None:
        with reporting_compilation(self._on_compiling), ExitStack() as searches:
            for open_run in self.open_runs:
                self._cancellable = open_run
                try:
                    solving = Solving(open_run.instance, open_run.run.solver_settings())
                    open_run.solving = searches.enter_context(solving)
                    if not self.background:
                        open_run.recorder.beginning = beginning_of(solving)
                except WaitCancelled:
                    pass
                except Exception as error:
                    open_run.fail(error)
            while active := [open_run for open_run in self.open_runs if not open_run.has_ended]:
                self.wake_event.clear()
                self._pacer.apply_controls(self.controls)
                self._proceed(active)

    def _on_compiling(self, wait: Compiling) -> None:
        is_cancelled = self._cancellable and self._cancellable.ending
        is_over = is_cancelled or wait.done == wait.total
        # Racers share this thread, so all of them wait.
        for open_run in self.open_runs:
            open_run.recorder.compiling = (
                None if is_over else {"done": wait.done, "total": wait.total}
            )
        if is_cancelled:
            raise WaitCancelled

    def _proceed(self, active: list[OpenRun]) -> None:
        open_run, self._cancellable = active[0], None
        try:
            for open_run in active:
                if open_run.ending:
                    return open_run.end(*open_run.ending)
                open_run.answer_ant_requests()
            open_run = min(active, key=lambda open_run: open_run.solving.seconds)
            if open_run is not active[0]:
                return self._advance(
                    open_run, None if self._pacer.controls.flat_out else 1, leads=False
                )
            cycles = self._pacer.cycles_allowed(time.monotonic())
            if cycles != 0 or not open_run.recorder.has_progress:
                return self._advance(
                    open_run, None if cycles is None else max(cycles, 1), leads=True
                )
            for open_run in active:
                self._record_waiting(open_run)
            self._wait(active)
        except WaitCancelled:
            pass
        except Exception as error:
            open_run.fail(error)

    def _advance(self, open_run: OpenRun, cycles: int | None, *, leads: bool) -> None:
        solving, recorder = open_run.solving, open_run.recorder
        with self._scheduler.acquire(self.cores, self.background) as granted:
            if not granted:
                return
            began = time.monotonic()
            self._cancellable = open_run
            is_first_ant = solving.steps < recorder.beginning.ants
            progress = solving.advance(cycles, max_steps=1 if is_first_ant else None)
            self._cancellable = None
            recorder.note(progress)
            if is_first_ant:
                recorder.note_ant(solving, progress)
            by_ant = is_first_ant and self._pacer.controls.ant_by_ant
            if leads and by_ant:
                self._pacer.count_ant(solving.steps, began)
            elif leads:
                self._pacer.count_cycles(len(progress.cycle_costs), began)
            if solving.status:
                open_run.end(State.FINISHED)
            elif solving.seconds >= settings.CARSEQ_MAX_RUN_SECONDS:
                open_run.end(State.STOPPED, "The run reached this server's longest search time.")
            elif not self._pacer.controls.pause:
                recorder.record_if_due(solving, State.RUNNING)
                recorder.record_state(State.RUNNING if recorder.has_frames else State.QUEUED)
            elif not solving.cycles and not by_ant:
                # The first cycle of a large instance is long enough to be worth watching.
                recorder.record_if_due(solving, State.RUNNING)

    def _record_waiting(self, open_run: OpenRun) -> None:
        recorder = open_run.recorder
        is_paused = self._pacer.controls.pause
        if is_paused or recorder.state != State.RUNNING:
            recorder.record(open_run.solving, State.PAUSED if is_paused else State.RUNNING)
            if recorder.updates:
                pool_wake_event.set()
        else:
            recorder.record_if_due(open_run.solving, State.RUNNING)

    def _wait(self, active: list[OpenRun]) -> None:
        began = time.monotonic()
        self.wake_event.wait(min(max(self._pacer.delay(began), SHORTEST_WAIT), LONGEST_WAIT))
        self._waited += time.monotonic() - began
        if self._waited > settings.CARSEQ_MAX_WAIT_SECONDS:
            for open_run in active:
                open_run.ending = (State.STOPPED, "The run was paused or slowed down for too long.")
