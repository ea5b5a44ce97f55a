"""What each sheet of a workbook is: an order list, the day before, rules, settings, or other."""

from dataclasses import dataclass

from solver.errors import InstanceError
from solver.formats.order_lists.header import HEADER_WITHIN, Header, find_header, header_at
from solver.formats.order_lists.settings import lists_ratios
from solver.formats.plants import Plant
from solver.formats.ratios import split_heading
from solver.formats.rule_tables import RuleRow, is_named, rule_header, rules_in
from solver.formats.source import Guidance, Source
from solver.formats.tables.table import Table
from solver.formats.text import plain, vocabulary
from solver.wording import listed, quoted

DAY_BEFORE, SUMMARY = "Day before", "Summary"

_DAY_BEFORE_NAMES = vocabulary("day before, previous day, yesterday, vortag, veille, día anterior")
_SETTINGS_NAMES = vocabulary("settings, ratios, options, parameters, limits")


@dataclass(frozen=True)
class Sheets:
    """`others` may hold ratios and settings. `hidden` are those that are not looked into."""

    lists: list[Table]
    before: Table | None
    rule_tables: list[Table]
    rules: list[RuleRow]
    others: list[Table]
    hidden: list[Table]


def sheets_of(source: Source) -> Sheets:
    tables, chosen = source.tables, source.guidance.choices.sheet
    if not any(table.name for table in tables):
        return Sheets(tables, None, [], [], [], [])
    picked = [table for table in tables if table.name == chosen]
    if chosen and not picked:
        names = listed([table.name for table in tables])
        raise InstanceError(f"there is no sheet {quoted(chosen)}; there are {names}")
    rest = [table for table in tables if table not in picked and not _is_summary(table)]
    before = next((t for t in rest if plain(t.name) in _DAY_BEFORE_NAMES and len(tables) > 1), None)
    rule_tables = [
        t for t in rest if rule_header(t) and (not t.is_hidden or plain(t.name) == "rules")
    ]
    rules = [rule for table in rule_tables for rule in rules_in(table, source.name)]
    rest = [table for table in rest if table is not before and table not in rule_tables]
    hidden = [t for t in rest if t.is_hidden and plain(t.name) not in _SETTINGS_NAMES]
    candidates = [t for t in rest if not (t.is_hidden or lists_ratios(t))]
    candidates = [t for t in candidates if plain(t.name) != "rules"] or candidates
    lists = picked or _best_lists(candidates, source.guidance, rules)
    if before and len(lists) > 1:
        raise InstanceError(f"the sheet {before.name} could come before any of {len(lists)} lists")
    others = [table for table in rest if table not in lists and table not in hidden]
    if picked:  # Another day's list must not lend its ratios.
        others = [t for t in others if t not in candidates or not _has_options(t)]
    return Sheets(lists, before, rule_tables, rules, others, hidden)


def _is_summary(table: Table) -> bool:
    return table.name == SUMMARY and table.rows[0][0] == "Instance"


def _has_options(table: Table) -> bool:
    header = find_header(table.rows)
    return header is not None and header.has_options


def _best_lists(tables: list[Table], guidance: Guidance, own_rules: list[RuleRow]) -> list[Table]:
    """Those that a plant fits; else those whose columns the rules name; else those with flags."""
    if len(tables) < 2:
        return tables
    rules = [*own_rules, *guidance.rules, *map(RuleRow, guidance.choices.rules or ())]
    scores, headings = {}, {}
    for table in tables:
        plant, header = fitting_plant(table, guidance)
        headings[table] = header_at(table.rows, header.index).cells if header else ()
        named = sum(is_named(split_heading(heading)[0], rules) for heading in headings[table])
        scores[table] = (plant is not None, named, bool(header and header.has_options))
    best = [table for table in tables if scores[table] == max(scores.values())]
    if scores[best[0]][2]:
        return best
    largest = max(best, key=lambda table: len(table.rows) * len(headings[table]))
    return [t for t in best if t is largest or headings[t] == headings[largest] != ()]


def fitting_plant(table: Table, guidance: Guidance) -> tuple[Plant | None, Header | None]:
    """The plant that has the most of a row's headings, and that row. Else the header alone."""
    line = guidance.choices.header_row
    if table.is_records:
        header = Header(0, False) if table.rows else None
    elif line is None:
        header = find_header(table.rows)
    else:
        header = next((Header(i, False) for i, r in enumerate(table.rows) if r.line == line), None)
    plants = [guidance.plant] if guidance.plant else guidance.plants
    indices = [header.index] if header else []
    if plants and line is None:
        indices += range(min(len(table.rows), HEADER_WITHIN))
    for index in indices:
        cells = header_at(table.rows, index).cells
        if fitting := [plant for plant in plants if plant.fits(cells)]:
            has_options = header is not None and header.has_options
            return max(fitting, key=lambda plant: len(plant.headings)), Header(index, has_options)
    return None, header
