"""Order lists with rules, and a slow but obvious scorer for them."""

from dataclasses import replace

import numpy as np

from solver.instance import CarClass, Day, Instance, Option
from solver.rules.applying import with_rules
from tests.solver.instances import RANKINGS


def order_list(columns, rows, rules=(), day=None, earlier=(), options=()):
    """`columns` and each row are cells parted by `;`. `options` are (heading, p, q)."""
    columns = tuple(columns.split(";"))
    rows, earlier = (tuple(tuple(row.split(";")) for row in part) for part in (rows, earlier))

    def kind(row):
        cells = dict(zip(columns, row, strict=True))
        return tuple(cells[o[0]] == "1" for o in options), cells.get("Colour", "")

    kinds = list(dict.fromkeys(map(kind, rows + earlier)))
    order = tuple(kinds.index(kind(row)) for row in rows)
    if "Colour" in columns:
        day = replace(day or Day(), earlier=tuple(kinds.index(kind(row)) for row in earlier))
    instance = Instance(
        "test",
        tuple(Option(*option) for option in options),
        tuple(CarClass(c + 1, order.count(c), *each) for c, each in enumerate(kinds)),
        day,
        given_order=order,
        identifiers=tuple(f"car{number}" for number in range(len(rows))),
        columns=columns,
        rows=rows,
        earlier_columns=columns if earlier else (),
        earlier_rows=earlier,
    )
    return with_rules(instance, rules)


def random_rule(random, cars, longest):
    def condition():
        return f"{random.choice(['A', 'B'])} = {random.choice(list('xyz'))}"

    rule = {"cars": condition(), "priority": str(random.choice(["hard", "hard", "high", "low"]))}
    kind = str(random.choice(["in_any", "in_any", "in_each", "range", "before"]))
    if kind == "before":
        return rule | {"before": condition()}
    first, last = sorted(random.integers(1, cars + 1, 2).tolist())
    if kind == "range" or random.random() < 0.4:
        rule |= {"from": first, "to": last if random.random() < 0.5 else last - cars - 1}
    length = last - first + 1
    if kind != "range":
        rule[kind] = length = int(random.integers(1, longest + 1))
    least, most = sorted(random.integers(0, length // 2 + 2, 2).clip(0, length).tolist())
    limits = [{"at_least": least}, {"at_most": most}, {"at_least": least, "at_most": most}]
    return rule | limits[random.integers(3)]


def random_list(seed, cars, rules=4, longest=5):
    """Rules of every kind, with or without colours, options, a batch limit and a day before."""
    random = np.random.default_rng(seed)
    is_day, has_option = random.random() < 0.7, random.random() < 0.5

    def rows(count):
        values = ["xyz", "xxy", "001", "rrgb"][: 3 + is_day]
        return [";".join(random.choice(list(each)) for each in values) for _ in range(count)]

    day = Day(RANKINGS[random.integers(len(RANKINGS))], [None, None, 2, 4][random.integers(4)])
    return order_list(
        "A;B;Roof" + ";Colour" * is_day,
        rows(cars),
        [random_rule(random, cars, longest) for _ in range(random.integers(1, rules + 1))],
        day if is_day else None,
        rows(random.integers(0, longest + 2) * is_day),
        [("Roof", 1, int(random.integers(2, longest + 2)))] * has_option,
    )


def obvious_violations(instance, sequence, rule):
    """From the rows themselves, as the rules' table defines it."""
    row_of = dict(zip(instance.identifiers, instance.rows, strict=True))

    def flags(condition, rows):
        heading, value = condition.split(" = ")
        return [row[instance.columns.index(heading)] == value for row in rows]

    rows = [row_of[car] for car in sequence]
    line = flags(rule.cars, rows)
    if rule.before:
        later = [b and not a for a, b in zip(line, flags(rule.before, rows), strict=True)]
        return sum(line[later.index(True) :]) if any(later) else 0
    first, last = (p if p > 0 else len(line) + 1 + p for p in (rule.first or 1, rule.last or -1))
    line = line[first - 1 : last]
    if rule.in_any and not rule.first and not rule.last and rule.in_any > 1:
        line = flags(rule.cars, instance.earlier_rows)[1 - rule.in_any :] + line
    length = rule.in_any or rule.in_each or len(line)
    starts = range(0, len(line) - length + 1, 1 if rule.in_any else length)
    most = length if rule.at_most is None else rule.at_most
    counts = [sum(line[start : start + length]) for start in starts]
    return sum(max(count - most, (rule.at_least or 0) - count, 0) for count in counts)
