"""CPMpy's JSON data for CSPLib's problem 1: a list of named instances, or one of them."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from solver.errors import InstanceError
from solver.formats.benchmark_sets.csplib import title_in
from solver.formats.benchmark_sets.missing_ratios import GIVEN_NOTE, given_options
from solver.formats.benchmark_sets.model_data import instance_from
from solver.formats.json_data import json_count, json_fields, json_list, json_value
from solver.formats.ratios import MissingRatios
from solver.formats.source import Format, Source
from solver.instance import Instance
from solver.limits import check_limit

_KEYS = ("n_cars", "n_options", "n_classes", "n_cars_p_class", "options")
_RATIO_KEYS = ("capacity", "blocks")
_REMARKS = ("name", "note", "notes", "comment")


def recognises(source: Source) -> bool:
    return bool(re.match(r"\s*[\[{]", source.head)) and '"n_cars_p_class"' in source.head


def _counts(value: Any, what: str, size: int) -> list[int]:
    if len(json_list(value, what)) != size:
        raise InstanceError(f"{what} should hold {size:,} numbers, but holds {len(value):,}")
    return [json_count(number, f"each of {what}") for number in value]


def _instance(name: str, entry: Any, given: Mapping[str, str]) -> Instance:
    if not isinstance(entry, dict):
        raise InstanceError("an instance must be an object")
    data = {key: value for key, value in entry.items() if key not in (*_REMARKS, *_RATIO_KEYS)}
    *sizes, demands, needs = json_fields(data, "the instance", *_KEYS)
    cars, options, classes = map(json_count, sizes, _KEYS)
    check_limit("options", options)
    check_limit("classes", classes)
    if len(json_list(needs, "options")) != classes:
        raise InstanceError(f"options should have {classes:,} rows, but has {len(needs):,}")
    rows = [_counts(row, f"the options of class {c}", options) for c, row in enumerate(needs)]
    demands = _counts(demands, "n_cars_p_class", classes)
    if entry.keys().isdisjoint(_RATIO_KEYS):
        yours = given_options(options, given, "the ratios (capacity and blocks) are missing")
        ratios = [(option.capacity, option.window) for option in yours]
        return instance_from(name, ratios, demands, rows, 0, cars, (GIVEN_NOTE,))
    p, q = (_counts(entry.get(key), key, options) for key in _RATIO_KEYS)
    return instance_from(name, list(zip(p, q, strict=True)), demands, rows, 0, cars)


def read(source: Source) -> Iterator[Instance | InstanceError]:
    data = json_value(source.text)
    entries = data if isinstance(data, list) else [data]
    check_limit("files", len(entries))
    for number, entry in enumerate(entries, 1):
        title = str(entry.get("name") or "")[:200] if isinstance(entry, dict) else ""
        title = title.encode(errors="replace").decode()
        name = title_in(title) or title or source.stem + (f" ({number})" if number > 1 else "")
        try:
            yield _instance(name, entry, source.ratios)
        except MissingRatios as question:
            why = f"problem {name}: {question.why}"
            yield MissingRatios(question.options, why, advice="Add each option's p and q there")
        except InstanceError as error:
            yield InstanceError(f"problem {name}: {error.cause}")


FORMAT = Format("CPMpy data", recognises, read)
