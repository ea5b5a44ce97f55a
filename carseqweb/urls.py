from django.contrib import admin
from django.urls import include, path

from carseqweb.api import api
from carseqweb.http import assets
from carseqweb.server.health import health

urlpatterns = [
    path("api/", api.urls),
    path("admin/", admin.site.urls),
    path("health", health, name="health"),
    path(assets.PLOTLY_PATH, assets.plotly, name="plotly"),
    path("", include("carseqweb.signin.urls")),
    path("", include("carseqweb.pages.urls")),
    path("", include("carseqweb.imports.urls")),
    path("plants/", include("carseqweb.plants.urls")),
    path("experiments/", include("carseqweb.experiments.urls")),
]
