"""An Essence parameter file (.param) for CSPLib's model of the problem."""

import re
from collections.abc import Iterator

from solver.errors import InstanceError
from solver.formats.benchmark_sets.model_data import (
    Definition,
    Definitions,
    instance_from,
    without_comments,
)
from solver.formats.source import Format, Source
from solver.instance import Instance

_COMMENT = r"\$[^\n]*"


def recognises(source: Source) -> bool:
    return re.search(r"^[ \t]*letting\s+\w+\s+be\b", source.head, re.MULTILINE) is not None


def _definitions(text: str) -> Definitions:
    opening, *statements = re.split(r"\bletting\b", without_comments(text, _COMMENT), maxsplit=200)
    definitions, line = Definitions(), 1 + opening.count("\n")
    for statement in statements:
        match = re.match(r"\s+(\w+)\s+be\b", statement)
        if not match:
            raise InstanceError("expected letting NAME be VALUE", line=line)
        definitions.add(match[1], statement[match.end() :], line)
        line += statement.count("\n")
    return definitions


def _inside(definition: Definition, kind: str) -> str:
    match = re.fullmatch(rf"{kind}\s*\((.*)\)", definition.text, re.DOTALL)
    if not match:
        raise definition.fault(f"must be written as {kind} (...)")
    return match[1]


def _function(definition: Definition, count: int) -> list[int]:
    """The values for 1 to `count`."""
    body = _inside(definition, "function").strip().removesuffix(",")
    if body.count(",") + 1 != count:
        raise definition.fault(f"should hold {count:,} entries, but holds {body.count(',') + 1:,}")
    values = {}
    for entry in body.split(","):
        key, _, value = entry.partition("-->")
        values[definition.number(key)] = definition.number(value)
    if sorted(values) != list(range(1, count + 1)):
        raise definition.fault(f"must map each of 1 to {count} once")
    return [values[key] for key in sorted(values)]


def _usage(definition: Definition, classes: int, options: int) -> list[list[int]]:
    needs = [[0] * options for _ in range(classes)]
    body, end = _inside(definition, "relation").strip(), 0
    pair = re.compile(r"\(([^(),]*),([^(),]*)\)\s*(?:,\s*|\Z)")
    while end < len(body):
        match = pair.match(body, end)
        if not match:
            raise definition.fault("must list (class, option) pairs, separated by commas")
        c, o = definition.number(match[1]), definition.number(match[2])
        if not (1 <= c <= classes and 1 <= o <= options):
            raise definition.fault(f"holds ({c}, {o}), but there is no such class or option")
        needs[c - 1][o - 1], end = 1, match.end()
    return needs


def read(source: Source) -> Iterator[Instance]:
    data = _definitions(source.text)
    cars, options = data.size("cars", "n_cars"), data.size("options", "n_options")
    classes = data.size("classes", "n_classes")
    capacities = _function(data.take("maxcars"), options)
    windows = _function(data.take("blksize"), options)
    demands = _function(data.take("quantity"), classes)
    needs = _usage(data.take("usage"), classes, options)
    data.refuse_the_rest()
    ratios = list(zip(capacities, windows, strict=True))
    yield instance_from(source.stem, ratios, demands, needs, 1, cars)


FORMAT = Format("Essence parameters", recognises, read)
