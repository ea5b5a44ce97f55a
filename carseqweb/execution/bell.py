"""Tells runners to look at the database now. They also look unasked, so a ring may be lost."""

import logging
import threading
from functools import cache

from django.conf import settings

logger = logging.getLogger(__name__)

rung = threading.Event()
_to_broadcast = threading.Event()


def ring() -> None:
    """Never waits, also while Redis is down."""
    if settings.CARSEQ_REDIS_URL:
        _start_broadcasting()
        _to_broadcast.set()
    else:
        rung.set()


@cache
def _start_broadcasting() -> None:
    threading.Thread(target=_broadcast, name="carseq-bell", daemon=True).start()


def _broadcast() -> None:
    # Celery is installed only with the `cluster` extra.
    from carseqweb.execution.worker import ring_workers

    while _to_broadcast.wait():
        _to_broadcast.clear()
        try:
            ring_workers()
        except Exception as error:
            logger.warning("Could not ring the workers, who will look by themselves: %s", error)
