"""A process's open runs. One thread does all their database work: claims, wishes and frames."""

import logging
import threading
import time
from collections import defaultdict

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from carseqweb.accounts.models import Workspace
from carseqweb.accounts.quotas import storage_complaint
from carseqweb.execution import claims, heartbeats
from carseqweb.execution.bell import rung
from carseqweb.execution.job import Job, Lane, wishes_of
from carseqweb.execution.recorder import FRAME_SECONDS
from carseqweb.execution.scribe import Scribe
from carseqweb.execution.turns import Turns
from carseqweb.live.wakeups import announcer
from carseqweb.refusals import DISK_FULL, STORAGE_ERRORS, is_disk_full
from carseqweb.runs.models import ACTIVE, AntRequest, Run, Runner, State
from carseqweb.upkeep.spare_room import spare_room

MAX_OPEN_JOBS = 200
UNCROWDED_RUNS = 4
LOOK_SECONDS = 0.5
SHUTDOWN_SECONDS = 5
SHUT_DOWN = "The server was shut down."

logger = logging.getLogger(__name__)


class Pool:
    def __init__(self, cores: int) -> None:
        self._runner = Runner(heartbeats.RUNNER_NAME, place=heartbeats.this_place(), cores=cores)
        self._turns = Turns(cores)
        self._open: dict[int, tuple[Job, Lane, Scribe]] = {}
        self._asked_ants: set[int] = set()
        self._next_look = self._next_beat = 0.0
        self._is_closing = False
        self._thread = threading.Thread(target=self._work, name="carseq-pool", daemon=True)

    def start(self) -> None:
        heartbeats.beat(self._runner)
        self._thread.start()
        logger.info("Runner %s solves on %d cores", self._runner.name, self._runner.cores)

    def close(self) -> None:
        """Save every open run's best so far, and give the runs back."""
        self._is_closing = True
        rung.set()
        self._thread.join(2 * SHUTDOWN_SECONDS)

    def _work(self) -> None:
        while not self._is_closing:
            began = time.monotonic()
            was_rung = rung.is_set()
            rung.clear()
            try:
                self._tick(was_rung)
            except Exception as error:
                self._recover(error)
            is_moving = any(not job.wishes.pause for job in self._jobs())
            rung.wait((FRAME_SECONDS if is_moving else LOOK_SECONDS) + began - time.monotonic())
        try:
            self._wind_down()
        except STORAGE_ERRORS as error:
            logger.error("Could not save the open runs: %s", error)
        connection.close()

    def _tick(self, was_rung: bool) -> None:
        now = time.monotonic()
        self._write()
        if now >= self._next_beat:
            heartbeats.beat(self._runner)
            self._enforce_storage()
            self._next_beat = now + heartbeats.beat_seconds()
        if was_rung or now >= self._next_look:
            self._obey()
            while not self._is_closing and self._claim():
                self._obey()
            self._next_look = now + LOOK_SECONDS

    def _recover(self, error: Exception) -> None:
        """The searches go on meanwhile, and what they record is written later."""
        is_storage = isinstance(error, STORAGE_ERRORS)
        logger.error("Cannot record runs just now: %s", error, exc_info=not is_storage)
        if is_disk_full(error):
            spare_room.spend_if_full(error)
            for pk in self._open:
                self._end(pk, State.FAILED, DISK_FULL)
        if connection.vendor != "sqlite":
            connection.close()
        time.sleep(LOOK_SECONDS)

    def _write(self) -> None:
        crowding = sum(not job.wishes.pause for job, _, _ in self._open.values()) / UNCROWDED_RUNS
        for pk, (job, lane, scribe) in list(self._open.items()):
            # Storing and sending frames needs the GIL, for which a flat-out search would wait.
            sparseness = max(crowding, 2 if job.wishes.flat_out else 1)
            lane.recorder.frame_seconds = FRAME_SECONDS * sparseness
            while lane.ant_answers:
                request, answer = lane.ant_answers[0]
                AntRequest.objects.filter(pk=request).update(packed_answer=answer)
                lane.ant_answers.popleft()
            if not scribe.is_behind:
                continue
            try:
                scribe.write()
            except STORAGE_ERRORS:
                raise
            except Exception as error:
                self._give_up(pk, error)
            announcer.announce([pk])
            if scribe.is_done:
                self._drop(pk)

    def _obey(self) -> None:
        """Bring the open runs in line with the rows that name this runner."""
        rows = {run.pk: run for run in self._mine().order_by("pk")}
        for pk, (job, lane, _) in list(self._open.items()):
            row = rows.get(pk)
            if row is None or row.attempts != lane.run.attempts:
                self._drop(pk)
            elif row.wants_stop:
                self._end(pk, State.STOPPED)
            elif wishes_of(row) != job.wishes:
                job.wishes = wishes_of(row)
                job.nudge.set()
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
            lanes = [Lane(run, run.instance.load()) for run in runs]
        except STORAGE_ERRORS:
            raise
        except Exception as error:
            for pk in pks:
                self._give_up(pk, error)
            return
        if lanes:
            job = Job(lanes, self._turns)
            job.thread.start()
            for lane in lanes:
                self._open[lane.run.pk] = (
                    job,
                    lane,
                    Scribe(lane.run, lane.instance, lane.recorder),
                )
            announcer.announce(pks)

    def _claim(self) -> bool:
        jobs = self._jobs()
        if len(jobs) >= MAX_OPEN_JOBS or spare_room.is_spent:
            return False
        busy = [job for job in jobs if job.wishes.flat_out]
        singles = [job for job in busy if not job.background]

        def have_room(jobs: list[Job]) -> bool:
            return sum(job.cores for job in jobs) < self._turns.cores

        def claim(kind: Q, rivals: list[Job]) -> bool:
            owners = {job.lanes[0].run.workspace_id for job in rivals}
            return claims.claim(self._runner.name, kind, owners)

        if claim(claims.SINGLE if have_room(singles) else claims.UNHURRIED, singles):
            return True
        return have_room(busy) and claim(claims.BACKGROUND, busy)

    def _pass_on_ant_requests(self) -> None:
        waiting = AntRequest.objects.filter(run__in=list(self._open), packed_answer=None)
        requests = list(waiting.values_list("run", "pk", "first", "count"))
        for run, pk, first, count in requests:
            if pk not in self._asked_ants:
                job, lane, _ = self._open[run]
                lane.ant_requests.append((pk, first, count))
                job.nudge.set()
        self._asked_ants = {request[1] for request in requests}

    def _enforce_storage(self) -> None:
        if spare_room.is_spent:
            spare_room.restore()
        owners = {pk: lane.run.workspace_id for pk, (_, lane, _) in self._open.items()}
        for workspace in Workspace.objects.filter(pk__in=owners.values(), is_main=False):
            if complaint := storage_complaint(workspace):
                for pk in (pk for pk, owner in owners.items() if owner == workspace.pk):
                    self._end(pk, State.STOPPED, complaint)

    def _wind_down(self) -> None:
        # A last frame leaves the state as it is; `release` then decides what becomes of the run.
        for pk in self._open:
            self._end(pk, State.RUNNING)
        deadline = time.monotonic() + SHUTDOWN_SECONDS
        for job in self._jobs():
            if any(lane.recorder.has_progress for lane in job.lanes):
                job.thread.join(max(deadline - time.monotonic(), 0))
        self._write()
        heartbeats.release(self._mine(), SHUT_DOWN, counts_as_attempt=False)
        self._runner.delete()

    def _give_up(self, pk: int, error: Exception) -> None:
        logger.error("Run %d cannot be recorded", pk, exc_info=error)
        reason = f"The run could not be recorded: {type(error).__name__}: {error}"
        self._mine().filter(pk=pk).update(
            state=State.FAILED, status="stopped", error=reason, runner="", ended=timezone.now()
        )
        self._drop(pk)

    def _end(self, pk: int, state: State, error: str = "") -> None:
        job, lane, _ = self._open[pk]
        lane.ending = lane.ending or (state, error)
        job.nudge.set()

    def _drop(self, pk: int) -> None:
        if pk in self._open:
            self._end(pk, State.STOPPED)
            del self._open[pk]
            self._next_look = 0

    def _jobs(self) -> set[Job]:
        return {job for job, _, _ in self._open.values()}

    def _mine(self) -> QuerySet[Run]:
        return Run.objects.filter(runner=self._runner.name, state__in=ACTIVE)
