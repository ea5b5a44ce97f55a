"""The roles that an instance's own columns have, found again from its cars."""

from collections.abc import Sequence

from solver.formats.choices import Choices
from solver.formats.order_lists.colours import paint_key
from solver.formats.order_lists.headings import (
    CLASS_HEADINGS,
    COLOUR_HEADINGS,
    names_position,
)
from solver.formats.order_lists.positions import are_positions, sort_key
from solver.formats.plants import Plant
from solver.formats.ratios import ratio_text
from solver.formats.text import plain
from solver.instance import Instance
from solver.marks import yes_marks
from solver.rules.applying import without_rules


def _cells_by_heading(instance: Instance) -> dict[str, tuple[str, ...]]:
    columns = zip(instance.columns, zip(*instance.rows, strict=True), strict=False)
    return {heading: cells for heading, cells in columns if heading}


def roles_in(instance: Instance) -> dict[str, str]:
    """Each column's role by its heading. The instance must be without rules."""
    cells = _cells_by_heading(instance)
    cars = [instance.classes[c] for c in instance.given_order]
    roles = {option.name: "option" for option in instance.options if option.name in cells}

    def assign(role: str, found: list[str], usual: Sequence[str] = ()) -> None:
        free = [heading for heading in found if heading not in roles]
        if free:
            roles[min(free, key=lambda heading: plain(heading) not in usual)] = role

    if instance.day:
        paints = [paint_key(car.colour) for car in cars]
        found = [h for h in cells if all(map(str.__eq__, map(paint_key, cells[h]), paints))]
        assign("colour", found, COLOUR_HEADINGS)
    names = tuple(map(str, instance.identifiers))
    assign("identifier", [h for h in cells if cells[h] == names])
    labels = tuple(str(car.label) for car in cars)
    # Where cars have identifiers, any other column that equals the class numbers does so by chance.
    found = [h for h in cells if cells[h] == labels]
    is_named = not names or isinstance(instance.classes[0].label, str)
    assign("class", [h for h in found if is_named or plain(h) in CLASS_HEADINGS], CLASS_HEADINGS)
    assign("position", [h for h in cells if names_position(h) and _are_in_order(cells[h])])
    return dict.fromkeys(cells, "carried") | roles


def _are_in_order(cells: Sequence[str]) -> bool:
    return are_positions(cells) and list(cells) == sorted(cells, key=sort_key)


def unusual_marks(instance: Instance) -> dict[str, list[str]]:
    """By option, the marks that mean yes, where its cells alone do not settle that."""
    cells, marks = _cells_by_heading(instance), {}
    for o, option in enumerate(instance.options):
        if option.name in cells:
            needs = instance.needs[list(instance.given_order), o]
            yes = {cell for cell, need in zip(cells[option.name], needs, strict=True) if need}
            if yes != yes_marks(set(cells[option.name])):
                marks[option.name] = sorted(yes)
    return marks


def plant_of(instance: Instance) -> Plant | None:
    """The plant that reads a changed list as this instance was read, if it has columns."""
    base = without_rules(instance)
    roles = roles_in(base)
    if not roles:
        return None
    choices = Choices(
        roles=roles,
        without=() if base.day else ("colour",),
        yes_marks=unusual_marks(base),
        ratios={option.name: ratio_text(option) for option in base.options},
        priorities={o.name: "high" if o.high_priority else "low" for o in base.options},
        batch_limit=base.day.batch_limit if base.day else None,
        objectives=base.day.ranking if base.day else None,
        rules=[rule.to_mapping() for rule in instance.rules] or None,
    )
    return Plant(instance.name[:200].strip() or "Unnamed", tuple(roles), choices)
