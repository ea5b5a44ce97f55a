"""Tells every web process which runs have changed, through the channel layer."""

import asyncio
import logging
import threading
from collections.abc import Iterable

from channels.layers import get_channel_layer

GROUP = "runs"
EVERY_RUN = 0

logger = logging.getLogger(__name__)


class ViewerNotifier:
    """Sends from any thread without waiting. Wake-ups that pile up are merged into one."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._changed: set[int] = set()
        self._is_sending = False
        self._loop: asyncio.AbstractEventLoop | None = None

    def use_loop(self, loop: asyncio.AbstractEventLoop | None) -> None:
        """The in-memory layer only wakes a listener from the listener's own loop."""
        with self._lock:
            self._loop, self._is_sending = loop, False

    def use_own_loop(self) -> None:
        loop = asyncio.new_event_loop()
        threading.Thread(target=loop.run_forever, name="carseq-notify-viewers", daemon=True).start()
        self.use_loop(loop)

    def notify(self, run_ids: Iterable[int]) -> None:
        with self._lock:
            if self._loop is None:
                return
            self._changed.update(run_ids)
            if self._changed and not self._is_sending:
                self._is_sending = True
                asyncio.run_coroutine_threadsafe(self._send(), self._loop)

    async def _send(self) -> None:
        while True:
            with self._lock:
                changed, self._changed = list(self._changed), set()
                if not changed:
                    self._is_sending = False
                    return
            try:
                async with asyncio.timeout(5):
                    await get_channel_layer().group_send(GROUP, {"type": "more", "runs": changed})
            except Exception as error:
                logger.warning("Could not wake the viewers, who will poll: %r", error)
                await asyncio.sleep(1)


viewer_notifier = ViewerNotifier()


def notify_all_viewers() -> None:
    """For the rare changes that may touch any viewer: a deletion, a revoked link, a lost runner."""
    viewer_notifier.notify([EVERY_RUN])
