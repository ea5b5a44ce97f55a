from django.db import models
from django.db.models import Count, Q, QuerySet
from django.utils import timezone

from carseqweb.accounts.models import Workspace
from carseqweb.core.names import MAX_LENGTH
from carseqweb.runs.models import ACTIVE, Run, State
from solver.experiments.plan import Plan


class Experiment(models.Model):
    """`plan` holds the fields of a `Plan`. Progress and results are read from the runs."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="experiments")
    name = models.CharField(max_length=MAX_LENGTH)
    plan = models.JSONField()
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def solver_plan(self) -> Plan:
        return Plan(**self.plan)

    def runs(self) -> QuerySet[Run]:
        # A subquery, so that the runs can be locked and updated without a join.
        return Run.objects.filter(pk__in=self.trials.values("run"))

    def last_error(self) -> str:
        failed = self.runs().filter(state__in=(State.FAILED, State.INTERRUPTED))
        return failed.values_list("error", flat=True).first() or ""

    def progress(self) -> dict[str, int | str]:
        counts = self.trials.aggregate(
            total=Count("pk"),
            done=Count("pk", filter=Q(run__state=State.FINISHED)),
            active=Count("pk", filter=Q(run__state__in=ACTIVE)),
            queued=Count("pk", filter=Q(run__state=State.QUEUED)),
            stopped=Count("pk", filter=Q(run__state=State.STOPPED)),
        )
        active, queued, stopped = (counts.pop(name) for name in ("active", "queued", "stopped"))
        if active:
            state = "queued" if queued == counts["total"] else "running"
        else:
            state = "cancelled" if stopped else "finished"
        failed = counts["total"] - counts["done"] - active - stopped
        return counts | {"failed": failed, "state": state}


class Trial(models.Model):
    """One run of an experiment. `variant` is an index into the plan's variants."""

    experiment = models.ForeignKey(Experiment, models.CASCADE, related_name="trials")
    run = models.OneToOneField(Run, models.CASCADE, related_name="trial")
    variant = models.PositiveIntegerField()
    seed = models.BigIntegerField()
