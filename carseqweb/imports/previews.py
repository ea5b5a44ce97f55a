"""How dropped files were understood, as JSON for the page that lets the user answer."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from carseqweb.imports.rule_checks import check_rules, impossible_in, rule_columns
from solver import Instance, InstanceError
from solver.formats import ENCODINGS, MissingRatios, Preview, Reading
from solver.formats.order_lists import recognition as order_list
from solver.formats.order_lists.doubts import LEAVE_OUT
from solver.formats.order_lists.layout import CERTAIN
from solver.wording import quoted

SHOWN_ROWS = 6

Json = dict[str, Any]


def describe_reading(reading: Reading) -> Json:
    return {
        "instances": [_instance(instance) for instance in reading.instances],
        "problems": [_problem(problem) for problem in reading.problems],
        "lists": [_order_list(preview) for preview in reading.previews],
        "encodings": ENCODINGS,
    }


def describe_problem(error: InstanceError) -> Json:
    problem: Json = {name: getattr(error, name) for name in ("source", "line", "cause")}
    if isinstance(error, MissingRatios):
        problem["missing_ratios"] = error.options
    return {"message": str(error)} | problem


def _problem(problem: InstanceError) -> Json:
    described = describe_problem(problem)
    # The page asks, so the advice on how to mend the file is left off.
    if why := getattr(problem, "why", ""):
        described["message"] = str(InstanceError(why, source=problem.source, line=problem.line))
    return described | {"is_question": bool(why)}


def _instance(instance: Instance) -> Json:
    demands = (instance.demand @ instance.needs).tolist()
    options = zip(instance.options, demands, instance.utilisation.tolist(), strict=True)
    return {
        "name": instance.name,
        "cars": instance.car_count,
        "class_count": len(instance.classes),
        "is_order_list": order_list.FORMAT.title in instance.notes[0],
        "notes": instance.notes,
        "warnings": instance.warnings,
        "impossible": impossible_in(instance),
        "needs_auto": bool(instance.side_constraints),
        "options": [vars(o) | {"cars": cars, "utilisation": share} for o, cars, share in options],
        "columns": instance.columns,
        "rows": instance.rows[:SHOWN_ROWS],
    }


def _order_list(preview: Preview) -> Json:
    described, cars = preview.to_dict(), preview.instance_without_rules
    # While a question is open there are no cars yet, but a rule may be the answer to it.
    columns = [
        column | {"heading": column["key"], "is_flag": bool(column["yes_marks"])}
        for column in described["columns"]
        if column["role"] not in ("ignored", "quantity")
    ]
    return described | {
        "row_doubts": [
            *_row_doubts(preview.left_out, False),
            *_row_doubts(preview.doubtful, True),
            *_value_doubts(preview),
        ],
        "rule_columns": rule_columns(cars) if cars else columns,
        "checked_rules": check_rules(cars, preview.rules),
    }


def _row_doubts(reasons: dict[int, str], are_cars: bool) -> list[Json]:
    lines = defaultdict(list)
    for line, why in sorted(reasons.items()):
        lines[why].append(line)
    return [{"lines": lines[why], "are_cars": are_cars} for why in lines if why not in CERTAIN]


def _value_doubts(preview: Preview) -> Iterator[Json]:
    """The rows that a warning names by a value, as in "Status is 'cancelled' in 10 rows"."""
    doubts = [text for text in preview.warnings if text.endswith(LEAVE_OUT)]
    for index, column in enumerate(preview.columns):
        about = [text for text in doubts if text.startswith(f"{column.key} is ")]
        lines = defaultdict(list)
        for row in preview.cars if about else ():
            lines[row[index]].append(row.line)
        for value in lines:
            if any(quoted(value) in text for text in about):
                where = f"{column.key} is {quoted(value)}"
                yield {"lines": lines[value], "are_cars": True, "where": where}
