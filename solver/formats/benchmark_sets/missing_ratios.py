"""Ratios that the user supplies, since some published instances lack theirs."""

from collections.abc import Mapping

from solver.formats.benchmark_sets.number_lines import option_name
from solver.formats.ratios import MissingRatios, option_from
from solver.formats.text import plain
from solver.instance import Option

GIVEN_NOTE = "The file has no ratios for this instance, so yours are used."


def given_options(
    count: int, given: Mapping[str, str], why: str, line: int | None = None
) -> tuple[Option, ...]:
    """`why` says what the file lacks, should a ratio not be given."""
    texts = {plain(name): text for name, text in given.items()}
    names = [option_name(o) for o in range(count)]
    if missing := [name for name in names if not texts.get(plain(name), "").strip()]:
        raise MissingRatios(missing, why, line)
    return tuple(option_from(name, texts[plain(name)]) for name in names)
