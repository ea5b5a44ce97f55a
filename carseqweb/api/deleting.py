"""What the routes that delete several things at a time share."""

from typing import Annotated

from django.db.models import QuerySet
from django.http import Http404
from ninja import Field

from carseqweb.api.base import Body, M

MOST_IDS = 500


class Deleting(Body):
    ids: list[Annotated[int, Field(ge=1, lt=2**63, strict=True)]] = Field(
        min_length=1, max_length=MOST_IDS
    )

    def among(self, owned: QuerySet[M]) -> QuerySet[M]:
        """Ids that are not in `owned` are skipped, since another tab may have deleted them."""
        found = owned.filter(pk__in=self.ids).order_by("pk")
        if not found:
            raise Http404(f"None of these is among your {owned.model._meta.verbose_name_plural}.")
        return found
