"""Hexaly's one-file form of a production day: a header, options, classes and the given plan."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from solver.errors import InstanceError
from solver.formats.benchmark_sets.number_lines import TextLine, data_lines, flags, option_name
from solver.formats.source import Format, Source, located
from solver.instance import CarClass, Criterion, Day, Instance, Option
from solver.limits import check_limit
from solver.wording import counted

RANKINGS: tuple[tuple[Criterion, ...], ...] = (
    ("colour", "high", "low"),
    ("high", "low", "colour"),
    ("high", "colour", "low"),
    ("colour", "high"),
    ("high", "colour"),
)


def recognises(source: Source) -> bool:
    return [len(line.words) for line in islice(data_lines(source.head), 2)] == [6, 3]


def _next(lines: Iterator[TextLine], what: str) -> TextLine:
    line = next(lines, None)
    if line is None:
        raise InstanceError(f"the file ends before {what}")
    return line


def _option(index: int, line: TextLine) -> Option:
    p, q, is_high = line.exactly(3, "an option's p, q and priority")
    if is_high > 1:
        raise line.fault(f"a priority is 1 for high or 0 for low, not {is_high}")
    with located(line=line.number):
        return Option(option_name(index), p, q, bool(is_high))


def _plan(lines: Iterator[TextLine], cars: int, classes: int) -> list[int]:
    plan: list[int] = []
    for line in lines:
        plan += (values := line.values())
        if max(values) >= classes:
            raise line.fault(f"the plan names class {max(values)}, but the last is {classes - 1}")
        if len(plan) > cars:
            raise line.fault(f"the plan goes on past the {cars:,} cars that the header gives")
    if len(plan) < cars:
        raise InstanceError(f"the file ends after {len(plan):,} of the plan's {cars:,} cars")
    return plan


def read(source: Source) -> Iterator[Instance]:
    lines = data_lines(source.text)
    header = _next(lines, "its header")
    cars, option_count, class_count, batch_limit, ranking, fixed = header.values()
    sizes = {"cars": max(cars - fixed, fixed), "options": option_count, "classes": class_count}
    for what, size in sizes.items():
        check_limit(what, size, line=header.number)
    if ranking >= len(RANKINGS):
        raise header.fault(f"the objective order is 0 to {len(RANKINGS) - 1}, not {ranking}")
    options = tuple(_option(o, _next(lines, f"option {o + 1}")) for o in range(option_count))
    rows = [_next(lines, f"class {c}") for c in range(class_count)]
    what = f"a class's colour, its cars and {option_count} option flags"
    values = [row.exactly(option_count + 2, what) for row in rows]
    plan = _plan(lines, cars, class_count)
    planned, today = Counter(plan), Counter(plan[fixed:])
    classes = []
    for c, (row, (colour, count, *needs)) in enumerate(zip(rows, values, strict=True)):
        if planned[c] != count:
            raise row.fault(f"class {c} has {count:,} cars here, but {planned[c]:,} in the plan")
        classes.append(CarClass(c, today[c], flags(needs, f"class {c}", row.number), str(colour)))
    with located(line=header.number):
        day = Day(RANKINGS[ranking], batch_limit, tuple(plan[:fixed]))
    notes = (f"Fixed in place at the start of the plan: {counted(fixed, 'car')}.",)
    yield Instance(source.stem, options, tuple(classes), day, tuple(plan[fixed:]), notes=notes)


FORMAT = Format("a production day in Hexaly's form", recognises, read)
