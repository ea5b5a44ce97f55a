from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.utils import timezone

from carseqweb.accounts.models import Workspace, new_token
from carseqweb.core.names import MAX_LENGTH
from carseqweb.runs import labels
from carseqweb.runs.packing import unpack
from solver import Instance
from solver.settings import Settings

M = TypeVar("M", bound=models.Model)


class DeferringManager(models.Manager[M]):
    """Leaves packed columns in the database until they are read."""

    def get_queryset(self) -> models.QuerySet[M]:
        packed = [f.name for f in self.model._meta.fields if isinstance(f, models.BinaryField)]
        return super().get_queryset().defer(*packed)


class StoredInstance(models.Model):
    """An instance never changes once stored, but for its name. Examples have no workspace."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, null=True, related_name="instances")
    example = models.SlugField(null=True, unique=True)
    name = models.CharField(max_length=MAX_LENGTH)
    description = models.TextField(blank=True)
    cars = models.PositiveIntegerField()
    option_count = models.PositiveIntegerField()
    class_count = models.PositiveIntegerField()
    is_day = models.BooleanField()
    size = models.BigIntegerField()
    created = models.DateTimeField(default=timezone.now)
    packed = models.BinaryField()

    objects = DeferringManager()

    class Meta:
        ordering = ["-id"]
        base_manager_name = "objects"
        verbose_name = "instance"

    def __str__(self) -> str:
        return self.name

    def load(self) -> Instance:
        return _load_instance(self.pk, self.created, self.name)


@lru_cache(maxsize=16)
def _load_instance(pk: int, created: datetime, name: str) -> Instance:
    """`created` is part of the key because a restored database uses the same ids again."""
    packed = StoredInstance.objects.values_list("packed", flat=True).get(pk=pk)
    return Instance.from_dict(unpack(packed) | {"name": name})


class Race(models.Model):
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="races")
    instance = models.ForeignKey(StoredInstance, models.CASCADE, related_name="races")
    name = models.CharField(max_length=MAX_LENGTH, blank=True)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    @property
    def title(self) -> str:
        return self.name or f"Race on {self.instance.name}"


class Runner(models.Model):
    """A process that executes runs. `place` is its machine and data folder."""

    name = models.CharField(max_length=MAX_LENGTH, primary_key=True)
    place = models.TextField()
    cores = models.PositiveIntegerField()
    heartbeat = models.DateTimeField(db_default=Now())

    def __str__(self) -> str:
        return self.name

    @classmethod
    def alive(cls) -> models.QuerySet["Runner"]:
        silence = timedelta(seconds=settings.CARSEQ_LOST_AFTER_SECONDS)
        return cls.objects.filter(heartbeat__gt=Now() - silence)


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    PAUSED = "paused"
    FINISHED = "finished"
    STOPPED = "stopped"
    FAILED = "failed"
    INTERRUPTED = "interrupted"


ACTIVE = (State.QUEUED, State.RUNNING, State.PAUSED)


class Run(models.Model):
    """One search. It leaves `queued` with its first frame, so a running run has a sequence."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="runs")
    instance = models.ForeignKey(StoredInstance, models.CASCADE, related_name="runs")
    race = models.ForeignKey(Race, models.CASCADE, null=True, related_name="runs")
    name = models.CharField(max_length=MAX_LENGTH, blank=True)
    algorithm = models.CharField(max_length=50)
    settings = models.JSONField()
    background = models.BooleanField(default=False)
    created = models.DateTimeField(default=timezone.now)

    # The owner's controls. `steps` counts every single step ever asked for.
    pace = models.FloatField(null=True)
    ant_by_ant = models.BooleanField(default=False)
    wants_pause = models.BooleanField(default=False)
    wants_stop = models.BooleanField(default=False)
    steps = models.PositiveIntegerField(default=0)

    # Only the runner named here may write what follows.
    runner = models.CharField(max_length=MAX_LENGTH, blank=True)
    attempts = models.PositiveIntegerField(default=0)
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED)
    status = models.CharField(max_length=20, null=True)
    error = models.TextField(blank=True)
    cost = models.BigIntegerField(null=True)
    lower_bound = models.BigIntegerField(null=True)
    seconds = models.FloatField(default=0)
    cycles = models.BigIntegerField(default=0)
    sequences_built = models.BigIntegerField(null=True)
    moves = models.BigIntegerField(null=True)
    # While the run waits for kernels: {"done": 1, "total": 3}.
    compiling = models.JSONField(null=True)
    has_certificate = models.BooleanField(default=False)
    frame_count = models.PositiveIntegerField(default=0)
    size = models.BigIntegerField(default=0)
    pruned = models.BooleanField(default=False)
    ended = models.DateTimeField(null=True)
    packed_findings = models.BinaryField(null=True)
    packed_start = models.BinaryField(null=True)
    packed_result = models.BinaryField(null=True)

    objects = DeferringManager()

    class Meta:
        ordering = ["-id"]
        base_manager_name = "objects"
        indexes = [
            models.Index(fields=["workspace", "background", "-id"], name="run_list"),
            models.Index(fields=["state", "runner", "background", "id"], name="run_queue"),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def title(self) -> str:
        return self.name or self.default_title

    @property
    def default_title(self) -> str:
        return labels.default_title(self.algorithm, self.settings["parameters"], self.instance.name)

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @cached_property
    def result(self) -> dict[str, Any] | None:
        """The best so far, as `Result.to_dict` gives it."""
        if self.packed_result is None:
            return None
        totals = ("status", "seconds", "cycles", "sequences_built", "moves")
        return unpack(self.packed_result) | {name: getattr(self, name) for name in totals}

    def solver_settings(self) -> Settings:
        start = None if self.packed_start is None else unpack(self.packed_start)
        return Settings(algorithm=self.algorithm, start=start, **self.settings)


class Frame(models.Model):
    """One moment of a run. Thinning removes its snapshot; its costs stay."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="frames", db_index=False)
    number = models.PositiveIntegerField()
    packed = models.BinaryField()
    packed_snapshot = models.BinaryField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="frame_once")]


class AntRequest(models.Model):
    """Asks whichever process holds a paused run for its next ant."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="ant_requests")
    first = models.PositiveIntegerField()
    count = models.PositiveIntegerField()
    packed_answer = models.BinaryField(null=True)


class ShareLink(models.Model):
    """Lets anyone who has the token watch one run or race. Deleting it revokes it."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="shares")
    run = models.ForeignKey(Run, models.CASCADE, null=True, related_name="shares")
    race = models.ForeignKey(Race, models.CASCADE, null=True, related_name="shares")
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(run=None) ^ models.Q(race=None), name="shares_run_or_race"
            )
        ]

    def __str__(self) -> str:
        return f"Link to {self.run or self.race}"
