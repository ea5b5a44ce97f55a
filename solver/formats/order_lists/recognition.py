"""Tells an order list from other files. The large reader is imported only when it is needed."""

import re
from collections.abc import Iterator

from solver.errors import InstanceError
from solver.formats.benchmark_sets import csplib
from solver.formats.order_lists.header import find_header
from solver.formats.rule_tables import RuleRow, is_named
from solver.formats.source import Format, Source
from solver.formats.tables.markup import is_markup
from solver.formats.tables.table import rows_of, separator_of
from solver.instance import Instance


def recognises(source: Source) -> bool:
    if not source.is_text or is_markup(source.head):
        return True
    guidance, separator = source.guidance, separator_of(source.head)
    if csplib.starts_well(source):
        return False
    if not separator:  # A single column is a list only if a rule is about it.
        rules = [*guidance.rules, *map(RuleRow, guidance.choices.rules or ())]
        return is_named(source.head.strip().partition("\n")[0].strip('" ')[:200], rules)
    # Quotes are dropped, since the head may end inside a quoted cell.
    bare = re.sub(
        r'"[^"]*"', lambda cell: re.sub(f'["\n{re.escape(separator)}]', "", cell[0]), source.head
    ).replace('"', "")
    rows = list(rows_of(bare, separator))
    header = find_header(rows)
    if header is None or header.has_options:
        return header is not None or guidance.choices.header_row is not None
    # Prose has commas too, but not as many in most of its lines.
    lines = bare.split("\n")
    counts = [lines[row.line - 1].count(separator) for row in rows[header.index :][:200]]
    is_prose = any(len(cell.split()) > 6 for cell in rows[header.index].cells)
    return not is_prose and counts[0] > 0 and 3 * counts.count(counts[0]) > max(2 * len(counts), 3)


def is_aligned_with_spaces(source: Source) -> bool:
    lines = source.head.strip().splitlines()
    return 2 * sum(len(re.findall(r"\S  +(?=\S)", line)) > 1 for line in lines) > len(lines) > 2


def _read(source: Source) -> Iterator[Instance | InstanceError]:
    from solver.formats.order_lists.reader import read

    return read(source)


FORMAT = Format("an order list", recognises, _read)
