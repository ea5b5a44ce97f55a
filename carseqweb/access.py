"""What a request may see and change. Every view, API route and websocket asks here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q, QuerySet
from django.http import Http404, HttpRequest

from carseqweb.accounts.models import Workspace
from carseqweb.runs.models import Race, Run, ShareLink, StoredInstance

M = TypeVar("M", bound=Model)
View = TypeVar("View", bound=Callable[..., Any])


@dataclass(frozen=True)
class Access:
    """A caller's own workspace and the share link that they hold. Either may be absent.

    `signed_in` is false for the owner of a loopback server, who needs no sign-in.
    """

    workspace: Workspace | None = None
    share: ShareLink | None = None
    signed_in: bool = False

    @property
    def owner(self) -> Workspace:
        if self.workspace is None:
            raise PermissionDenied("This link lets you watch, but not change anything.")
        return self.workspace

    @property
    def name(self) -> str:
        return str(self.workspace or "")

    @property
    def can_teach(self) -> bool:
        return self.workspace is not None and self.workspace.class_link_id is None

    def owns(self, thing: Any) -> bool:
        return self.workspace is not None and thing.workspace_id == self.workspace.pk

    def instances(self) -> QuerySet[StoredInstance]:
        seen = self._own()
        if self.workspace:
            seen |= Q(example__isnull=False)
        if self.share and (shared := self.share.run or self.share.race):
            seen |= Q(pk=shared.instance_id)
        return StoredInstance.objects.filter(seen)

    def runs(self) -> QuerySet[Run]:
        seen = self._own()
        if share := self.share:
            seen |= Q(pk=share.run_id) if share.run_id else Q(race=share.race_id)
        return Run.objects.filter(seen)

    def races(self) -> QuerySet[Race]:
        seen = self._own()
        if self.share and self.share.race_id:
            seen |= Q(pk=self.share.race_id)
        return Race.objects.filter(seen)

    def instance(self, pk: int, *, change: bool = False) -> StoredInstance:
        return self._one(self.instances(), pk, change)

    def run(self, pk: int, *, change: bool = False) -> Run:
        """The whole row in one read, so that a live run's sequence and cost agree."""
        return self._one(self.runs().defer(None), pk, change)

    def race(self, pk: int, *, change: bool = False) -> Race:
        return self._one(self.races(), pk, change)

    def _own(self) -> Q:
        return Q(workspace=self.workspace) if self.workspace else Q(pk__in=[])

    def _one(self, visible: QuerySet[M], pk: int, change: bool) -> M:
        what = visible.model._meta.verbose_name
        thing = visible.filter(pk=pk).first()
        if thing is None:
            raise Http404(f"There is no {what} {pk}.")
        if change and not self.owns(thing):
            raise PermissionDenied(f"This {what} is not yours to change.")
        return thing


def access_of(request: HttpRequest) -> Access:
    """Set by `http.middleware.AccessControl` just before the view."""
    return getattr(request, "access", Access())


def template_context(request: HttpRequest) -> dict[str, Access]:
    return {"access": access_of(request)}


def shareable(view: View) -> View:
    """Open a view to viewers, whose token is `?share=` or a URL argument named `share`."""
    vars(view)["is_shareable"] = True
    return view


def public(view: View) -> View:
    """Open a view to callers who have not signed in."""
    vars(view)["is_public"] = True
    return view
