"""A web process's feeds, and the one listener that wakes them."""

import asyncio
import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from channels.layers import get_channel_layer

from carseqweb.http.credentials import Credentials
from carseqweb.live.feed import Feed
from carseqweb.wakeups.viewers import EVERY_RUN, GROUP

REJOIN_SECONDS = 5

logger = logging.getLogger(__name__)
_feeds: dict[int, Feed] = {}


@contextmanager
def watching(run_id: int, credentials: Credentials) -> Iterator[Feed]:
    if run_id not in _feeds:
        _feeds[run_id] = Feed(run_id)
    feed = _feeds[run_id]
    feed.viewers[credentials] += 1
    feed.wake(recheck=credentials in feed.refused)
    try:
        yield feed
    finally:
        feed.viewers -= Counter([credentials])
        if not feed.viewers:
            _feeds.pop(run_id).task.cancel()


async def listen() -> None:
    """Runs for as long as the server does."""
    while True:
        try:
            async with asyncio.TaskGroup() as tasks:
                channel = await get_channel_layer().new_channel()
                tasks.create_task(_stay_in_group(channel))
                tasks.create_task(_receive(channel))
        except Exception as error:
            logger.warning("Not hearing wake-ups, so viewers poll: %r", error)
            await asyncio.sleep(1)


async def _stay_in_group(channel: str) -> None:
    """A layer forgets a member after a while, or when one of its messages expires."""
    layer = get_channel_layer()
    try:
        while True:
            await layer.group_add(GROUP, channel)
            await asyncio.sleep(REJOIN_SECONDS)
    except asyncio.CancelledError:
        await layer.group_discard(GROUP, channel)
        raise


async def _receive(channel: str) -> None:
    while True:
        changed = (await get_channel_layer().receive(channel))["runs"]
        everything = EVERY_RUN in changed
        for run_id in _feeds if everything else _feeds.keys() & changed:
            _feeds[run_id].wake(recheck=everything)
