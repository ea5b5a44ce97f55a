"""Removes the histories of old runs. Their results and last frames stay."""

from datetime import timedelta

from django.db import transaction
from django.db.models import F, Sum
from django.db.models.functions import Length
from django.utils import timezone

from carseqweb.execution.frame_writer import FRAME_ROW_BYTES
from carseqweb.runs.models import Frame, Run


def prune(days: float) -> int:
    """Prune the runs that ended at least this long ago, and say how many there were."""
    cutoff = timezone.now() - timedelta(days=days)
    old = Run.objects.filter(ended__lte=cutoff, pruned=False, frame_count__gt=1)
    pruned = 0
    # A transaction for each run, so that live runs never wait long for the database.
    for pk, last in list(old.values_list("pk", "frame_count")):
        with transaction.atomic():
            if old.filter(pk=pk).update(pruned=True):
                frames = Frame.objects.filter(run=pk, number__lt=last)
                sizes = frames.aggregate(
                    costs=Sum(Length("packed"), default=0),
                    snapshots=Sum(Length("packed_snapshot"), default=0),
                )
                freed = sum(sizes.values()) + FRAME_ROW_BYTES * frames.delete()[0]
                Run.objects.filter(pk=pk).update(size=F("size") - freed)
                pruned += 1
    return pruned
