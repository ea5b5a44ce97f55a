"""Chores that every web process and worker does, so that they get done while any one is left."""

import logging
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db import connection

from carseqweb.execution import heartbeats
from carseqweb.refusals import STORAGE_ERRORS
from carseqweb.upkeep.pruning import prune

TIDY_SECONDS = 3600

logger = logging.getLogger(__name__)


@contextmanager
def keeping_house() -> Iterator[None]:
    closing = threading.Event()
    threading.Thread(target=_work, args=[closing], name="carseq-chores", daemon=True).start()
    try:
        yield
    finally:
        closing.set()


def _work(closing: threading.Event) -> None:
    reachable_since, next_tidy = math.inf, 0.0
    while not closing.wait(heartbeats.beat_seconds()):
        now = time.monotonic()
        try:
            heartbeats.live_runners().exists()
            # While the database was down nobody could beat, so give everyone time to start again.
            reachable_since = min(reachable_since, time.monotonic())
            if now - reachable_since > settings.CARSEQ_LOST_AFTER_SECONDS:
                heartbeats.forget_silent_runners()
            if now >= next_tidy:
                next_tidy = now + TIDY_SECONDS
                _tidy()
        except Exception as error:
            logger.warning(
                "Chores put off: %s", error, exc_info=not isinstance(error, STORAGE_ERRORS)
            )
            reachable_since = math.inf
            connection.close()
    connection.close()


def _tidy() -> None:
    SessionStore.clear_expired()
    days = settings.CARSEQ_KEEP_HISTORY_DAYS
    if days and (pruned := prune(days)):
        logger.info("Pruned the histories of %d runs", pruned)
