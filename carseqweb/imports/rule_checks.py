"""For the rule builder: the columns to choose from, and what each rule means for the cars."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from solver import Instance, InstanceError, SettingError
from solver.formats.preview import summarise_values
from solver.marks import yes_marks
from solver.rules.applying import with_rules, without_rules
from solver.rules.columns import CarTable, folded
from solver.rules.conditions import parse
from solver.rules.impossibilities import impossibilities
from solver.rules.matching import Matcher
from solver.rules.rule import Rule
from solver.wording import listed

Json = dict[str, Any]
RuleRows = Sequence[Mapping[str, Any]]


def car_table(instance: Instance) -> CarTable:
    order = instance.given_order or [
        c for c, car_class in enumerate(instance.classes) for _ in range(car_class.demand)
    ]
    return CarTable(instance, order, instance.columns if instance.rows else (), instance.rows)


def rule_columns(instance: Instance) -> list[Json]:
    """The columns that a condition can name, with their commonest values."""
    base = without_rules(instance)
    table, options = car_table(base), [option.name for option in base.options]
    own = [*filter(None, base.columns)] if base.rows else [*options, "Class"]
    if not base.rows and any(base.colours):
        own.append("Colour")
    columns = []
    for heading, count in Counter(map(folded, own)).items():
        if count == 1:
            values, name = Counter(table.cells(heading)), table.headings[heading]
            is_flag = name in options or bool(yes_marks(values))
            columns.append({"heading": name, "is_flag": is_flag} | summarise_values(values))
    return columns


def check_rules(instance: Instance | None, rows: RuleRows) -> Json:
    """Each rule's sentence or error and, where there are cars, what it means for them."""
    if instance is None or not rows:
        rules = [check_rule(row) for row in rows]
        return {"rules": rules, "impossible": [], "cars": instance and instance.car_count}
    base = without_rules(instance)
    table, matcher = car_table(base), Matcher(base)
    rules, impossible = [check_rule(row, table, matcher) for row in rows], []
    if not any(rule["error"] for rule in rules):
        try:
            impossible = impossible_in(with_rules(base, rows))
        except InstanceError as error:
            impossible = [f"These rules cannot be used together: {error.cause}."]
    return {"rules": rules, "impossible": impossible, "cars": base.car_count}


def check_rule(
    row: Mapping[str, Any], table: CarTable | None = None, matcher: Matcher | None = None
) -> Json:
    """As much as can be said. `clauses` let a form show the rule's conditions as choices."""
    checked: Json = {"rule": dict(row), "sentence": "", "error": "", "warnings": []}
    checked |= {"matching": None, "clauses": {}}
    try:
        rule = Rule.from_mapping(row)
        checked |= {"rule": rule.to_mapping(), "sentence": rule.sentence}
        for key, condition in (("cars", rule.cars), ("before", rule.before)):
            if table and condition:
                checked["clauses"][key] = [asdict(clause) for clause in parse(condition, table)]
        if matcher:
            cars, _, checked["warnings"] = matcher.test(rule)
            checked["matching"] = int(matcher.quantities[cars].sum())
    except InstanceError as error:
        checked["error"] = error.cause
    return checked


def blank_rule_cells(copy: Instance, original: Instance) -> list[str]:
    """A warning if a copy has more blank cells than the original in a column that a rule names."""

    def blanks(instance: Instance, heading: str) -> int:
        at = instance.columns.index(heading)
        return sum(not row[at] for row in instance.rows)

    table = car_table(without_rules(original))
    conditions = [text for rule in original.rules for text in (rule.cars, rule.before) if text]
    named = {folded(clause.heading) for text in conditions for clause in parse(text, table)}
    named -= {folded(option.name) for option in copy.options}
    shared = [h for h in copy.columns if h in original.columns and folded(h) in named]
    lacking = [heading for heading in shared if blanks(copy, heading) > blanks(original, heading)]
    return [f"Added cars are blank under {listed(lacking)}, which rules name."] if lacking else []


def impossible_in(instance: Instance) -> list[str]:
    return impossibilities(instance.matches, instance.demand.tolist())


def with_other_rules(instance: Instance, rows: RuleRows) -> Instance:
    copy = with_rules(instance, rows)
    if not (copy.options or copy.rules):
        raise SettingError("rules", "this list has no option with a ratio, so it needs a rule")
    # An example's description makes claims that other rules may undo.
    return replace(copy, description="", notes=(f"The cars of {instance.name}, with other rules.",))
