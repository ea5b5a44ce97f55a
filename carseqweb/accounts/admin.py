from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from carseqweb.accounts import quotas
from carseqweb.accounts.models import ApiToken, ClassLink, Workspace

admin.site.site_header = admin.site.site_title = "carseq administration"


class MadeElsewhere(admin.ModelAdmin):
    """For things that the app makes: here they are looked at, adjusted and deleted."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Workspace)
class WorkspaceAdmin(admin.ModelAdmin):
    """A user's workspace appears at their first visit. Add it earlier to set their quotas."""

    list_display = ["__str__", "class_link", "megabytes_used", "max_megabytes", "max_runs"]
    list_select_related = ["user", "class_link"]
    readonly_fields = ["class_link"]
    search_fields = ["name", "user__username"]

    def megabytes_used(self, workspace: Workspace) -> float:
        return round(quotas.bytes_used(workspace) / quotas.MEGABYTE, 1)


@admin.register(ClassLink)
class ClassLinkAdmin(MadeElsewhere):
    list_display = ["__str__", "teacher", "revoked", "created"]
    readonly_fields = ["teacher"]


@admin.register(ApiToken)
class ApiTokenAdmin(MadeElsewhere):
    list_display = ["name", "workspace", "created"]
    readonly_fields = ["workspace"]
