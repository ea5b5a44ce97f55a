"""A plant: the choices that hold for every list with the same headings, saved under a name."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Self

from solver.errors import InstanceError, SettingError
from solver.formats.choices import MAX_TEXT, Choices
from solver.formats.json_data import json_fields, json_list, json_value
from solver.formats.preview import Preview
from solver.formats.ratios import split_heading
from solver.formats.tables.table import MAX_COLUMNS
from solver.formats.text import decode, plain
from solver.wording import quoted

FORMAT_KEY, FORMAT_NUMBER = "carseq_plant", 1
SEARCH_KEYS = ("time_limit", "threads", "seed")


@lru_cache(maxsize=4_096)
def _comparable(heading: str) -> str:
    name = split_heading(heading)[0]
    return plain(name) or name


@dataclass(frozen=True)
class Plant:
    """Choices that concern one file alone, such as its line numbers, are not kept.

    `search` has the keywords of `solve`, among `SEARCH_KEYS`, with which its lists are solved.
    """

    name: str
    headings: tuple[str, ...]
    choices: Choices
    search: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for text in (self.name, *self.headings):
            if not (isinstance(text, str) and text.strip() and len(text) <= MAX_TEXT):
                raise InstanceError(f"a plant's name and headings are text, not {quoted(text)}")
        if not 0 < len(self.headings) <= MAX_COLUMNS:
            raise InstanceError(f"a plant has 1 to {MAX_COLUMNS} headings")
        if not (isinstance(self.search, Mapping) and set(self.search) <= set(SEARCH_KEYS)):
            raise InstanceError(f"a plant's search takes only {', '.join(SEARCH_KEYS)}")
        # Imported here, since it brings the algorithms, which reading a file does not need.
        from solver.settings import Settings

        try:
            Settings(**self.search)
        except SettingError as error:
            raise InstanceError(f"the plant's {error}") from None
        lasting = replace(self.choices, sheet=None, header_row=None, leave_out=(), take_in=())
        object.__setattr__(self, "choices", lasting)

    @classmethod
    def of(cls, name: str, preview: Preview) -> Self:
        """The plant that reads other lists as this one was read."""
        if preview.question:
            raise InstanceError(f"the list cannot be read yet: {preview.question.cause}")
        headings = tuple(column.heading for column in preview.columns if column.heading)
        return cls(name, tuple(split_heading(h)[0] for h in headings), preview.settled_choices())

    def fits(self, headings: Iterable[str]) -> bool:
        """Whether a list has all of the plant's headings. It may have more, in any order."""
        return set(map(_comparable, self.headings)) <= set(map(_comparable, headings))

    def missing_from(self, headings: Iterable[str]) -> list[str]:
        """The headings that have a part in the sequence, and that a list lacks."""
        present, roles = set(map(_comparable, headings)), self.choices.roles
        needed = (h for h in self.headings if roles.get(h) not in ("carried", "ignored"))
        return [heading for heading in needed if _comparable(heading) not in present]

    def lacks_any_of(self, headings: Iterable[str]) -> bool:
        return not set(map(_comparable, headings)) <= set(map(_comparable, self.headings))

    def to_dict(self) -> dict[str, Any]:
        return {
            FORMAT_KEY: FORMAT_NUMBER,
            "name": self.name,
            "headings": list(self.headings),
            "choices": self.choices.to_dict(),
        } | ({"search": dict(self.search)} if self.search else {})

    @classmethod
    def from_dict(cls, stored: object) -> Self:
        if not (isinstance(stored, dict) and FORMAT_KEY in stored):
            raise InstanceError("this is not a plant file")
        if stored[FORMAT_KEY] != FORMAT_NUMBER:
            raise InstanceError(
                f"the plant file has format {quoted(stored[FORMAT_KEY])}, and this release reads "
                f"only the number {FORMAT_NUMBER}: upgrade carseq, or download the plant again"
            )
        keys = (FORMAT_KEY, "name", "headings", "choices", "search")
        _, name, headings, given, search = json_fields({"search": {}} | stored, "the plant", *keys)
        try:
            choices = Choices.from_dict(given)
        except SettingError as error:
            raise InstanceError(f"the plant's {error}") from None
        return cls(name, tuple(json_list(headings, "headings")), choices, search)

    def to_bytes(self) -> bytes:
        text = json.dumps(self.to_dict(), ensure_ascii=False, indent=2)
        return f"{text}\n".encode(errors="replace")

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        text = "" if data.startswith(b"PK") else decode(data)[0]
        return cls.from_dict(json_value(text) if FORMAT_KEY in text else None)
