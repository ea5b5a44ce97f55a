"""Each row's number of cars, and columns that may give it under an unknown heading."""

import re
from collections.abc import Mapping, Sequence

from solver.errors import InstanceError
from solver.formats.order_lists.positions import are_shuffled_ranks
from solver.formats.tables.table import Row
from solver.formats.text import plain, vocabulary, whole
from solver.limits import check_limit
from solver.wording import quoted

COUNT_WORDS = set(
    vocabulary(
        "amount, volume, vol, total, pieces, pcs, vehicles, ordered, count, units, stk, ks, szt, "
        "nb, nbre, kpl, db, cant, pezzi, jumlah, sztuk, kusů, stuks, 台"
    )
)
NOT_COUNTS = set(
    vocabulary(
        "year, week, day, doors, seats, line, priority, price, code, id, jahr, woche, kw, shift, "
        "power, hp, ps, kg, weight, minutes, hours, days, zone, station, prio, age, türen, "
        "schicht, status, porte, portes, puertas, portas, drzwi, deuren"
    )
)
_MEASURES = set(vocabulary("dealer, customer, plant, time, size, item, händler, kunde, werk"))
_STILL_OPEN = set(
    vocabulary("open, remaining, outstanding, still, left, balance, offen, rest, restmenge, reste")
)
_UNIT = re.compile(
    r"(?<=\d) ?(x|pcs?|pieces?|ea|each|units?|cars?|vehicles?|st|stk|stück|"
    r"ks|szt|pz|uds?|шт|台|辆)\.?$",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}[.,'’\s][0-9]{3}")


def count_in(cell: str) -> int | None:
    """A number of cars, with or without a thousands separator or a unit."""
    cell = _UNIT.sub("", cell)
    if re.fullmatch(r"(0|[1-9][0-9]{0,5})([.,]00?)?", cell):
        return whole(cell, "a count")
    return int(re.sub(r"\D", "", cell)) if _GROUPED.fullmatch(cell) else None


def are_counts(cells: Sequence[str]) -> bool:
    """Small numbers that do not merely number the rows."""
    if not all(count_in(cell) is not None and len(_UNIT.sub("", cell)) < 7 for cell in set(cells)):
        return False
    counts = [count_in(cell) or 0 for cell in cells]
    is_numbering = sorted(counts) == list(range(min(counts), min(counts) + len(counts)))
    is_in_order = counts == sorted(counts)
    is_numbering = (is_numbering and (is_in_order or len(counts) > 3)) or are_shuffled_ranks(cells)
    is_one_code = min(counts) == max(counts) >= 1_000
    return max(counts) < 10**5 and min(counts) < 10**4 and not (is_numbering or is_one_code)


def rival_quantities(quantities: Sequence[str], others: Mapping[str, Sequence[str]]) -> list[str]:
    """The headings of counts that may be what is left to build, once some cars are built."""
    ordered = tuple(map(count_in, quantities[:200]))
    counts = {name: tuple(map(count_in, cells[:200])) for name, cells in others.items()}
    counts = {name: each for name, each in counts.items() if None not in each and each != ordered}

    def is_part(part: tuple[int | None, ...]) -> bool:
        rest = tuple((a or 0) - (b or 0) for a, b in zip(ordered, part, strict=True))
        return rest in counts.values()

    headed = [name for name in counts if _STILL_OPEN.intersection(plain(name).split())]
    return headed or [name for name, each in counts.items() if is_part(each)]


def spread_like_quantities(heading: str, cells: Sequence[str]) -> bool:
    """Counts of cars are small or far apart, unlike doors, horsepower or years."""
    counts = {count_in(cell) or 0 for cell in set(cells)}
    is_close = min(counts) >= 10 and max(counts) < 4 * min(counts)
    if is_close or counts <= {2, 3, 4, 5, 7} or len(counts) == 1:
        return False
    return 1 < max(counts) < 2_000 and _MEASURES.isdisjoint(heading.split())


def is_totalled(cells: Sequence[str], totals: Sequence[str]) -> bool:
    """Whether a total, or the subtotals together, add this column up. Nobody adds up doors."""
    sums = [count_in(cell) or 0 for cell in totals]
    total = sum(count_in(cell) or 0 for cell in cells)
    return total not in (0, len(cells)) and total in (*sums, sum(sums))


def quantities_of(rows: list[Row], column: int | None, warnings: list[str]) -> list[int]:
    if column is None:
        check_limit("cars", len(rows))
        return [1] * len(rows)
    # Cars do not come in parts, so 1.200 is 1200. Where every row has three decimals, it is not.
    cells = [_UNIT.sub("", row[column]) for row in rows]
    grouped = list(filter(_GROUPED.fullmatch, cells))
    if len(grouped) == len(rows) and all(re.search("[.,]000", cell) for cell in grouped):
        grouped = []
    counts = {cell: count_in(cell) for cell in grouped}
    for cell in [cell for cell in grouped if re.search("[.,]", cell)][:1]:
        warnings.append(f"The quantity {quoted(cell)} is taken to be {counts[cell]} cars.")
    quantities = [
        counts.get(cell) or whole(cell, "a quantity", row.line)
        for cell, row in zip(cells, rows, strict=True)
    ]
    check_limit("cars", sum(quantities))
    if not any(quantities):
        raise InstanceError("there are no cars to sequence")
    return quantities
