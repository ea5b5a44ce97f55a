"""Shares the cores among open runs, one slice of search at a time."""

import itertools
import threading
from collections.abc import Iterator
from contextlib import contextmanager

BACKGROUND_WAIT_SECONDS = 0.1


class CoreScheduler:
    """First come, first served, except that background work goes last."""

    def __init__(self, cores: int) -> None:
        self.cores = cores
        self._free = cores
        self._waiting: set[tuple[bool, int]] = set()
        self._tickets = itertools.count()
        self._changed = threading.Condition()

    @contextmanager
    def acquire(self, cores: int, background: bool) -> Iterator[bool]:
        """Yields whether it got the cores. Background work times out, so as to notice a stop."""
        with self._changed:
            ticket = (background, next(self._tickets))
            self._waiting.add(ticket)
            granted = self._changed.wait_for(
                lambda: self._free >= cores and min(self._waiting) == ticket,
                BACKGROUND_WAIT_SECONDS if background else None,
            )
            self._waiting.remove(ticket)
            taken = cores if granted else 0
            self._free -= taken
            if self._free:
                self._changed.notify_all()
        try:
            yield granted
        finally:
            with self._changed:
                self._free += taken
                self._changed.notify_all()
