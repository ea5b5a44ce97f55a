from django.db import models
from django.utils import timezone

from carseqweb.accounts.models import Workspace
from carseqweb.core.names import MAX_LENGTH
from carseqweb.runs.packing import unpack
from solver.formats import Plant


class StoredPlant(models.Model):
    """`packed` holds the plant's file. Names may repeat only once workspaces have been merged."""

    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="plants")
    name = models.CharField(max_length=MAX_LENGTH)
    size = models.BigIntegerField()
    changed = models.DateTimeField(default=timezone.now)
    packed = models.BinaryField()

    class Meta:
        # Of several plants that fit a list equally well, the reader takes the first.
        ordering = ["-changed", "-id"]
        verbose_name = "plant"

    def __str__(self) -> str:
        return self.name

    def load(self) -> Plant:
        return Plant.from_dict(unpack(self.packed))
