"""Reading a sequence, in any form that we or the benchmarks write."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from solver.errors import InstanceError
from solver.formats import archive
from solver.formats.json_data import json_value
from solver.formats.reading import file_bytes
from solver.formats.source import Source, located
from solver.formats.tables.cells import unescaped
from solver.formats.tables.markup import is_markup
from solver.formats.tables.table import Row, text_table
from solver.formats.text import is_whole, plain, whole
from solver.instance import Instance
from solver.wording import quoted

Entry = tuple[int | None, str]  # The line, and the class or the car that it names.

_POSITION_HEADINGS = ("new position", "position", "rank", "pos", "slot")


@dataclass(frozen=True)
class SavedSequence:
    """`claims` are the other fields of a JSON result. Nothing has checked them."""

    order: list[int]
    sequence: list[str]
    claims: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def read_sequence(instance: Instance, path: Path) -> SavedSequence:
    with located(path.name):
        return parse_sequence(instance, Source(path.name, file_bytes(path)))


def parse_sequence(instance: Instance, source: Source) -> SavedSequence:
    warnings: list[str] = []
    return replace(_parsed(instance, source, warnings), warnings=tuple(warnings))


def _parsed(instance: Instance, source: Source, warnings: list[str]) -> SavedSequence:
    known = set(map(str, instance.identifiers)) or {str(c.label) for c in instance.classes}
    if not source.is_text or is_markup(source.head):
        if source.is_zip and not archive.is_workbook(archive.entries(source.data)):
            raise InstanceError("expected a sequence, not a zip archive")
        tables = [table for table in source.tables if not table.is_hidden]
        tables.sort(key=lambda t: (t.name != "Sequence", len(t.rows) < instance.car_count))
        rows = tables[0].rows if tables else []
        return _saved(instance, _from_rows(instance, rows, known, warnings), known)
    first_line = source.text.lstrip().partition("\n")[0].strip()
    if first_line.startswith(("{", "[")) and first_line not in known:
        saved = json_value(source.text)
        claims = saved if isinstance(saved, dict) else {"sequence": saved}
        sequence = claims.get("sequence")
        if not isinstance(sequence, list):
            raise InstanceError('expected a list, or an object with a list under "sequence"')
        entries: list[Entry] = [(None, str(entry)) for entry in sequence]
        return replace(_saved(instance, entries, known), claims=claims)
    return _saved(instance, _from_text(instance, source.text, known, warnings), known)


def _from_text(instance: Instance, text: str, known: set[str], warnings: list[str]) -> list[Entry]:
    lines = [(n, unescaped(line.strip())) for n, line in enumerate(text.split("\n"), 1)]
    lines = [(n, line) for n, line in lines if line in known or line[:1] not in "#%"]
    if lines and all(line in known for _, line in lines):
        return list(lines)
    if len(text) > 1_000 * instance.car_count + 100_000:
        raise InstanceError(f"the file is far too long for {instance.car_count:,} cars")
    for separator in (r"[\s,;]+", r"\s*[,;\t]\s*"):
        words: list[Entry] = [
            (n, word.strip('"')) for n, line in lines for word in re.split(separator, line) if word
        ]
        if len(words) == instance.car_count and words[0][1] in known:
            return words
    if len(lines) == 1 or (
        1 < len(lines) < instance.car_count and len(lines[0][1].split()) > len(instance.options) + 1
    ):
        return [(n, word) for n, line in lines for word in re.findall(r"[^\s,;]+", line)]
    rows = text_table(text).rows
    if all(len(row.cells) == 1 for row in rows):
        rows = [Row(n, (line,) if line in known else tuple(line.split())) for n, line in lines]
    return _from_rows(
        instance, [r for r in rows if r[0] in known or r[0][:1] != "#"], known, warnings
    )


def _from_rows(
    instance: Instance, rows: list[Row], known: set[str], warnings: list[str]
) -> list[Entry]:
    if not rows:
        raise InstanceError("the file holds no sequence")
    header = None
    while len(rows) > 1 and not any(cell in known or is_whole(cell) for cell in rows[0].cells):
        header, rows = rows[0], rows[1:]
    if plain(rows[0][0]) in _POSITION_HEADINGS and len(rows) > 1:
        header, rows = rows[0], rows[1:]
    widths = {len(row.cells) for row in rows}
    headings = [plain(cell) for cell in header.cells] if header else []
    position = next((headings.index(h) for h in _POSITION_HEADINGS if h in headings), None)
    has_flags = not instance.identifiers and widths == {len(instance.options) + 1}
    if position is None and has_flags and not (widths == {2} and _are_ranks(rows)):
        _check_flags(instance, rows)
        return [(row.line, row[0]) for row in rows]
    if position is None and widths == {2} and all(is_whole(row[0]) for row in rows):
        position = 0 if not header or _are_ranks(rows) else None
    if position is not None:
        listed, rows = rows, _in_position_order(rows, position)
        for row, other in zip(listed, rows, strict=True):
            if row is not other:
                warnings.append(
                    f"The rows and the Position column disagree, first on line {row.line}, which "
                    f"has position {row[position]}. The Position column is followed: if you moved "
                    "rows, renumber it or delete it."
                )
                break
    columns = [c for c in range(max(widths)) if c != position]
    if not columns:
        raise InstanceError("there are positions, but no cars")

    def fit(column: int) -> tuple[bool, int]:
        cells = [row[column] for row in rows]
        return _holds_every_car(instance, cells), len(known.intersection(cells))

    column = max(columns, key=fit)
    return [(row.line, row[column]) for row in rows]


def _are_ranks(rows: list[Row]) -> bool:
    return len({row[0] for row in rows}) == len(rows)


def _holds_every_car(instance: Instance, cells: list[str]) -> bool:
    try:
        instance.order_of(cells)
    except InstanceError:
        return False
    return True


def _in_position_order(rows: list[Row], column: int) -> list[Row]:
    rows = sorted(rows, key=lambda row: whole(row[column], "the position", row.line))
    first = min(whole(rows[0][column], "the position"), 1)
    for expected, row in enumerate(rows, first):
        if whole(row[column], "the position") != expected:
            raise row.fault(f"expected position {expected}, but the next is {row[column]}")
    return rows


def _check_flags(instance: Instance, rows: list[Row]) -> None:
    """CSPLib's layout repeats each class's options, which catches a sequence numbered otherwise."""
    needs = {str(c.label): tuple(str(int(need)) for need in c.needs) for c in instance.classes}
    for row in rows:
        if needs.get(row[0], row.cells[1:]) != row.cells[1:]:
            raise row.fault(f"class {row[0]} has the options {' '.join(needs[row[0]])}, not these")


def _saved(instance: Instance, entries: list[Entry], known: set[str]) -> SavedSequence:
    what = "car" if instance.identifiers else "class"
    for position, (line, entry) in enumerate(entries, 1):
        if entry not in known:
            stripped = any(name.lstrip("0") == entry for name in known)
            hint = ": its leading zeros have been lost" if stripped and entry else ""
            raise InstanceError(
                f"the instance has no {what} {quoted(entry)} (position {position}){hint}", line=line
            )
    sequence = [entry for _, entry in entries]
    return SavedSequence(instance.order_of(sequence), sequence)
