"""MiniZinc data (.dzn), for the benchmark suite's models `cars` and `carseq`."""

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
from solver.wording import quoted

_COMMENT = r"%[^\n]*|/\*(?s:.*?)(?:\*/|\Z)"
_ARRAY = re.compile(r"(?:array[12]d\s*\([^\[]*)?\[([^\[\]]*)\]\s*\)?")


def recognises(source: Source) -> bool:
    return re.search(r"\bn_(cars|options)\s*=", without_comments(source.head, _COMMENT)) is not None


def _definitions(text: str) -> Definitions:
    definitions, line = Definitions(), 1
    for match in re.finditer("[^;]+", without_comments(text, _COMMENT)):
        statement = match[0].lstrip()
        start = line + match[0].count("\n") - statement.count("\n")
        line += match[0].count("\n")
        if statement:
            name, equals, value = statement.partition("=")
            if not (equals and name.strip().isidentifier()):
                raise InstanceError(f"expected name = value, not {quoted(statement)}", line=start)
            definitions.add(name.strip(), value, start)
    return definitions


def _array(definition: Definition, count: int, width: int = 0) -> list[int]:
    match = _ARRAY.fullmatch(definition.text)
    if not match:
        raise definition.fault("must be a list in square brackets, followed by a semicolon")
    body = match[1].strip()
    if body.startswith("|") and body.count("|") <= count + 1:
        rows = body.strip("|").split("|")
        body = ",".join(str(n) for row in rows for n in definition.numbers(row, width or count))
    return definition.numbers(body, count)


def _refuse_transposed(definition: Definition, classes: int, options: int) -> None:
    index_sets = re.match(r"array2d\s*\(([^,]*),", definition.text)
    rows = "".join(index_sets[1].split()).lower() if index_sets else ""
    if "option" in rows or (rows == f"1..{options}" and options != classes):
        raise definition.fault("must have a row per class, not a row per option")


def read(source: Source) -> Iterator[Instance]:
    data = _definitions(source.text)
    cars, options = data.size("cars", "n_cars"), data.size("options", "n_options")
    classes = data.size("classes", "n_classes", "n_confs")
    capacities = _array(data.take("option_max_per_block", "max_caps"), options)
    windows = _array(data.take("option_block_size", "k"), options)
    demands = _array(data.take("cars_in_class", "n_cars_by_confs"), classes)
    table = data.take("class_option_need", "confs")
    _refuse_transposed(table, classes, options)
    needs = _array(table, classes * options, options)
    if (minimums := data.optional("min_caps")) and any(_array(minimums, options)):
        raise minimums.fault("asks for a minimum ratio above 0; carseq honours only maximums")
    notes: tuple[str, ...] = ()
    if data.optional("options_ordering"):
        notes = ("options_ordering only guides MiniZinc's search, and is not used.",)
    data.refuse_the_rest()
    rows = [needs[c * options : (c + 1) * options] for c in range(classes)]
    ratios = list(zip(capacities, windows, strict=True))
    yield instance_from(source.stem, ratios, demands, rows, 1, cars, notes)


FORMAT = Format("MiniZinc data", recognises, read)
