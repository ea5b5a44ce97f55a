"""What each column of an order list is for. Where that is in doubt, the user is asked."""

import re
from collections import Counter
from dataclasses import dataclass

from solver.formats.cars import FLAGS, holds_flags
from solver.formats.order_lists.headings import (
    CAR_HEADINGS,
    CLASS_HEADINGS,
    COLOUR_HEADINGS,
    QUANTITY_HEADINGS,
)
from solver.formats.order_lists.layout import Layout
from solver.formats.order_lists.settings import ListSettings
from solver.formats.ratios import MissingRatios, parse_ratio, why_no_ratio
from solver.formats.text import listed, plain, quoted
from solver.limits import check_limit

_COUNT_WORDS = {
    "amount",
    "volume",
    "total",
    "pieces",
    "pcs",
    "vehicles",
    "ordered",
    "count",
    "units",
}
_NOT_COUNTS = {"year", "week", "day", "doors", "seats", "line", "priority", "price", "code", "id"}
_NOT_PAINT = {"interior", "seat", "seats", "trim", "upholstery", "roof", "wheel", "wheels"}
_MODEL_HEADINGS = {"model", "variant", "type", "configuration", "version", "product", "modele"}


@dataclass(frozen=True)
class Columns:
    """`key` names each row, and `label` gives its class. Any other column is carried along."""

    options: list[int]
    key: int | None
    label: int | None
    quantity: int | None
    colour: int | None


def columns_of(layout: Layout, settings: ListSettings) -> Columns:
    names = settings.names
    for name, count in Counter(filter(None, names)).most_common(1):
        if count > 1:
            raise layout.header.fault(f"{count} columns are headed {quoted(name)}")
    cells = [[row[c] for row in layout.cars] for c in range(len(names))]
    free = {c: plain(name) for c, name in enumerate(names) if name and c not in settings.ratios}
    quantity = _only(layout, "quantity", _headed(free, QUANTITY_HEADINGS, {"quantity", "qty"}))
    colour = _only(layout, "paint colour", [c for c in colour_columns(free) if _is_paint(cells[c])])
    label = _first(free, CLASS_HEADINGS)
    key = _first(free, CAR_HEADINGS)
    if key is not None and not any(cells[key]):
        key = None
    unsure = [c for c in free if c not in (quantity, colour, label, key) and holds_flags(cells[c])]
    for column, name in enumerate(names):
        if not name and holds_flags(cells[column]) and _repeats(cells[column]):
            raise layout.header.fault(
                f"column {column + 1} looks like an option, but has no heading"
            )
    if key is None and label is None:
        rest = [c for c in free if c not in (quantity, colour) and any(cells[c])]
        rest.sort(key=lambda c: free[c] not in _MODEL_HEADINGS or _repeats(cells[c]))
        key = rest[0] if rest and _could_name_rows(cells[rest[0]]) else None
        if key is None and not names[0] and _could_name_rows(cells[0]):
            key = 0
    unsure = [c for c in unsure if c != key]
    options = [c for c in sorted(settings.ratios) if not settings.is_declined(c)]
    check_limit("options", len(options), line=layout.header.line)
    _ask_for_ratios(settings, options, unsure)
    columns = Columns(options, key, label, quantity, colour)
    if quantity is None:
        _refuse_hidden_quantity(layout, free, cells, columns)
    return columns


def colour_columns(headings: dict[int, str]) -> list[int]:
    outside = {c: h for c, h in headings.items() if not _NOT_PAINT.intersection(h.split())}
    return _headed(outside, COLOUR_HEADINGS, set(COLOUR_HEADINGS))


def _is_paint(cells: list[str]) -> bool:
    """`Metallic paint: yes` is an option. Colours may be numbered, though."""
    written = [cell.lower() for cell in cells if cell]
    return any(cell not in FLAGS for cell in written) or (
        len(written) == len(cells) and all(cell.isdecimal() for cell in written)
    )


def _headed(headings: dict[int, str], exact: tuple[str, ...], words: set[str]) -> list[int]:
    return [c for c, heading in headings.items() if heading in exact] or [
        c for c, heading in headings.items() if words.intersection(heading.split())
    ]


def _first(headings: dict[int, str], known: tuple[str, ...]) -> int | None:
    return next((c for name in known for c, heading in headings.items() if heading == name), None)


def _only(layout: Layout, role: str, columns: list[int]) -> int | None:
    if len(columns) > 1:
        names = listed([layout.header[c] for c in columns])
        raise layout.header.fault(f"any of {names} could be the {role}: rename all but one")
    return columns[0] if columns else None


def _could_name_rows(cells: list[str]) -> bool:
    return not _repeats(cells) and not all(cell.lower() in FLAGS for cell in cells)


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)


def _ask_for_ratios(settings: ListSettings, options: list[int], unsure: list[int]) -> None:
    names = settings.names
    unreadable = [c for c in options if parse_ratio(settings.ratios[c]) is None]
    if unreadable or unsure:
        asked = [names[c] for c in sorted(unreadable + unsure)]
        if not unreadable:
            raise MissingRatios(asked)
        why = why_no_ratio(names[unreadable[0]], settings.ratios[unreadable[0]])
        raise MissingRatios(asked, why, settings.lines[unreadable[0]])


def _refuse_hidden_quantity(
    layout: Layout, free: dict[int, str], cells: list[list[str]], columns: Columns
) -> None:
    """Unless the rows are plainly cars, a column of counts may be a quantity by another name."""
    described = [*columns.options, *([] if columns.colour is None else [columns.colour])]
    all_differ = not _repeats([repr([row[c] for c in described]) for row in layout.cars])
    are_named_as_cars = not set(free.values()).isdisjoint(CAR_HEADINGS)
    for column, heading in free.items():
        words = set(heading.split())
        if (
            column in (columns.label, columns.colour)
            or heading in CAR_HEADINGS
            or words & _NOT_COUNTS
        ):
            continue
        is_doubtful = all_differ or not (are_named_as_cars or column == columns.key)
        if (is_doubtful or words & _COUNT_WORDS) and _are_counts(cells[column]):
            name = layout.header[column]
            why = f"{quoted(name)} may be each row's number of cars: if so, head it Quantity"
            raise MissingRatios([name], why, layout.header.line)


def _are_counts(cells: list[str]) -> bool:
    """Small numbers that do not merely number the rows."""
    if not all(re.fullmatch("0|[1-9][0-9]{0,4}", cell) for cell in cells):
        return False
    counts = [int(cell) for cell in cells]
    return counts != list(range(counts[0], counts[0] + len(counts)))
