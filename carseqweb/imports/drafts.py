"""An instance as the editor holds it, and the way back to an `Instance`."""

from dataclasses import asdict, replace
from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from carseqweb.core.names import clean_name
from carseqweb.imports.listed_cars import AddedCar, Edit
from carseqweb.imports.rule_checks import blank_rule_cells
from solver import Instance, InstanceError
from solver.formats.ratios import is_date, parse_ratio
from solver.instance import CarClass, Criterion, Day, Option
from solver.rules.applying import with_rules, without_rules
from solver.wording import quoted


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class OptionDraft(_Part):
    name: str
    capacity: int
    window: int
    high_priority: bool = True
    origin: int | None = Field(None, description="Its index in the copied instance, if renamed")


class ClassDraft(_Part):
    label: str
    demand: int = Field(ge=0)
    needs: list[bool]
    colour: str = ""
    origin: int | None = Field(None, description="This class's index in the copied instance")
    added: list[AddedCar] = Field([], description="The cars that it has more than the original's")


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
    """Without the rules: they are put back on the copy, and split its classes anew."""
    instance = without_rules(instance)
    day = instance.day
    return {
        "name": instance.name,
        "description": instance.description,
        "options": [asdict(each) | {"origin": o} for o, each in enumerate(instance.options)],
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
        columns=original.columns if original else (),
    )
    return instance if original is None else _as_copy(instance, draft, original)


def _as_copy(instance: Instance, draft: Draft, original: Instance) -> Instance:
    """With all of the original that a draft does not hold: listed cars, day before and rules."""
    base = without_rules(original)
    classes = {c.origin: index for index, c in enumerate(draft.classes) if c.origin is not None}
    by_name = {option.name: o for o, option in enumerate(base.options)}
    origins = (by_name.get(o.name) if o.origin is None else o.origin for o in draft.options)
    options = {old: o for o, old in enumerate(origins) if old is not None}
    options = {old: o for old, o in options.items() if 0 <= old < len(base.options)}
    instance = replace(_with_day_before(instance, base, classes), warnings=base.warnings)
    copy = Edit(base, instance, classes, options).with_cars([c.added for c in draft.classes])
    if not (copy.options or original.rules):
        raise InstanceError("there are no options")
    copy = replace(copy, warnings=(*copy.warnings, *blank_rule_cells(copy, original)))
    return with_rules(copy, original.rules)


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


def _with_day_before(instance: Instance, original: Instance, moved: dict[int, int]) -> Instance:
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
