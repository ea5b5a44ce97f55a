"""Serves static files from where they are installed, so there is nothing to collect."""

import gzip
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import etag, require_safe
from servestatic import ServeStaticASGI

from carseqweb.access import public
from carseqweb.http.guard import App, Receive, Send

PLOTLY_PATH = "static/plotly/plotly.min.js"


def with_static_files(app: App) -> App:
    # Browsers ask each time and mostly get a 304, so an upgrade never meets a stale module.
    static: Any = ServeStaticASGI(app, autorefresh=True, max_age=0, allow_all_origins=False)
    folders = (files("django.contrib.admin") / "static", files("ninja") / "static")
    for folder in (*folders, settings.STATICFILES_DIRS[0]):
        static.add_files(str(folder), prefix=settings.STATIC_URL)

    async def route(scope: Any, receive: Receive, send: Send) -> None:
        await (static if scope["path"].startswith(settings.STATIC_URL) else app)(
            scope, receive, send
        )

    return route


@cache
def _plotly(compressed: bool) -> bytes:
    script = Path(str(files("plotly") / "package_data" / "plotly.min.js")).read_bytes()
    return gzip.compress(script, 6) if compressed else script


@public
@require_safe
@etag(lambda request: f'W/"{version("plotly")}"')
def plotly(request: HttpRequest) -> HttpResponse:
    """The package ships no compressed copy, and its folder may not be ours to write to."""
    compressed = "gzip" in request.headers.get("Accept-Encoding", "")
    headers = {"Vary": "Accept-Encoding", "Cache-Control": "public, no-cache"}
    if compressed:
        headers["Content-Encoding"] = "gzip"
    return HttpResponse(_plotly(compressed), "text/javascript; charset=utf-8", headers=headers)
