"""`solver.read`: from its arguments (paths, data frames or dictionaries) to a reading."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from solver.errors import SettingError
from solver.formats.choices import Choices
from solver.formats.guidance import NO_RULES, rules_of
from solver.formats.plants import Plant
from solver.formats.reading import Reading, file_bytes, files_at, read_sources
from solver.formats.rule_tables import RuleRow, rules_in
from solver.formats.source import Guidance, Source, located
from solver.formats.tables.records import records_table
from solver.instance import Instance
from solver.limits import check_limit
from solver.rules.rule import Rule

RECORDS_NAME = "Orders"

AnyPath = str | os.PathLike[str]


def read(
    source: Any = None,
    rules: Any = None,
    columns: Mapping[str, str | None] | None = None,
    *,
    name: str | None = None,
    ratios: Mapping[str, str] | None = None,
    plant: Plant | AnyPath | None = None,
    path: AnyPath | None = None,
) -> Instance:
    """Read an instance from a file in any format, a folder, a zip, a data frame or dictionaries.

    `rules` is a rule table, as a path, a data frame or dictionaries. `columns` maps a role
    (identifier, colour, quantity, class, position) to a heading, or to None. `name` picks one of
    several instances, or names a data frame's. `ratios`, such as `{"Sunroof": "2/5"}`, gives or
    overrides ratios. `plant` is a saved plant's file. `path` is another name for `source`.

    Raises `InstanceError`, which says where and why, or `SettingError` for a wrong argument.
    """
    if path is not None and source is not None:
        raise SettingError("path", "is another name for source: give only one of them")
    if not isinstance(name, str | None):
        raise SettingError("name", f"must be text, not {type(name).__name__}")
    source = source if path is None else path
    reading = reading_of(source, rules, columns, ratios=ratios, plant=plant)
    if not isinstance(source, str | os.PathLike):
        return replace(reading.one(), name=name) if name else reading.one()
    with located(Path(source).name):
        return reading.one(name)


def reading_of(
    source: Any,
    rules: Any = None,
    columns: Mapping[str, str | None] | None = None,
    *,
    ratios: Mapping[str, str] | None = None,
    plant: Plant | AnyPath | None = None,
) -> Reading:
    """Everything that `read` would choose its instance from."""
    choices = Choices() if columns is None else Choices.from_columns(columns)
    rows = [] if rules is None else _rules(rules)
    guidance = Guidance(
        replace(choices, ratios={} if ratios is None else ratios),
        plant_from(plant),
        rules=rows,
        replace_rules=rules is not None,
        warnings=[NO_RULES] if isinstance(rules, str | os.PathLike) and not rows else [],
    )
    if not isinstance(source, str | os.PathLike):
        table = records_table(source, "source")
        return read_sources([Source(RECORDS_NAME, b"", guidance, table=table)])
    if "\n" in str(source):
        raise SettingError("source", "must be a file's path, not its text")
    with located(Path(source).name):
        return read_sources([Source(*file, guidance) for file in files_at(Path(source))])


def plant_from(plant: object) -> Plant | None:
    if plant is None or isinstance(plant, Plant):
        return plant
    if not isinstance(plant, str | os.PathLike):
        raise SettingError("plant", f"must be a plant file's path, not {type(plant).__name__}")
    with located(Path(plant).name):
        return Plant.from_bytes(file_bytes(Path(plant)))


def _rules(rules: object) -> list[RuleRow]:
    if isinstance(rules, str | os.PathLike):
        return rules_of(Source(Path(rules).name, file_bytes(Path(rules))))
    if isinstance(rules, list | tuple):
        check_limit("rules", len(rules))
        rules = [rule.to_mapping() if isinstance(rule, Rule) else rule for rule in rules]
    table = records_table(rules, "rules")
    return rules_in(table, "rules") if table.rows else []
