from typing import Any

from django.contrib import admin
from django.http import HttpRequest


class NoAddAdmin(admin.ModelAdmin):
    """For things that the app makes: here they are looked at, adjusted and deleted."""

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
