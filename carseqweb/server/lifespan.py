"""Starts and ends the background work of a web process or a worker."""

import asyncio
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from carseqweb.execution.pool import Pool
from carseqweb.http.guard import Receive, Send
from carseqweb.live import subscriptions
from carseqweb.server.compiling import start_compiling
from carseqweb.server.housekeeping import housekeeping
from carseqweb.server.startup import prepare
from carseqweb.wakeups.viewers import viewer_notifier


@contextmanager
def background_work(*, solves: bool) -> Iterator[None]:
    prepare()
    # A solver that returns from its kernel waits this long, at most, for another thread's Python.
    sys.setswitchinterval(0.001)
    with ExitStack() as work:
        work.enter_context(housekeeping())
        if solves:
            pool = Pool(settings.CARSEQ_CORES)
            pool.start()
            work.callback(pool.close)
            start_compiling()
        connection.close()
        yield


async def lifespan(scope: Any, receive: Receive, send: Send) -> None:
    await receive()
    viewer_notifier.use_loop(asyncio.get_running_loop())
    work = ExitStack()
    try:
        solves = not settings.CARSEQ_REDIS_URL
        await asyncio.to_thread(work.enter_context, background_work(solves=solves))
    except ImproperlyConfigured as error:
        return await send({"type": "lifespan.startup.failed", "message": str(error)})
    listener = asyncio.create_task(subscriptions.listen())
    await send({"type": "lifespan.startup.complete"})
    await receive()
    await asyncio.to_thread(work.close)
    viewer_notifier.use_loop(None)
    listener.cancel()
    await send({"type": "lifespan.shutdown.complete"})
