"""The planned position of each row, where a column gives it."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from solver.errors import InstanceError
from solver.formats.tables.table import Row
from solver.formats.text import whole
from solver.wording import counted, quoted

# Planners fit a car in as 4.5 or 4a. Three decimals may be thousands, so they are not taken.
_NUMBER = re.compile(r"(\d{1,18}(?:[.,]\d{1,2})?)([a-z]?)", re.IGNORECASE)
_DATE_AND_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9]{2}:[0-9:]{2,5}")
_ENDS_IN_TIME = re.compile(r"(.*?)[ T]?([0-9]{1,2}):([0-9:]{2,5})")


def sort_key(position: str, line: int | None = None) -> tuple[Decimal, str]:
    """A blank comes last."""
    if not position:
        return Decimal("Infinity"), ""
    if number := _NUMBER.fullmatch(position):
        return Decimal(number[1].replace(",", ".")), number[2].lower()
    if _DATE_AND_TIME.fullmatch(position):
        return Decimal(0), position
    try:
        return Decimal(whole(position, "a position")), ""
    except InstanceError:
        forms = "a number such as 12, 12.5 or 12a, or a date and time such as 2026-12-21 06:30"
        cause = f"a position must be {forms}, not {quoted(position)}"
        raise InstanceError(cause, line=line) from None


def are_positions(cells: Sequence[str]) -> bool:
    """Values that nearly all differ, unlike an order's item numbers. New cars may have none."""
    written = [cell for cell in cells if cell]
    can_sort = any(all(map(form.fullmatch, written)) for form in (_NUMBER, _DATE_AND_TIME))
    return can_sort and 2 * len(written) >= len(cells) and len(set(written)) > 0.7 * len(written)


def are_shuffled_ranks(cells: Sequence[str]) -> bool:
    """Numbers in even steps, such as 1, 2, 3 or 110, 120, 130, that are listed out of order."""
    if len(cells) < 4 or not all(cell.isascii() and cell.isdecimal() for cell in cells):
        return False
    ranks = [int(cell[:18]) for cell in cells]
    steps = {later - earlier for earlier, later in pairwise(sorted(ranks))}
    is_even = steps == {1} or (steps == {10} and len(ranks) > 4)
    return is_even and ranks != sorted(ranks)


def are_shuffled_times(cells: Sequence[str]) -> bool:
    """Times of a day or two that all differ, and are listed out of order."""
    if len(cells) < 4 or not _ENDS_IN_TIME.fullmatch(cells[0]) or len(set(cells)) < len(cells):
        return False
    found = filter(None, map(_ENDS_IN_TIME.fullmatch, cells))
    times = [(time[1], int(time[2]), time[3]) for time in found]
    # One step back is midnight.
    steps_back = sum(later < earlier for earlier, later in pairwise(times))
    return len(times) == len(cells) and len({time[0] for time in times}) <= 2 and steps_back > 1


def _rolls_over(numbers: list[Decimal]) -> bool:
    """Whether a counter of a few digits passes its end, as in 9998, 9999, 0001 and 0002."""
    ranks = sorted(set(numbers))
    if len(ranks) < 4:
        return False
    end = 10 ** len(str(int(ranks[-1])))
    gap, after = max((later - earlier, later) for earlier, later in pairwise(ranks))
    is_high_first = numbers[0] >= after > numbers[-1]
    return gap > end / 2 and ranks[-1] > 0.9 * end and (is_high_first or after < ranks[-1])


def in_planned_order(rows: list[Row], column: int, name: str, warnings: list[str]) -> list[Row]:
    keys = {row.line: sort_key(row[column], row.line) for row in rows}
    planned = [keys[row.line] for row in rows if row[column]]
    if unplanned := len(rows) - len(planned):
        warnings.append(
            f"{name} is blank in {counted(unplanned, 'row')}, which the plan puts last."
        )
    if len(set(planned)) < len(planned):
        warnings.append(f"{name} gives some rows the same position: they keep their listed order.")
    if _rolls_over([number for number, _ in planned]):
        warnings.append(
            f"{name} may start again after its highest number, but the lowest is taken to come "
            "first. If the rows are in their planned order, give it no role."
        )
    return sorted(rows, key=lambda row: keys[row.line])
