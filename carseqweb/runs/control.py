"""Stop, pause, pace and delete. Wishes go in the database, where any machine's runner sees them."""

import time
from collections.abc import Callable
from typing import Any, Literal

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from carseqweb.execution.bell import ring
from carseqweb.live.wakeups import announce_all, announcer
from carseqweb.refusals import Refusal
from carseqweb.runs.models import ACTIVE, AntRequest, Race, Run, State, StoredInstance
from carseqweb.runs.packing import unpack
from solver.algorithms import algorithm_named

Command = Literal["stop", "pause", "resume", "step"]

OBEY_SECONDS = 2
ANT_SECONDS = 10
MAX_CHOICES = 40_000


def stop(runs: QuerySet[Run]) -> None:
    # A queued run has nothing to keep, so it need not wait for a runner that is still compiling.
    runs.filter(state=State.QUEUED).update(
        state=State.STOPPED, status="stopped", runner="", ended=timezone.now()
    )
    _wish(runs, wants_stop=True)


def command(runs: QuerySet[Run], what: Command) -> None:
    """Pass a command on and give the runner a moment to obey, so a reply can show the outcome."""
    if what == "stop":
        stop(runs)
        disobedient = runs.filter(state__in=ACTIVE)
    elif what == "resume":
        _wish(runs, wants_pause=False)
        disobedient = runs.filter(state=State.PAUSED, wants_pause=False)
    else:
        leader = runs.filter(state__in=ACTIVE).order_by("pk").first()
        _wish(runs, wants_pause=True, steps=F("steps") + int(what == "step"))
        going = Q(state=State.RUNNING)
        if leader and what == "step":
            going |= Q(pk=leader.pk, state=State.PAUSED, cycles=leader.cycles)
        disobedient = runs.filter(going, wants_pause=True)
    _await(lambda: not disobedient.exists(), OBEY_SECONDS)


def set_pace(runs: QuerySet[Run], pace: float | None) -> None:
    _wish(runs, pace=pace)


@transaction.atomic
def delete(runs: QuerySet[Run]) -> None:
    """A runner drops a run whose row is gone."""
    # The lock keeps a runner from adding a frame between the deletion of frames and of runs.
    doomed = list(runs.select_for_update(of=["self"]).order_by("pk").values_list("pk", "race"))
    for first in range(0, len(doomed), 500):
        Run.objects.filter(pk__in=[pk for pk, _ in doomed[first : first + 500]]).delete()
    Race.objects.filter(pk__in={race for _, race in doomed}, runs=None).delete()
    transaction.on_commit(ring)
    transaction.on_commit(announce_all)


@transaction.atomic
def delete_instance(stored: StoredInstance) -> None:
    delete(stored.runs.all())
    stored.delete()


def follow_ant(run: Run, first: int, count: int) -> dict[str, Any]:
    if not algorithm_named(run.algorithm).has_ants:
        raise Refusal(f"{run.algorithm} has no ants to follow.")
    if run.state != State.PAUSED:
        raise Refusal(f"Only a paused run has an ant to follow; this one is {run.state}.")
    # A step lists every class, so an instance with many classes gets fewer steps at a time.
    count = min(count, max(MAX_CHOICES // run.instance.class_count, 1))
    asked = AntRequest.objects.filter(
        pk=AntRequest.objects.create(run=run, first=first, count=count).pk
    )
    ring()
    try:
        _await(lambda: not asked.filter(packed_answer=None, run__state__in=ACTIVE), ANT_SECONDS)
        packed = asked.values_list("packed_answer", flat=True).first()
    finally:
        asked.delete()
    if packed is None:
        raise Refusal("The run did not answer: it has ended, or its worker is busy or lost.")
    answer = unpack(packed)
    if "error" in answer:
        raise Refusal(answer["error"])
    return answer


def _wish(runs: QuerySet[Run], **wishes: Any) -> None:
    runs.filter(state__in=ACTIVE).update(**wishes)
    changed = list(runs.values_list("pk", flat=True))
    transaction.on_commit(ring)
    transaction.on_commit(lambda: announcer.announce(changed))


def _await(condition: Callable[[], bool], seconds: float) -> None:
    deadline, interval = time.monotonic() + seconds, 0.005
    while not condition() and time.monotonic() < deadline:
        time.sleep(interval)
        interval = min(1.5 * interval, 0.1)
