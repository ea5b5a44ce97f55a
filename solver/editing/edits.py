"""A planner's edits, and the instance that they lead to."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from solver.editing.cars import CarList, Cell
from solver.editing.identifiers import identifier_heading
from solver.editing.placements import Kind, Placement, placements
from solver.errors import InstanceError, RuleError, SettingError
from solver.instance import Instance
from solver.replanning import Replan
from solver.rules.applying import with_rules, without_rules
from solver.rules.rule import Rule
from solver.wording import counted, listed, quoted


@dataclass(frozen=True)
class Edits:
    """Cars go by identifier. In `pin` and `due`, a position counts from 1 and None removes it."""

    block: Sequence[int | str] = ()
    unblock: Sequence[int | str] = ()
    add: Sequence[Mapping[str, Cell]] = ()
    pin: Mapping[str, int | None] = field(default_factory=dict)
    due: Mapping[str, int | None] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any(vars(self).values())


def edited(instance: Instance, edits: Edits, earlier: Instance | None = None) -> Instance:
    """`instance` must be `identified`. Raises `SettingError` for an edit that cannot be made.

    Where it is a changed list, it takes over from the `earlier` one the blocked cars, the pins and
    due positions, and also the other rules and the day before unless it has its own.
    """
    base = without_rules(instance)
    cars = CarList(_with_day_before(base, without_rules(earlier)) if earlier else base)
    rules, dropped = _split_rules(instance), []
    if earlier:
        # A placement goes by its car and kind. The other rules go together, as None.
        own = {it and it[:2] for _, it in rules}
        rules += [(rule, it) for rule, it in _split_rules(earlier) if (it and it[:2]) not in own]
        dropped = [r.title for r, it in _split_rules(earlier) if not it and (r, it) not in rules]
        _block_again(cars, earlier, edits)
    for name, use in (("block", cars.block), ("unblock", cars.unblock)):
        with _blaming(name):
            for car in map(str, getattr(edits, name)):
                # A changed list may have made the edit already.
                if not earlier or (name == "block" and car in cars):
                    use(car)
    for index, cells in enumerate(edits.add):
        with _blaming(f"add.{index}"):
            cars.add(cells)
    base, heading = cars.instance(), identifier_heading(instance)
    if dropped:
        warning = (
            f"The changed list has rules of its own, so these no longer apply: {listed(dropped)}."
        )
        base = replace(base, warnings=(*base.warnings, warning))
    rules = [(rule, it) for rule, it in rules if not it or it.car in cars]
    asked: tuple[tuple[Kind, Mapping[str, int | None]], ...] = (
        ("pin", edits.pin),
        ("due", edits.due),
    )
    for kind, positions in asked:
        rules = [(r, it) for r, it in rules if not (it and it.kind == kind and it.car in positions)]
        for placement in (
            Placement(car, kind, at) for car, at in positions.items() if at is not None
        ):
            _check(placement, cars, base.car_count, [it for _, it in rules if it])
            rules.append((placement.rule(heading), placement))
    return _with_fitted_rules(base, rules, heading)


def check_kept(instance: Instance, replan: Replan) -> None:
    """Refuse to keep cars in place where that must break a pin or a due position."""
    kept = {str(car): position for position, car in enumerate(replan.cars[: replan.keep], 1)}
    for placement in placements(instance).values():
        position = kept.get(placement.car)
        if not (placement.is_met_at(position) if position else placement.position > len(kept)):
            most = min(placement.position, position or placement.position) - 1
            raise SettingError(
                "keep",
                f"keeping {counted(len(kept), 'car')} would break “{placement}”: "
                f"keep at most {most:,}, or change that",
            )


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except InstanceError as error:
        raise SettingError(name, error.cause) from None


def _split_rules(instance: Instance) -> list[tuple[Rule, Placement | None]]:
    found = placements(instance)
    return [(rule, found.get(index)) for index, rule in enumerate(instance.rules)]


def _block_again(cars: CarList, earlier: Instance, edits: Edits) -> None:
    key = earlier.columns.index(identifier_heading(earlier)) if earlier.blocked else 0
    wanted = set(map(str, edits.unblock))
    for _, *row in earlier.blocked:
        if row[key] in cars and row[key] not in wanted:
            cars.block(row[key])


def _with_day_before(base: Instance, earlier: Instance) -> Instance:
    if not (base.day and earlier.day and earlier.day.earlier) or base.day.earlier:
        return base
    names = [option.name for option in earlier.options]
    if unknown := [option.name for option in base.options if option.name not in names]:
        raise InstanceError(f"the day before does not say which of its cars need {unknown[0]}")
    classes, index = list(base.classes), {}
    for c in dict.fromkeys(earlier.day.earlier):
        needs = tuple(earlier.classes[c].needs[names.index(o.name)] for o in base.options)
        label, index[c] = f"Day before {len(classes) + 1}", len(classes)
        classes.append(replace(earlier.classes[c], label=label, demand=0, needs=needs))
    return replace(
        base,
        classes=tuple(classes),
        day=replace(base.day, earlier=tuple(index[c] for c in earlier.day.earlier)),
        earlier_columns=earlier.earlier_columns,
        earlier_rows=earlier.earlier_rows,
    )


def _check(placement: Placement, cars: CarList, count: int, others: list[Placement]) -> None:
    car, kind, position = placement
    if car not in cars:
        raise SettingError(kind, f"there is no car {quoted(car)} in the list")
    if not 1 <= position <= count:
        raise SettingError(
            kind, f"position {position:,} is off the line of {counted(count, 'car')}"
        )
    for other in others:
        pin, due = sorted((placement, other), key=lambda each: each.kind != "pin")
        is_taken = other[1:] == ("pin", position) and kind == "pin"
        if is_taken or (other.car == car and not due.is_met_at(pin.position)):
            raise SettingError(kind, f"“{placement}” and “{other}” cannot both hold")


def _with_fitted_rules(
    base: Instance, rules: list[tuple[Rule, Placement | None]], heading: str
) -> Instance:
    """A line that has become shorter may no longer reach a rule's positions."""
    cars, fitted, warnings = base.car_count, [], list(base.warnings)
    line = f"The line now has {counted(cars, 'car')}, so “{{}}”"
    for rule, placement in rules:
        first, last = rule.first or 1, rule.last or -1
        if max(abs(first), abs(last)) <= cars:
            fitted.append(rule)
        elif placement:
            fitted.append(placement._replace(position=min(placement.position, cars)).rule(heading))
            warnings.append(f"{line.format(rule.title)} has become “{fitted[-1].title}”.")
        elif first > cars or -last > cars:
            warnings.append(f"{line.format(rule.title)} is off it, and was left out.")
        else:
            shorter = replace(rule, first=1) if -first > cars else rule
            fitted.append(replace(shorter, last=-1) if last > cars else shorter)
            warnings.append(f"{line.format(rule.title)} now stops at its end.")
    try:
        instance = with_rules(replace(base, warnings=tuple(dict.fromkeys(warnings))), fitted)
    except RuleError as error:
        raise InstanceError(f"the rule “{fitted[error.index].title}”: {error.reason}") from None
    recognised = {placement.car for placement in placements(instance).values()}
    for _, placement in rules:
        if placement and placement.car not in recognised:
            raise InstanceError(
                f"the car {quoted(placement.car)} cannot be told from another, since rules ignore "
                "case and spaces"
            )
    return instance
