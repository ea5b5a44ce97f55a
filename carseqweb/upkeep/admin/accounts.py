from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest

from carseqweb.access import access_of
from carseqweb.accounts.models import ApiToken, ClassLink, LinkSession, Workspace
from carseqweb.runs import quotas
from carseqweb.upkeep.admin.base import NoAddAdmin


@admin.register(Workspace)
class WorkspaceAdmin(admin.ModelAdmin):
    """A user's workspace appears at their first visit. Add it earlier to set their quotas."""

    list_display = ["__str__", "class_link", "megabytes_used", "max_megabytes", "max_runs"]
    list_select_related = ["user", "class_link"]
    readonly_fields = ["class_link"]
    search_fields = ["name", "user__username"]
    actions = ["take_over"]

    @admin.action(description="Move their work into my workspace", permissions=["change"])
    def take_over(self, request: HttpRequest, workspaces: QuerySet[Workspace]) -> None:
        """For work done before there were accounts, or by someone who has left."""
        mine = access_of(request).owner
        with transaction.atomic():
            for relation in Workspace._meta.related_objects:
                model: Any = relation.related_model
                # Whoever could enter those workspaces must not enter mine.
                if model not in (ApiToken, LinkSession):
                    owner = relation.field.name
                    model.objects.filter(**{f"{owner}__in": workspaces}).update(**{owner: mine})

    def megabytes_used(self, workspace: Workspace) -> float:
        return round(quotas.bytes_used(workspace) / quotas.MEGABYTE, 1)


@admin.register(ClassLink)
class ClassLinkAdmin(NoAddAdmin):
    list_display = ["__str__", "teacher", "revoked", "created"]
    readonly_fields = ["teacher"]


@admin.register(ApiToken)
class ApiTokenAdmin(NoAddAdmin):
    list_display = ["name", "workspace", "created"]
    readonly_fields = ["workspace"]
