"""From single cars to classes, for the formats that list cars."""

import re
from collections.abc import Sequence

from solver.errors import InstanceError
from solver.formats.tables.table import Row
from solver.instance import CarClass
from solver.limits import check_limit
from solver.marks import FLAGS, YES_INITIALS
from solver.wording import quoted

# What makes cars one class: their colour and their options.
ClassKey = tuple[str, tuple[bool, ...]]


def holds_flags(cells: list[str]) -> bool:
    """Whether most of what is written is a flag, so that a slip does not hide an option."""
    written = [cell.lower() for cell in cells if cell]
    if "n" in written and len(others := set(written) - {"n"}) == 1 and others <= YES_INITIALS:
        return True
    return bool(written) and 2 * sum(cell in FLAGS for cell in written) >= len(written)


def checked_identifiers(rows: Sequence[Row], column: int) -> tuple[str, ...]:
    lines: dict[str, int] = {}
    for row in rows:
        identifier = row[column]
        if not identifier:
            raise row.fault("this car has no identifier")
        if re.fullmatch(r"[0-9][.,][0-9]+E\+[0-9]+", identifier, re.IGNORECASE):
            raise row.fault(
                f"a spreadsheet has rounded the identifier {quoted(identifier)}: "
                "format the column as text and enter it again"
            )
        if identifier in lines:
            raise row.fault(
                f"the identifier {quoted(identifier)} is already on line {lines[identifier]}"
            )
        lines[identifier] = row.line
    return tuple(lines)


def classes_of(
    class_keys: Sequence[ClassKey], quantities: Sequence[int]
) -> tuple[tuple[CarClass, ...], list[int]]:
    """A class for each distinct colour and set of options, from 1, and each entry's class."""
    demand: dict[ClassKey, int] = {}
    for class_key, quantity in zip(class_keys, quantities, strict=True):
        demand[class_key] = demand.get(class_key, 0) + quantity
    check_limit("classes", len(demand))
    if not demand:
        raise InstanceError("there are no cars to sequence")
    index = {class_key: c for c, class_key in enumerate(demand)}
    classes = tuple(
        CarClass(c + 1, demand[colour, needs], needs, colour)
        for (colour, needs), c in index.items()
    )
    return classes, [index[class_key] for class_key in class_keys]
