"""PyCSP3's JSON data: `classes` with `demand` and `options`, and `limits` with `num` and `den`."""

import re
from collections.abc import Iterator

from solver.formats.benchmark_sets.model_data import instance_from
from solver.formats.json_data import json_count, json_fields, json_list, json_object
from solver.formats.source import Format, Source
from solver.instance import Instance
from solver.limits import check_limit


def recognises(source: Source) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[{\d])', source.head) is not None


def read(source: Source) -> Iterator[Instance]:
    data = json_object(source.text)
    classes, limits = json_fields(data, "PyCSP3 data", "classes", "limits")
    check_limit("classes", len(json_list(classes, "classes")))
    check_limit("options", len(json_list(limits, "limits")))
    ratios, demands, needs = [], [], []
    for o, entry in enumerate(limits):
        p, q = json_fields(entry, f"limit {o}", "num", "den")
        ratios.append((json_count(p, f"num of limit {o}"), json_count(q, f"den of limit {o}")))
    for c, entry in enumerate(classes):
        demand, options = json_fields(entry, f"class {c}", "demand", "options")
        demands.append(json_count(demand, f"the demand of class {c}"))
        flags = json_list(options, f"the options of class {c}")
        needs.append([json_count(flag, f"an option flag of class {c}") for flag in flags])
    yield instance_from(source.stem, ratios, demands, needs, 0)


FORMAT = Format("PyCSP3 data", recognises, read)
