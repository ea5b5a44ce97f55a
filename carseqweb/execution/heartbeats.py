"""Notices runners that have died, and releases the runs that they held."""

import logging
import os
import secrets
import socket

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from carseqweb.runs.models import ACTIVE, Frame, Run, Runner, State
from carseqweb.wakeups.viewers import notify_all_viewers

RUNNER_NAME = f"{socket.gethostname()[:100]}:{os.getpid()}:{secrets.token_hex(3)}"
MAX_ATTEMPTS = 3
LOST = "The process that was solving this run ended unexpectedly."

logger = logging.getLogger(__name__)


def this_place() -> str:
    return f"{socket.gethostname()}:{settings.CARSEQ_DATA_DIR}"


def interval_seconds() -> float:
    return min(settings.CARSEQ_LOST_AFTER_SECONDS / 5, 2)


def send(runner: Runner) -> None:
    """Heartbeats are in the database's time, so the machines' clocks need not agree."""
    if not Runner.objects.filter(pk=runner.pk).update(heartbeat=Now()):
        Runner.objects.create(name=runner.name, place=runner.place, cores=runner.cores)


def remove_lost_runners() -> None:
    # This process is plainly alive, also when its laptop has just woken up.
    silent = Runner.objects.exclude(pk__in=Runner.alive()).exclude(pk=RUNNER_NAME)
    for name in silent.values_list("name", flat=True):
        logger.warning("Runner %s has no heartbeat", name)
        silent.filter(pk=name).delete()
    release_orphans()


def release_orphans(reason: str = LOST) -> None:
    """Release every run whose runner is no longer listed."""
    held = Run.objects.filter(state__in=ACTIVE).exclude(runner="")
    orphans = held.exclude(runner__in=Runner.objects.values("name"))
    if orphans.exists():
        release(orphans, reason)


@transaction.atomic
def release(runs: QuerySet[Run], reason: str, *, counts_as_attempt: bool = True) -> None:
    """Take runs from their runner, whose later writes then match no row.

    A run that someone may have seen keeps its history and reads `interrupted`. One that had not
    begun, or belongs to an experiment, is queued again, unless it keeps killing its runner.
    """
    held = list(runs.select_for_update().order_by("pk").values_list("pk", flat=True))
    runs = Run.objects.filter(pk__in=held, state__in=ACTIVE)
    ending = {"status": "stopped", "runner": "", "ended": timezone.now()}
    runs.filter(wants_stop=True).update(state=State.STOPPED, **ending)
    runs.update(attempts=F("attempts") + int(counts_as_attempt))
    begun_races = Run.objects.filter(race__isnull=False, frame_count__gt=0).values("race")
    unseen = Q(background=True) | Q(frame_count=0) & (Q(race=None) | ~Q(race__in=begun_races))
    again = runs.filter(unseen, attempts__lt=MAX_ATTEMPTS)
    Frame.objects.filter(run__in=again).delete()
    progress = ("cost", "lower_bound", "seconds", "cycles", "sequences_built", "moves")
    found = ("frame_count", "has_certificate", "packed_findings", "packed_result", "compiling")
    fresh = Run()
    requeued = again.update(
        **{n: getattr(fresh, n) for n in ("state", "runner", *progress, *found)}
    )
    interrupted = runs.exclude(runner="").update(state=State.INTERRUPTED, error=reason, **ending)
    if requeued or interrupted:
        logger.warning("%s Runs interrupted: %d. Queued again: %d.", reason, interrupted, requeued)
    transaction.on_commit(notify_all_viewers)
