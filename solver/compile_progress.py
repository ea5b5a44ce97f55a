"""Lets a caller watch the wait for kernels, and keeps that wait off a search's clock."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Compiling:
    """`done` of `total` kernels are ready, after a wait of `seconds`."""

    done: int
    total: int
    seconds: float


class CompileClock:
    """The time that one search has waited for kernels. Its threads wait one at a time."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.lock = threading.Lock()


reporter: ContextVar[Callable[[Compiling], object] | None] = ContextVar("reporter", default=None)
clock: ContextVar[CompileClock | None] = ContextVar("clock", default=None)


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def reporting_compilation(callback: Callable[[Compiling], object]) -> Iterator[None]:
    """Call back about ten times a second while work that this thread starts waits for kernels.

    The last call of a wait has `done == total`. An exception from the callback ends the wait.
    """
    with setting(reporter, callback):
        yield
