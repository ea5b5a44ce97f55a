"""Files that guide the reading of the others beside them: rule tables and plants."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solver.errors import InstanceError, SettingError
from solver.formats.choices import Choices
from solver.formats.code_pages import code_page_warning
from solver.formats.json_data import json_value
from solver.formats.plants import FORMAT_KEY, Plant
from solver.formats.rule_tables import RuleRow, is_rule_header, rule_header, rules_in
from solver.formats.source import Guidance, Source, located
from solver.formats.tables.table import Table
from solver.limits import check_limit
from solver.wording import counted

NO_RULES = "The file of rules has a header, but no rule."

_JSON_RULES = re.compile(r'\s*\[\s*\{[^{}\[]*"cars"\s*:\s*"', re.IGNORECASE)


def _is_plant(source: Source) -> bool:
    return source.head.lstrip().startswith("{") and f'"{FORMAT_KEY}"' in source.head


def is_guide(source: Source) -> bool:
    try:
        if not source.is_text:
            ruled = [table for table in source.tables if rule_header(table)]
            return bool(ruled) and all(
                table in ruled or _is_prose(table) for table in source.tables
            )
        if _is_plant(source) or _JSON_RULES.match(source.head):
            return True
        lines = source.head[:8_192].split("\n")[:40]
        return any(is_rule_header(re.split(r'\s*[,;|\t"]\s*', line)) for line in lines)
    except InstanceError:
        return False


def _is_prose(table: Table) -> bool:
    return all(len(row.filled) == 1 for row in table.rows)


def rules_of(source: Source) -> list[RuleRow]:
    """The rules of a file that is given as a rule table."""
    with located(source.name):
        if source.head.lstrip().startswith("["):
            try:
                mappings = Choices(rules=json_value(source.text)).rules or ()
            except SettingError as error:
                raise InstanceError(f"the list of rules: {error.cause}") from None
            return [RuleRow(mapping, source.name) for mapping in mappings]
        tables = [table for table in source.tables if rule_header(table)]
        tables = tables or source.tables[:1] or [Table("", [])]
        rules = (rule for table in tables for rule in rules_in(table, source.name))
        return [replace(rule, guessed_code_page=source.code_page) for rule in rules]


def guided(guidance: Guidance, guides: Sequence[Source]) -> Guidance:
    """The guidance with what these files add to it."""
    plants = [guide for guide in guides if _is_plant(guide)]
    if len(plants) > 1:
        raise InstanceError(f"there are {len(plants)} plant files: give one", source=plants[1].name)
    if plants and not guidance.plant:
        with located(plants[0].name):
            guidance = replace(guidance, plant=Plant.from_bytes(plants[0].data))
    if guidance.replace_rules:
        return guidance
    rules = [rule for guide in guides if guide not in plants for rule in rules_of(guide)]
    is_empty = len(guides) > len(plants) and not rules
    return replace(guidance, rules=rules, warnings=[NO_RULES] * is_empty)


def rules_in_force(
    guidance: Guidance, own: Sequence[RuleRow], plant: Plant | None = None
) -> tuple[list[RuleRow], list[str]]:
    """The rules that apply to a file that has its `own`, and warnings of any that give way."""
    others = [rule.mapping for rule in guidance.rules]
    check_limit("rules", max(len(own), len(others)))
    rules = [*(rule for rule in own if rule.mapping not in others), *guidance.rules]
    saved = (
        [RuleRow(m, f"the plant {plant.name}") for m in plant.choices.rules or ()] if plant else []
    )
    replaced: list[tuple[Sequence[RuleRow], str]] = []
    if guidance.choices.rules is not None:
        replaced = [(rules, "the file")]
        rules = [RuleRow(mapping) for mapping in guidance.choices.rules]
    elif guidance.replace_rules:
        rules, replaced = list(guidance.rules), [(own, "the file"), (saved, "the plant")]
    elif guidance.rules:
        replaced = [(saved, "the plant")]
    elif saved:
        rules, replaced = saved, [(own, "the file")]
    used = [rule.mapping for rule in rules]
    warnings = [
        f"Not used, since other rules take their place: {counted(count, 'rule')} of {whose}."
        for rows, whose in replaced
        if (count := sum(row.mapping not in used for row in rows))
    ]
    guessed = {rule.source: rule.guessed_code_page for rule in rules if rule.guessed_code_page}
    warnings += [f"{name}: {code_page_warning(page)}" for name, page in guessed.items()]
    return rules, [*guidance.warnings, *warnings]
