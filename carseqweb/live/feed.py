"""One feed per watched run: however many viewers it has, the database is read once for all."""

import asyncio
import logging
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import connection

from carseqweb.core.errors import STORAGE_ERRORS
from carseqweb.http.credentials import Credentials
from carseqweb.runs import frames
from carseqweb.runs.describe import for_summaries, summarise_run
from carseqweb.runs.models import Run
from carseqweb.runs.packing import to_json

T = TypeVar("T")

MESSAGE_SECONDS = 0.05
POLL_SECONDS = 1.0
RECHECK_SECONDS = 2.0
SHARED_MESSAGES = 8
MANY_VIEWERS = 10

logger = logging.getLogger(__name__)
_readers = ThreadPoolExecutor(3, thread_name_prefix="carseq-feed")


async def read_database(function: Callable[..., T], *args: Any) -> T:
    """These few threads keep their connections, and replace one that has gone stale."""

    def read() -> T:
        try:
            return function(*args)
        except STORAGE_ERRORS:
            connection.close()
            return function(*args)

    return await asyncio.get_running_loop().run_in_executor(_readers, read)


def may_watch(credentials: Credentials, run_id: int) -> bool:
    return credentials.access().runs().filter(pk=run_id).exists()


@dataclass(frozen=True)
class Message:
    text: str
    last: int
    more: bool


class Feed:
    """`run` is the latest summary, the same object until it changes, or `None` once deleted."""

    def __init__(self, run_id: int) -> None:
        self.run_id = run_id
        self.run: dict[str, Any] | None = None
        self.viewers: Counter[Credentials] = Counter()
        self.refused: set[Credentials] = set()
        self.refreshed = asyncio.Event()
        self._stale = asyncio.Event()
        self._next_recheck = time.monotonic() + RECHECK_SECONDS
        self._messages: dict[tuple[int, bool], asyncio.Future[Message]] = {}
        self.task = asyncio.create_task(self._follow())

    def wake(self, recheck: bool = False) -> None:
        self._stale.set()
        if recheck:
            self._next_recheck = 0

    @property
    def has_many_viewers(self) -> bool:
        return self.viewers.total() > MANY_VIEWERS

    async def message(self, run: dict[str, Any], after: int, brief: bool) -> Message:
        """Viewers who keep up ask for the same message. Nothing is queued for one who does not."""
        shared = self._messages if run is self.run else {}
        key = after, brief
        if key not in shared:
            if len(shared) >= SHARED_MESSAGES:
                del shared[next(iter(shared))]
            shared[key] = asyncio.ensure_future(read_database(_message, run, after, brief))
        try:
            return await asyncio.shield(shared[key])
        except STORAGE_ERRORS:
            shared.pop(key, None)
            raise

    async def _follow(self) -> None:
        while True:
            began = time.monotonic()
            self._stale.clear()
            try:
                await self._refresh()
            except Exception as error:
                logger.warning("Cannot read run %d for its viewers: %r", self.run_id, error)
            await asyncio.sleep(began + MESSAGE_SECONDS - time.monotonic())
            poll = asyncio.get_running_loop().call_later(POLL_SECONDS, self._stale.set)
            await self._stale.wait()
            poll.cancel()

    async def _refresh(self) -> None:
        to_recheck = []
        if time.monotonic() >= self._next_recheck:
            self._next_recheck = time.monotonic() + RECHECK_SECONDS
            to_recheck = list(self.viewers)
        run, refused = await read_database(_read, self.run_id, to_recheck)
        if to_recheck:
            self.refused = refused
        if run != self.run:
            self.run, self._messages = run, {}
        refreshed, self.refreshed = self.refreshed, asyncio.Event()
        refreshed.set()


def _read(
    run_id: int, to_recheck: list[Credentials]
) -> tuple[dict[str, Any] | None, set[Credentials]]:
    run = for_summaries(Run.objects.filter(pk=run_id)).order_by().first()
    refused = {credentials for credentials in to_recheck if not may_watch(credentials, run_id)}
    return summarise_run(run) if run else None, refused


def _message(run: dict[str, Any], after: int, brief: bool) -> Message:
    """A brief message has only the snapshot that will be drawn."""
    message = frames.message(run, after)
    if brief:
        for frame in [frame for frame in message["frames"] if frame["snapshot"]][:-1]:
            frame["snapshot"] = None
    last = message["frames"][-1]["number"] if message["frames"] else after
    return Message(to_json(message).decode(), last, message["more"])
