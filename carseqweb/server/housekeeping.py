"""Periodic tasks. Every web process and worker does them, so they get done while one is left."""

import logging
import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db import connection

from carseqweb.core.errors import STORAGE_ERRORS
from carseqweb.execution import heartbeats
from carseqweb.runs.models import Runner
from carseqweb.upkeep.pruning import prune

CLEAN_UP_SECONDS = 3600

logger = logging.getLogger(__name__)


@contextmanager
def housekeeping() -> Iterator[None]:
    closing = threading.Event()
    threading.Thread(target=_work, args=[closing], name="carseq-housekeeping", daemon=True).start()
    try:
        yield
    finally:
        closing.set()


def _work(closing: threading.Event) -> None:
    reachable_since, next_clean_up = math.inf, 0.0
    while not closing.wait(heartbeats.interval_seconds()):
        now = time.monotonic()
        try:
            Runner.alive().exists()
            # While the database was down no heartbeat was stored, so allow time for new ones.
            reachable_since = min(reachable_since, time.monotonic())
            if now - reachable_since > settings.CARSEQ_LOST_AFTER_SECONDS:
                heartbeats.remove_lost_runners()
            if now >= next_clean_up:
                next_clean_up = now + CLEAN_UP_SECONDS
                _clean_up()
        except Exception as error:
            logger.warning(
                "Housekeeping put off: %s", error, exc_info=not isinstance(error, STORAGE_ERRORS)
            )
            reachable_since = math.inf
            connection.close()
    connection.close()


def _clean_up() -> None:
    SessionStore.clear_expired()
    days = settings.CARSEQ_KEEP_HISTORY_DAYS
    if days and (pruned := prune(days)):
        logger.info("Pruned the histories of %d runs", pruned)
