"""Takes runs from the queue. One conditional UPDATE decides which runner gets each."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import Q

from carseqweb.runs.models import Race, Run, State

FOREGROUND = Q(background=False)
# These spend most of their time waiting, so they need no free core to begin.
PACED_OR_PAUSED = FOREGROUND & (Q(pace__isnull=False) | Q(wants_pause=True))
BACKGROUND = Q(background=True)


def claim(runner: str, kind: Q, busy_workspaces: Collection[int]) -> bool:
    """Claim the oldest waiting run of a kind, or its whole race. Return whether there was one.

    Workspaces that have nothing running here go first, so one long queue holds nobody else up.
    """
    waiting = Run.objects.filter(state=State.QUEUED, runner="")
    queue = waiting.filter(kind).order_by("pk").values_list("pk", "race", "workspace")
    while first := queue.first():
        if first[2] in busy_workspaces:
            first = queue.exclude(workspace__in=busy_workspaces).first() or first
        pk, race, _ = first
        with transaction.atomic():
            if race:
                Race.objects.select_for_update(no_key=True).filter(pk=race).first()
            if waiting.filter(Q(race=race) if race else Q(pk=pk)).update(runner=runner):
                return True
    return False
