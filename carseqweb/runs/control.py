"""Stop, pause, pace and delete. Controls are columns of a run, which its runner reads."""

import time
from collections.abc import Callable
from typing import Any, Literal

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from carseqweb.core.errors import ApiError
from carseqweb.runs.models import ACTIVE, AntRequest, Race, Run, State, StoredInstance
from carseqweb.runs.packing import unpack
from carseqweb.wakeups.runners import notify_runners
from carseqweb.wakeups.viewers import notify_all_viewers, viewer_notifier

Command = Literal["stop", "pause", "resume", "step"]

COMMAND_SECONDS = 2
ANT_SECONDS = 10


def stop(runs: QuerySet[Run]) -> None:
    # A queued run has nothing to keep, so it need not wait for a runner that is still compiling.
    runs.filter(state=State.QUEUED).update(
        state=State.STOPPED, status="stopped", runner="", ended=timezone.now()
    )
    _set_controls(runs, wants_stop=True)


def command(runs: QuerySet[Run], what: Command) -> None:
    """Store a command and wait briefly for its effect, so that a reply can show the outcome."""
    if what == "stop":
        stop(runs)
        pending = runs.filter(state__in=ACTIVE)
    elif what == "resume":
        _set_controls(runs, wants_pause=False)
        pending = runs.filter(state=State.PAUSED, wants_pause=False)
    else:
        leader = runs.filter(state__in=ACTIVE).order_by("pk").first()
        _set_controls(runs, wants_pause=True, steps=F("steps") + int(what == "step"))
        going = Q(state=State.RUNNING)
        if leader and what == "step":
            unmoved = {"cycles": leader.cycles, "sequences_built": leader.sequences_built}
            going |= Q(pk=leader.pk, state=State.PAUSED, **unmoved)
        pending = runs.filter(going, wants_pause=True)
    _await(lambda: not pending.exists(), COMMAND_SECONDS)


def set_pace(runs: QuerySet[Run], pace: float | None, ant_by_ant: bool | None = None) -> None:
    _set_controls(runs, pace=pace, ant_by_ant=F("ant_by_ant") if ant_by_ant is None else ant_by_ant)


@transaction.atomic
def delete(runs: QuerySet[Run]) -> None:
    """A runner drops a run whose row is gone."""
    # The lock keeps a runner from adding a frame between the deletion of frames and of runs.
    deleted = list(runs.select_for_update(of=["self"]).order_by("pk").values_list("pk", "race"))
    for first in range(0, len(deleted), 500):
        Run.objects.filter(pk__in=[pk for pk, _ in deleted[first : first + 500]]).delete()
    Race.objects.filter(pk__in={race for _, race in deleted}, runs=None).delete()
    transaction.on_commit(notify_runners)
    transaction.on_commit(notify_all_viewers)


@transaction.atomic
def delete_instance(stored: StoredInstance) -> None:
    delete(stored.runs.all())
    stored.delete()


def follow_next_ant(run: Run, first: int, count: int) -> dict[str, Any]:
    """Ask the process that holds a paused run."""
    asked = AntRequest.objects.filter(
        pk=AntRequest.objects.create(run=run, first=first, count=count).pk
    )
    notify_runners()
    try:
        _await(lambda: not asked.filter(packed_answer=None, run__state__in=ACTIVE), ANT_SECONDS)
        packed = asked.values_list("packed_answer", flat=True).first()
    finally:
        asked.delete()
    if packed is None and Run.objects.filter(pk=run.pk, compiling__isnull=False).exists():
        raise ApiError("The code that follows an ant is being compiled. Try again in a moment.")
    if packed is None:
        raise ApiError("The run did not answer: it has ended, or its worker is busy or lost.")
    answer = unpack(packed)
    if "error" in answer:
        raise ApiError(answer["error"])
    return answer


def _set_controls(runs: QuerySet[Run], **controls: Any) -> None:
    runs.filter(state__in=ACTIVE).update(**controls)
    changed = list(runs.values_list("pk", flat=True))
    transaction.on_commit(notify_runners)
    transaction.on_commit(lambda: viewer_notifier.notify(changed))


def _await(condition: Callable[[], bool], seconds: float) -> None:
    deadline, interval = time.monotonic() + seconds, 0.005
    while not condition() and time.monotonic() < deadline:
        time.sleep(interval)
        interval = min(1.5 * interval, 0.1)
