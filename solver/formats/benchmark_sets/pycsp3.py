"""PyCSP3's JSON data: `classes` with `demand` and `options`, and `limits` with `num` and `den`."""

import re
from collections.abc import Iterator
from typing import Any

from solver.errors import InstanceError
from solver.formats.benchmark_sets.model_data import instance_from
from solver.formats.json_data import json_object
from solver.formats.source import Format, Source
from solver.formats.text import quoted
from solver.instance import Instance
from solver.limits import check_limit


def recognises(source: Source) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[{\d])', source.head) is not None


def _fields(value: Any, what: str, *keys: str) -> list[Any]:
    if not isinstance(value, dict):
        raise InstanceError(f"{what} must be an object with {' and '.join(keys)}")
    for key in keys:
        if key not in value:
            raise InstanceError(f"{what} has no {quoted(key)}")
    for key in value:
        if key not in keys:
            raise InstanceError(f"{what} has {quoted(key)}, which carseq cannot honour: remove it")
    return [value[key] for key in keys]


def _list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InstanceError(f"{what} must be a list, not {quoted(value)}")
    return value


def _count(value: Any, what: str) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, int) or not 0 <= value < 10**18:
        raise InstanceError(f"{what} must be a whole number of 0 or more, not {quoted(value)}")
    return int(value)


def read(source: Source) -> Iterator[Instance]:
    data = json_object(source.text)
    classes, limits = _fields(data, "PyCSP3 data", "classes", "limits")
    check_limit("classes", len(_list(classes, "classes")))
    check_limit("options", len(_list(limits, "limits")))
    ratios, demands, needs = [], [], []
    for o, entry in enumerate(limits):
        p, q = _fields(entry, f"limit {o}", "num", "den")
        ratios.append((_count(p, f"num of limit {o}"), _count(q, f"den of limit {o}")))
    for c, entry in enumerate(classes):
        demand, options = _fields(entry, f"class {c}", "demand", "options")
        demands.append(_count(demand, f"the demand of class {c}"))
        flags = _list(options, f"the options of class {c}")
        needs.append([_count(flag, f"an option flag of class {c}") for flag in flags])
    yield instance_from(source.stem, ratios, demands, needs, 0)


FORMAT = Format("PyCSP3 data", recognises, read)
