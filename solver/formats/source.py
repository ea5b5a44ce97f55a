"""What a format is given, and what it must provide."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

from solver.errors import InstanceError
from solver.formats.text import decode
from solver.instance import Instance


@dataclass(eq=False)
class Source:
    """One file. `folder` holds the files that came with it, itself included.

    `ratios` are those that the user gave by option name, for an order list that lacks them.
    """

    name: str
    data: bytes
    ratios: Mapping[str, str] = field(default_factory=dict)
    folder: Sequence["Source"] = ()

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name.replace("\\", "/"))

    @property
    def stem(self) -> str:
        return self.path.stem or "Unnamed"

    @property
    def is_zip(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    @property
    def text(self) -> str:
        return self._decoded[0]

    @property
    def guessed_encoding(self) -> str:
        return "" if self.is_zip else self._decoded[1]

    @cached_property
    def head(self) -> str:
        """Enough of the text to tell its format."""
        return "" if self.is_zip else self.text[:65_536]

    @cached_property
    def _decoded(self) -> tuple[str, str]:
        return decode(self.data)


@dataclass(frozen=True)
class Format:
    """A registry entry. `read` raises a fault, or yields it if the file has more to give."""

    title: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Iterable[Instance | InstanceError]]


@contextmanager
def located(source: str = "", line: int | None = None) -> Iterator[None]:
    """Give a place to any fault that does not have one yet."""
    try:
        yield
    except InstanceError as error:
        error.source = error.source or source
        error.line = error.line or line
        raise
