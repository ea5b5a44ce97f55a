"""What a format is given, and what it must provide."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

from solver.errors import InstanceError
from solver.formats.choices import Choices
from solver.formats.plants import Plant
from solver.formats.preview import Preview
from solver.formats.rule_tables import RuleRow
from solver.formats.tables.markup import is_markup, markup_tables
from solver.formats.tables.table import Table, text_table
from solver.formats.tables.workbook import XLS_SIGNATURE, workbook_tables
from solver.formats.text import decode
from solver.instance import Instance


@dataclass(frozen=True)
class Guidance:
    """What comes with a file: the user's choices, plants to read it by, and rules.

    `plant` must be used, whereas one of `plants` is used if it fits. `rules` come from another
    file. They join the file's own, unless they are to `replace_rules`.
    """

    choices: Choices = field(default_factory=Choices)
    plant: Plant | None = None
    plants: Sequence[Plant] = ()
    rules: Sequence[RuleRow] = ()
    replace_rules: bool = False
    warnings: Sequence[str] = ()


@dataclass(eq=False)
class Source:
    """One file, or a data frame's `table`. `folder` holds the files beside it, and itself.

    A reader of order lists adds to `previews`.
    """

    name: str
    data: bytes
    guidance: Guidance = field(default_factory=Guidance)
    folder: Sequence["Source"] = ()
    table: Table | None = None
    previews: list[Preview] = field(default_factory=list)

    @property
    def ratios(self) -> Mapping[str, str]:
        return self.guidance.choices.ratios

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
    def is_text(self) -> bool:
        return not (self.table or self.is_zip or self.data.startswith(XLS_SIGNATURE))

    @property
    def text(self) -> str:
        return self._decoded[0]

    @property
    def code_page(self) -> str:
        """Empty for Unicode, and for what is not text."""
        return self._decoded[1] if self.is_text else ""

    @cached_property
    def head(self) -> str:
        """Enough of the text to tell its format."""
        return self.text[:65_536] if self.is_text else ""

    @property
    def tables(self) -> list[Table]:
        if isinstance(self._tables, InstanceError):
            raise self._tables
        return self._tables

    @cached_property
    def _tables(self) -> list[Table] | InstanceError:
        """A refusal is kept too, since it may have taken long to reach."""
        try:
            if not self.is_text:
                return [self.table] if self.table else workbook_tables(self.data)
            return markup_tables(self.text) if is_markup(self.head) else [text_table(self.text)]
        except InstanceError as error:
            return error

    @cached_property
    def _decoded(self) -> tuple[str, str]:
        return decode(self.data, self.guidance.choices.encoding)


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
