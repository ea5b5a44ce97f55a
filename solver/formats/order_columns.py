"""What each column of an order list is for. Where that is in doubt, the user is asked."""

from collections import Counter
from dataclasses import dataclass

from solver.formats.cars import FLAGS
from solver.formats.order_layout import Layout, holds_flags
from solver.formats.order_rules import Rules
from solver.formats.ratios import MissingRatios, parse_ratio, why_no_ratio
from solver.formats.text import listed, plain, quoted
from solver.limits import check_limit

# The most telling come first.
CAR_HEADINGS = (
    *("identifier", "ident", "vin", "car id", "vehicle id", "id", "order id", "order number"),
    *("order no", "order nr", "serial", "serial number", "chassis", "car", "vehicle", "order"),
    *("reference", "ref", "commande", "auftrag", "pedido"),
)
CLASS_HEADINGS = ("class", "class number", "class id", "classe", "klasse")
QUANTITY_HEADINGS = (
    *("quantity", "qty", "count", "demand", "cars", "number of cars", "no of cars", "units"),
    *("how many", "quantite", "qte", "nombre", "anzahl", "menge", "stuck", "cantidad", "quantita"),
)
COLOUR_HEADINGS = ("colour", "color", "paint", "couleur", "teinte", "farbe", "colore")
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


def columns_of(layout: Layout, rules: Rules) -> Columns:
    names = rules.names
    for name, count in Counter(filter(None, names)).most_common(1):
        if count > 1:
            raise layout.header.fault(f"{count} columns are headed {quoted(name)}")
    cells = [[row[c] for row in layout.cars] for c in range(len(names))]
    free = {c: plain(name) for c, name in enumerate(names) if name and c not in rules.ratios}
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
    rest = [c for c in free if c not in (quantity, colour, label) and any(cells[c])]
    if key is None and label is None and rest and not _repeats(cells[rest[0]]):
        # Two cars numbered 0 and 1 are no option.
        if rest[0] not in unsure or (
            rest[0] == 0 and not all(c.lower() in FLAGS for c in cells[0])
        ):
            key = rest[0]
    unsure = [c for c in unsure if c != key]
    options = [c for c in sorted(rules.ratios) if not rules.is_declined(c)]
    check_limit("options", len(options), line=layout.header.line)
    _ask_for_ratios(rules, options, unsure)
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


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)


def _ask_for_ratios(rules: Rules, options: list[int], unsure: list[int]) -> None:
    names = rules.names
    spoilt = [c for c in options if parse_ratio(rules.ratios[c]) is None]
    if spoilt or unsure:
        asked = [names[c] for c in sorted(spoilt + unsure)]
        known = {names[c]: rules.ratios[c] for c in options if c not in spoilt}
        if not spoilt:
            raise MissingRatios(asked, known)
        why = why_no_ratio(names[spoilt[0]], rules.ratios[spoilt[0]])
        raise MissingRatios(asked, known, why, rules.lines[spoilt[0]])


def _refuse_hidden_quantity(
    layout: Layout, free: dict[int, str], cells: list[list[str]], columns: Columns
) -> None:
    """Rows that all differ, beside a column of counts, may well be classes and not cars."""
    described = [*columns.options, *([] if columns.colour is None else [columns.colour])]
    are_distinct = not _repeats([repr([row[c] for c in described]) for row in layout.cars])
    are_models = columns.key is not None and free[columns.key] in _MODEL_HEADINGS
    if not (are_distinct or are_models or (columns.key is None and columns.label is not None)):
        return
    for column in free:
        if column in (columns.key, columns.label, columns.colour):
            continue
        values = cells[column]
        if all(value.isdecimal() and len(value) < 6 for value in values):
            counts = [int(value) for value in values]
            if counts != list(range(counts[0], counts[0] + len(counts))) or counts[0] > 1:
                name = layout.header[column]
                why = (
                    f"{quoted(name)} may be each row's number of cars. If so, head it Quantity; "
                    "if not, say that it is no option"
                )
                raise MissingRatios([name], {}, why, layout.header.line)
