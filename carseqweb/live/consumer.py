"""The websocket of a run. It only ever sends what follows the viewer's last frame."""

import asyncio
import logging
import re
from typing import Any

from channels.generic.websocket import AsyncWebsocketConsumer
from django.http import QueryDict, parse_cookie
from django.urls import path

from carseqweb.core.errors import STORAGE_ERRORS
from carseqweb.http.credentials import Credentials
from carseqweb.http.guard import headers_of
from carseqweb.live import subscriptions
from carseqweb.live.feed import POLL_SECONDS, Feed, may_watch, read_database
from carseqweb.runs.models import ACTIVE

ENDED, BROKEN, REVOKED, DELETED = 1000, 4500, 4403, 4404

logger = logging.getLogger(__name__)


class RunConsumer(AsyncWebsocketConsumer):
    # `subscriptions.listen` reads the channel layer once for all viewers.
    channel_layer_alias = "none"
    _streaming: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        scope: Any = self.scope
        run_id = scope["url_route"]["kwargs"]["pk"]
        headers, query = headers_of(scope), QueryDict(scope["query_string"])
        credentials = Credentials.presented(
            headers,
            parse_cookie(headers.get("cookie", "")),
            peer=(scope.get("client") or [""])[0],
            share=query.get("share", ""),
        )
        after = query.get("after") or "0"
        try:
            allowed = await read_database(may_watch, credentials, run_id)
        except STORAGE_ERRORS:
            allowed = False
        if not allowed or not re.fullmatch("[0-9]{1,18}", after):
            return await self.close()
        await self.accept()
        self._streaming = asyncio.create_task(self._stream(run_id, credentials, int(after)))

    async def disconnect(self, code: int) -> None:
        if self._streaming:
            self._streaming.cancel()

    async def _stream(self, run_id: int, credentials: Credentials, after: int) -> None:
        try:
            with subscriptions.watching(run_id, credentials) as feed:
                code = await self._follow(feed, credentials, after)
            await self.close(code)
        except (OSError, RuntimeError):
            logger.debug("A viewer of run %d left in mid-message", run_id)
        except Exception:
            logger.exception("The stream of run %d broke", run_id)
            await self.close(BROKEN)

    async def _follow(self, feed: Feed, credentials: Credentials, after: int) -> int:
        await feed.refreshed.wait()
        sent = None
        while (run := feed.run) and credentials not in feed.refused:
            if run is sent:
                await feed.refreshed.wait()
                continue
            if sent:
                # A run that starts afresh numbers its frames from 1 again.
                after = min(after, run["frames"])
            # A run's first cycles come in a burst, too large to send whole to many viewers.
            brief = bool(sent and credentials.share) and feed.has_many_viewers
            try:
                message = await feed.message(run, after, brief)
            except STORAGE_ERRORS:
                await asyncio.sleep(POLL_SECONDS)
                continue
            # This waits while the viewer's socket is full, so a slow viewer holds one message.
            await self.send(text_data=message.text)
            after, sent = message.last, None if message.more else run
            if sent and run["state"] not in ACTIVE:
                return ENDED
        return REVOKED if feed.run else DELETED


class Unknown(AsyncWebsocketConsumer):
    channel_layer_alias = "none"

    async def connect(self) -> None:
        await self.close()


routes = [path("ws/runs/<int:pk>/", RunConsumer.as_asgi())]
