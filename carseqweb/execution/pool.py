"""A process's open runs. One thread does all their database work: claims, controls and frames."""

import logging
import threading
import time
from collections import defaultdict

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from carseqweb.accounts.models import Workspace
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.errors import DISK_FULL, STORAGE_ERRORS, is_disk_full
from carseqweb.execution import claims, heartbeats
from carseqweb.execution.frame_writer import FrameWriter
from carseqweb.execution.job import Job, OpenRun, controls_of
from carseqweb.execution.recorder import FRAME_SECONDS
from carseqweb.execution.scheduler import CoreScheduler
from carseqweb.runs.models import ACTIVE, AntRequest, Run, Runner, State
from carseqweb.runs.quotas import storage_error
from carseqweb.wakeups.runners import pool_wake_event
from carseqweb.wakeups.viewers import viewer_notifier

MAX_OPEN_JOBS = 200
RUNS_AT_FULL_FRAME_RATE = 4
POLL_SECONDS = 0.5
SHUTDOWN_SECONDS = 5
SHUT_DOWN = "The server was shut down."

logger = logging.getLogger(__name__)


class Pool:
    def __init__(self, cores: int) -> None:
        self._runner = Runner(heartbeats.RUNNER_NAME, place=heartbeats.this_place(), cores=cores)
        self._scheduler = CoreScheduler(cores)
        self._open: dict[int, tuple[Job, OpenRun, FrameWriter]] = {}
        self._asked_ants: set[int] = set()
        self._next_poll = self._next_heartbeat = 0.0
        self._is_closing = False
        self._thread = threading.Thread(target=self._work, name="carseq-pool", daemon=True)

    def start(self) -> None:
        heartbeats.send(self._runner)
        self._thread.start()
        logger.info("Runner %s solves on %d cores", self._runner.name, self._runner.cores)

    def close(self) -> None:
        """Save every open run's best so far, and give the runs back."""
        self._is_closing = True
        pool_wake_event.set()
        self._thread.join(2 * SHUTDOWN_SECONDS)

    def _work(self) -> None:
        while not self._is_closing:
            began = time.monotonic()
            was_woken = pool_wake_event.is_set()
            pool_wake_event.clear()
            try:
                self._tick(was_woken)
            except Exception as error:
                self._recover(error)
            is_searching = any(not job.controls.pause for job in self._jobs())
            pool_wake_event.wait(
                (FRAME_SECONDS if is_searching else POLL_SECONDS) + began - time.monotonic()
            )
        try:
            self._shut_down()
        except STORAGE_ERRORS as error:
            logger.error("Could not save the open runs: %s", error)
        connection.close()

    def _tick(self, was_woken: bool) -> None:
        now = time.monotonic()
        self._write()
        if now >= self._next_heartbeat:
            heartbeats.send(self._runner)
            self._enforce_storage()
            self._next_heartbeat = now + heartbeats.interval_seconds()
        if was_woken or now >= self._next_poll:
            self._sync_with_database()
            while not self._is_closing and self._claim():
                self._sync_with_database()
            self._next_poll = now + POLL_SECONDS

    def _recover(self, error: Exception) -> None:
        """The searches go on meanwhile, and what they record is written later."""
        is_storage = isinstance(error, STORAGE_ERRORS)
        logger.error("Cannot record runs just now: %s", error, exc_info=not is_storage)
        if is_disk_full(error):
            disk_reserve.release_if_full(error)
            for pk in self._open:
                self._end(pk, State.FAILED, DISK_FULL)
        if connection.vendor != "sqlite":
            connection.close()
        time.sleep(POLL_SECONDS)

    def _write(self) -> None:
        load = (
            sum(not job.controls.pause for job, _, _ in self._open.values())
            / RUNS_AT_FULL_FRAME_RATE
        )
        for pk, (job, open_run, writer) in list(self._open.items()):
            # Storing and sending frames needs the GIL, for which a flat-out search would wait.
            slowdown = max(load, 2 if job.controls.flat_out else 1)
            open_run.recorder.frame_seconds = FRAME_SECONDS * slowdown
            while open_run.ant_answers:
                request, answer = open_run.ant_answers[0]
                AntRequest.objects.filter(pk=request).update(packed_answer=answer)
                open_run.ant_answers.popleft()
            if not writer.is_behind:
                continue
            try:
                writer.write()
            except STORAGE_ERRORS:
                raise
            except Exception as error:
                self._fail(pk, error)
            viewer_notifier.notify([pk])
            if writer.is_done:
                self._drop(pk)

    def _sync_with_database(self) -> None:
        """Bring the open runs in line with the rows that name this runner."""
        rows = {run.pk: run for run in self._mine().order_by("pk")}
        for pk, (job, open_run, _) in list(self._open.items()):
            row = rows.get(pk)
            if row is None or row.attempts != open_run.run.attempts:
                self._drop(pk)
            elif row.wants_stop:
                self._end(pk, State.STOPPED)
            elif controls_of(row) != job.controls:
                job.controls = controls_of(row)
                job.wake_event.set()
        new = defaultdict(list)
        for pk, row in rows.items():
            if pk not in self._open:
                new[row.race_id or -pk].append(pk)
        for pks in new.values():
            self._begin(pks)
        if any(row.wants_pause for row in rows.values()):
            self._pass_on_ant_requests()

    def _begin(self, pks: list[int]) -> None:
        runs = self._mine().filter(pk__in=pks).defer(None).order_by("pk")
        try:
            open_runs = [OpenRun(run, run.instance.load()) for run in runs]
        except STORAGE_ERRORS:
            raise
        except Exception as error:
            for pk in pks:
                self._fail(pk, error)
            return
        if open_runs:
            job = Job(open_runs, self._scheduler)
            job.thread.start()
            for open_run in open_runs:
                self._open[open_run.run.pk] = (
                    job,
                    open_run,
                    FrameWriter(open_run.run, open_run.instance, open_run.recorder),
                )
            viewer_notifier.notify(pks)

    def _claim(self) -> bool:
        jobs = self._jobs()
        if len(jobs) >= MAX_OPEN_JOBS or disk_reserve.is_released:
            return False
        busy = [job for job in jobs if job.controls.flat_out]
        foreground = [job for job in busy if not job.background]

        def have_free_core(jobs: list[Job]) -> bool:
            return sum(job.cores for job in jobs) < self._scheduler.cores

        def claim(kind: Q, running: list[Job]) -> bool:
            owners = {job.open_runs[0].run.workspace_id for job in running}
            return claims.claim(self._runner.name, kind, owners)

        if claim(
            claims.FOREGROUND if have_free_core(foreground) else claims.PACED_OR_PAUSED, foreground
        ):
            return True
        return have_free_core(busy) and claim(claims.BACKGROUND, busy)

    def _pass_on_ant_requests(self) -> None:
        waiting = AntRequest.objects.filter(run__in=list(self._open), packed_answer=None)
        requests = list(waiting.values_list("run", "pk", "first", "count"))
        for run, pk, first, count in requests:
            if pk not in self._asked_ants:
                job, open_run, _ = self._open[run]
                open_run.ant_requests.append((pk, first, count))
                job.wake_event.set()
        self._asked_ants = {request[1] for request in requests}

    def _enforce_storage(self) -> None:
        if disk_reserve.is_released:
            disk_reserve.restore()
        owners = {pk: open_run.run.workspace_id for pk, (_, open_run, _) in self._open.items()}
        for workspace in Workspace.objects.filter(pk__in=owners.values(), is_main=False):
            if error := storage_error(workspace):
                for pk in (pk for pk, owner in owners.items() if owner == workspace.pk):
                    self._end(pk, State.STOPPED, error)

    def _shut_down(self) -> None:
        # A last frame leaves the state as it is; `release` then decides what becomes of the run.
        for pk in self._open:
            self._end(pk, State.RUNNING)
        deadline = time.monotonic() + SHUTDOWN_SECONDS
        for job in self._jobs():
            if any(open_run.recorder.has_progress for open_run in job.open_runs):
                job.thread.join(max(deadline - time.monotonic(), 0))
        self._write()
        heartbeats.release(self._mine(), SHUT_DOWN, counts_as_attempt=False)
        self._runner.delete()

    def _fail(self, pk: int, error: Exception) -> None:
        logger.error("Run %d cannot be recorded", pk, exc_info=error)
        reason = f"The run could not be recorded: {type(error).__name__}: {error}"
        self._mine().filter(pk=pk).update(
            state=State.FAILED, status="stopped", error=reason, runner="", ended=timezone.now()
        )
        self._drop(pk)

    def _end(self, pk: int, state: State, error: str = "") -> None:
        job, open_run, _ = self._open[pk]
        open_run.ending = open_run.ending or (state, error)
        job.wake_event.set()

    def _drop(self, pk: int) -> None:
        if pk in self._open:
            self._end(pk, State.STOPPED)
            del self._open[pk]
            self._next_poll = 0

    def _jobs(self) -> set[Job]:
        return {job for job, _, _ in self._open.values()}

    def _mine(self) -> QuerySet[Run]:
        return Run.objects.filter(runner=self._runner.name, state__in=ACTIVE)
