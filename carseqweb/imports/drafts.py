"""An instance as the editor holds it, and the way back to an `Instance`."""

from dataclasses import asdict, replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from carseqweb.core.names import clean_name
from solver import Instance, InstanceError
from solver.formats.order_lists.writing import idle_columns
from solver.formats.ratios import is_date, parse_ratio
from solver.formats.text import plain, quoted
from solver.instance import CarClass, Criterion, Day, Option


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class OptionDraft(_Part):
    name: str
    capacity: int
    window: int
    high_priority: bool = True


class ClassDraft(_Part):
    label: str
    demand: int = Field(ge=0)
    needs: list[bool]
    colour: str = ""
    origin: int | None = Field(None, description="This class's index in the copied instance")


class DayDraft(_Part):
    ranking: list[Criterion]
    batch_limit: int | None = Field(None, le=10**9)


class Draft(_Part):
    name: str
    description: str = Field("", max_length=2_000)
    options: list[OptionDraft]
    classes: list[ClassDraft]
    day: DayDraft | None = None
    copy_of: int | None = Field(None, ge=0, description="The instance whose cars carry over")


STARTER = Instance(
    name="New instance",
    options=(Option("Sunroof", 1, 2), Option("Air conditioning", 2, 3)),
    classes=(
        CarClass(1, 3, (True, True)),
        CarClass(2, 2, (True, False)),
        CarClass(3, 3, (False, True)),
        CarClass(4, 2, (False, False)),
    ),
)


def draft_of(instance: Instance) -> dict[str, Any]:
    day = instance.day
    return {
        "name": instance.name,
        "description": instance.description,
        "options": [asdict(option) for option in instance.options],
        "classes": [
            vars(c) | {"label": str(c.label), "origin": index}
            for index, c in enumerate(instance.classes)
        ],
        "day": day and {"ranking": day.ranking, "batch_limit": day.batch_limit},
    }


def instance_of(draft: Draft, original: Instance | None) -> Instance:
    names = _distinct([option.name for option in draft.options], "option")
    labels = _distinct([car_class.label for car_class in draft.classes], "class")
    for name in names:
        if parse_ratio(name) or is_date(name):
            raise InstanceError(f"the option {quoted(name)} needs a name that is no ratio or date")
    are_numbers = all(n.isascii() and n.isdecimal() and str(int(n[:15])) == n for n in labels)
    classes = tuple(
        CarClass(int(n) if are_numbers else n, c.demand, tuple(c.needs), _colour(c, draft))
        for n, c in zip(labels, draft.classes, strict=True)
    )
    instance = Instance(
        name=clean_name(draft.name),
        description=draft.description.encode(errors="replace").decode().strip(),
        options=tuple(
            Option(name, o.capacity, o.window, o.high_priority or not draft.day)
            for name, o in zip(names, draft.options, strict=True)
        ),
        classes=classes,
        day=Day(tuple(draft.day.ranking), draft.day.batch_limit) if draft.day else None,
        notes=(f"Edited from {original.name}." if original else "Made in the editor.",),
    )
    if original is None:
        return instance
    moved = {c.origin: index for index, c in enumerate(draft.classes)}
    return _with_cars(_with_day_before(instance, original, moved), original, moved)


def _distinct(names: list[str], what: str) -> list[str]:
    cleaned, seen = [clean_name(name) for name in names], set()
    for number, name in enumerate(cleaned, 1):
        if not name:
            raise InstanceError(f"{what} {number} has no name")
        if name.casefold() in seen:
            raise InstanceError(f"more than one {what} is named {quoted(name)}")
        seen.add(name.casefold())
    return cleaned


def _colour(car_class: ClassDraft, draft: Draft) -> str:
    if draft.day and not clean_name(car_class.colour):
        raise InstanceError(f"class {quoted(car_class.label)} has no colour")
    return clean_name(car_class.colour) if draft.day else ""


def _with_day_before(
    instance: Instance, original: Instance, moved: dict[int | None, int]
) -> Instance:
    if not (instance.day and original.day):
        return instance
    for c in original.day.earlier:
        if c not in moved:
            raise InstanceError(
                f"class {quoted(original.classes[c].label)} has cars in the day before: "
                "give it 0 cars instead of removing it"
            )
    earlier = tuple(moved[c] for c in original.day.earlier)
    return replace(instance, day=replace(instance.day, earlier=earlier))


def _with_cars(instance: Instance, original: Instance, moved: dict[int | None, int]) -> Instance:
    """The listed cars carry over as long as every class keeps its number of them."""
    if not original.given_order:
        return instance
    order = tuple(moved.get(c, -1) for c in original.given_order)
    try:
        instance.check_order(order)
    except InstanceError:
        note = "The numbers of cars changed, so the original's list of cars was not kept."
        return replace(instance, notes=(*instance.notes, note))
    instance = replace(instance, given_order=order, identifiers=original.identifiers)
    if not original.rows:
        return instance
    names = [[option.name for option in each.options] for each in (instance, original)]
    if instance.classes == original.classes and names[0] == names[1]:
        return replace(instance, columns=original.columns, rows=original.rows)
    return _with_fresh_cells(instance, original)


def _with_fresh_cells(instance: Instance, original: Instance) -> Instance:
    """The user's own columns stay; those for colours and options are written anew."""
    cars = [instance.classes[c] for c in instance.given_order]
    fresh = {} if instance.identifiers else {"Class": [str(car.label) for car in cars]}
    if instance.day:
        fresh["Colour"] = [car.colour for car in cars]
    for o, option in enumerate(instance.options):
        fresh[option.name] = [str(int(car.needs[o])) for car in cars]
    idle = set(idle_columns(original))
    taken = {plain(name) for name in fresh}
    own = {
        name: list(cells)
        for name, cells in zip(original.columns, zip(*original.rows, strict=True), strict=True)
        if (name in idle or cells == original.identifiers) and plain(name) not in taken
    }
    table = own | fresh
    return replace(instance, columns=tuple(table), rows=tuple(zip(*table.values(), strict=True)))
