"""Tells runners to read the queue and their runs' controls now."""

import logging
import threading
from functools import cache

from django.conf import settings

logger = logging.getLogger(__name__)

# The pool of this process sleeps on it.
pool_wake_event = threading.Event()
_to_broadcast = threading.Event()


def notify_runners() -> None:
    """Never waits, also while Redis is down."""
    if settings.CARSEQ_REDIS_URL:
        _start_broadcasting()
        _to_broadcast.set()
    else:
        pool_wake_event.set()


@cache
def _start_broadcasting() -> None:
    threading.Thread(target=_broadcast, name="carseq-notify-runners", daemon=True).start()


def _broadcast() -> None:
    # Celery is installed only with the `cluster` extra.
    from carseqweb.wakeups.celery_app import broadcast_wakeup

    while _to_broadcast.wait():
        _to_broadcast.clear()
        try:
            broadcast_wakeup()
        except Exception as error:
            logger.warning("Could not wake the workers, who will poll: %s", error)
