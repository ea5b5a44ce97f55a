"""Serves the app under the path of its public URL, such as /carseq."""

from typing import Any

from django.conf import settings

from carseqweb.http.guard import App, Receive, Send


def under_path_prefix(app: App) -> App:
    """Some proxies pass the prefix on and some strip it. Inside, every path has it."""
    prefix = settings.CARSEQ_PATH_PREFIX

    async def prefixed(scope: Any, receive: Receive, send: Send) -> None:
        path = scope["path"]
        if not f"{path}/".startswith(f"{prefix}/"):
            path = prefix + path
        await app(scope | {"path": path, "root_path": prefix}, receive, send)

    return prefixed if prefix else app
