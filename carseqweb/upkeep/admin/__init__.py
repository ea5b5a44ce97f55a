"""Django's admin site. Importing a module registers its models."""

from django.contrib import admin

from carseqweb.upkeep.admin import accounts, runs  # noqa: F401

admin.site.site_header = admin.site.site_title = "carseq administration"
