from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from carseqweb.runs import control
from carseqweb.runs.models import Race, Run, Runner, ShareLink, StoredInstance
from carseqweb.upkeep.admin.base import NoAddAdmin


@admin.register(StoredInstance)
class InstanceAdmin(NoAddAdmin):
    fields = list_display = ("name", "workspace", "cars", "size", "created")
    readonly_fields = ("workspace", "cars", "size", "created")
    search_fields = ["name"]


@admin.register(Run)
class RunAdmin(NoAddAdmin):
    list_display = ("id", "title", "workspace", "state", "cost", "runner", "size", "created")
    list_filter = ["state", "background", "algorithm"]
    list_select_related = ["instance", "workspace__user"]
    readonly_fields = fields = (*list_display, "settings", "error", "ended")
    actions = ["stop"]

    @admin.action(description="Stop selected runs", permissions=["change"])
    def stop(self, request: HttpRequest, runs: QuerySet[Run]) -> None:
        control.stop(runs)

    def save_model(self, *nothing_is_editable: object) -> None:
        """Saving the row as it was read would undo what its runner has written since."""


@admin.register(Race)
class RaceAdmin(NoAddAdmin):
    readonly_fields = list_display = ("title", "workspace", "instance", "created")


@admin.register(ShareLink)
class ShareLinkAdmin(NoAddAdmin):
    readonly_fields = list_display = ("id", "workspace", "run", "race", "created")


@admin.register(Runner)
class RunnerAdmin(NoAddAdmin):
    readonly_fields = list_display = ("name", "place", "cores", "heartbeat")
