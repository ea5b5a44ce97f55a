"""The threads of one search. They work only within a slice, so a paused search uses none."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")


class SearchThreads:
    def __init__(self, size: int) -> None:
        self.size = size
        self._pool = ThreadPoolExecutor(max(size - 1, 1), thread_name_prefix="carseq-search")

    def run(self, jobs: Sequence[Callable[[], T]]) -> list[T]:
        """Run the jobs side by side, the first on the calling thread, all in its context."""
        others = [self._pool.submit(copy_context().run, job) for job in jobs[1:]]
        try:
            first = jobs[0]()
        finally:
            if others:
                wait(others)
        return [first, *(other.result() for other in others)]

    def close(self) -> None:
        self._pool.shutdown()
