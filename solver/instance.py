"""The problem: one type for the classic benchmarks and for a plant's production day.

Inside the solver a line-up of cars is an *order*: the index in `classes` of the car at each
position. Users see a *sequence*: class numbers as in their file, or their car identifiers.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from solver.errors import InstanceError
from solver.limits import check_limit
from solver.rules.applied import AppliedRules, Match
from solver.rules.rule import Rule
from solver.wording import counted, quoted

Order = Sequence[int] | NDArray[np.integer]
Criterion = Literal["high", "low", "colour"]
RANK_WEIGHTS = (1_000_000, 1_000, 1)
_FORMAT_2 = {"warnings", "earlier_columns", "earlier_rows", "applied", "cell_formats", "blocked"}


@dataclass(frozen=True)
class Option:
    """A station that can fit at most `capacity` (p) of any `window` (q) consecutive cars."""

    name: str
    capacity: int
    window: int
    high_priority: bool = True

    def __post_init__(self) -> None:
        check_limit("window", self.window)
        ratio = f"{self.name} has the ratio {self.capacity}/{self.window}"
        if self.capacity < 1:
            raise InstanceError(f"{ratio}, but p must be at least 1")
        if self.capacity > self.window:
            raise InstanceError(f"{ratio}, but p cannot be greater than q")


@dataclass(frozen=True)
class CarClass:
    """`demand` cars that are alike. `label` is the class's number or name in the user's file."""

    label: int | str
    demand: int
    needs: tuple[bool, ...]
    colour: str = ""


@dataclass(frozen=True)
class Day:
    """What a production day adds. `earlier` is the order of the last cars of the day before."""

    ranking: tuple[Criterion, ...] = ("high", "colour", "low")
    batch_limit: int | None = None
    earlier: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        criteria = set(self.ranking)
        if (
            not criteria
            or len(criteria) < len(self.ranking)
            or not criteria <= set(get_args(Criterion))
        ):
            raise InstanceError("the objectives must be high, low or colour, each at most once")
        if self.batch_limit is not None and self.batch_limit < 1:
            raise InstanceError(f"the paint batch limit must be at least 1, not {self.batch_limit}")
        check_limit("cars", len(self.earlier))

    def weight(self, criterion: Criterion) -> int:
        return RANK_WEIGHTS[self.ranking.index(criterion)] if criterion in self.ranking else 0


@dataclass(frozen=True)
class Instance:
    """The cars to sequence and the stations' ratios. Valid once built.

    Where the file lists single cars, `given_order` is their order in it. `identifiers` and `rows`
    (the user's own cells, under `columns`) are then empty or run parallel to it.
    `earlier_rows`, under `earlier_columns`, are empty or run parallel to the day before.
    `notes` say how the file was understood, and `warnings` what is in doubt.
    `applied` is set by `rules.applying.with_rules`. A list may have no options until then.
    `cell_formats` pair a heading with its Excel number format, for exports to show it as it was.
    `blocked` are cars that a planner has taken out of the list: each one's class, then its row.
    """

    name: str
    options: tuple[Option, ...]
    classes: tuple[CarClass, ...]
    day: Day | None = None
    given_order: tuple[int, ...] = ()
    identifiers: tuple[int | str, ...] = ()
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    description: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    earlier_columns: tuple[str, ...] = ()
    earlier_rows: tuple[tuple[str, ...], ...] = ()
    applied: AppliedRules | None = None
    cell_formats: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    blocked: tuple[tuple[str, ...], ...] = ()

    def __post_init__(self) -> None:
        self._check_classes()
        if self.day and not all(0 <= c < len(self.classes) for c in self.day.earlier):
            raise InstanceError("a car of the day before belongs to no class")
        if self.given_order:
            self.check_order(self.given_order)
        for what, listed in (("identifiers", self.identifiers), ("rows", self.rows)):
            if listed and len(listed) != len(self.given_order):
                raise InstanceError(f"{len(listed)} {what} for {len(self.given_order)} listed cars")
        for identifier, count in Counter(map(str, self.identifiers)).most_common(1):
            if count > 1:
                raise InstanceError(f"{count} cars have the identifier {identifier!r}")

    def __repr__(self) -> str:
        sizes = [counted(self.car_count, "car"), counted(len(self.options), "option")]
        sizes += [counted(len(self.rules), "rule")] if self.rules else []
        return f"<Instance {quoted(self.name)}: {', '.join(sizes)}>"

    def _check_classes(self) -> None:
        check_limit("options", len(self.options))
        check_limit("classes", len(self.classes))
        if not (self.options or self.columns or self.applied):
            raise InstanceError("there are no options")
        for car_class in self.classes:
            if car_class.demand < 0:
                raise InstanceError(f"class {car_class.label} has a negative number of cars")
            if len(car_class.needs) != len(self.options):
                raise InstanceError(
                    f"class {car_class.label} has {len(car_class.needs)} option flags, "
                    f"but there are {len(self.options)} options"
                )
        check_limit("cars", self.car_count)
        if not self.car_count:
            raise InstanceError("there are no cars to sequence")
        label, count = Counter(str(c.label) for c in self.classes).most_common(1)[0]
        if count > 1:
            raise InstanceError(f"{count} classes are called {label}")

    @property
    def matches(self) -> tuple[Match, ...]:
        return self.applied.matches if self.applied else ()

    @property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(match.rule for match in self.matches)

    @property
    def side_constraints(self) -> tuple[Match, ...]:
        """The rules that are not ratios, and so have not become options."""
        return tuple(match for match in self.matches if match.option is None)

    @cached_property
    def car_count(self) -> int:
        return sum(car_class.demand for car_class in self.classes)

    @cached_property
    def demand(self) -> NDArray[np.int64]:
        return np.array([car_class.demand for car_class in self.classes], np.int64)

    @cached_property
    def needs(self) -> NDArray[np.bool_]:
        """Classes by options."""
        return np.array([car_class.needs for car_class in self.classes], np.bool_)

    @cached_property
    def colours(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(car_class.colour for car_class in self.classes))

    @cached_property
    def colour_of(self) -> NDArray[np.int64]:
        """Each class's index in `colours`."""
        index = {colour: i for i, colour in enumerate(self.colours)}
        return np.array([index[car_class.colour] for car_class in self.classes], np.int64)

    @cached_property
    def utilisation(self) -> NDArray[np.float64]:
        """Each option's demand over what its station can fit: q · demand / (p · cars)."""
        spacing = np.array([option.window / option.capacity for option in self.options])
        return spacing * (self.demand @ self.needs) / self.car_count

    @cached_property
    def heuristic(self) -> NDArray[np.float64]:
        """Each class's η before any car is placed: the sum of its options' utilisation."""
        return self.needs @ self.utilisation

    def options_of(self, criterion: Criterion) -> tuple[int, ...]:
        """The indices of the options of high, or of low, priority."""
        return tuple(
            o for o, it in enumerate(self.options) if it.high_priority == (criterion == "high")
        )

    def check_order(self, order: Order) -> None:
        """Refuse an order that is not a permutation of the cars."""
        if len(order) != self.car_count:
            raise InstanceError(f"the sequence has {len(order):,} cars, not {self.car_count:,}")
        indices = np.asarray(order)
        if (
            indices.dtype.kind not in "iu"
            or indices.min() < 0
            or indices.max() >= len(self.classes)
        ):
            raise InstanceError("the sequence holds a car that belongs to no class")
        counts = np.bincount(indices, minlength=len(self.classes))
        for c in np.flatnonzero(counts != self.demand)[:1]:
            raise InstanceError(
                f"the sequence has {counts[c]} cars of class {self.classes[c].label}, "
                f"not {self.demand[c]}"
            )

    def listed_cars(self, order: Order) -> list[int]:
        """Each position's index in `given_order`. Cars that are alike keep their listed order."""
        return _match(order, self.given_order)

    def sequence_of(self, order: Order, kept: Sequence[int | str] = ()) -> list[int | str]:
        """The order as users see it. `kept` names its first cars, where that is settled."""
        if self.identifiers:
            unplaced = {str(name): car for car, name in enumerate(self.identifiers)}
            first = [unplaced.pop(str(name)) for name in kept]
            free = list(unplaced.values())
            cars = _match(np.asarray(order)[len(first) :], np.array(self.given_order)[free])
            return [self.identifiers[car] for car in (*first, *(free[car] for car in cars))]
        return [self.classes[c].label for c in np.asarray(order).tolist()]

    def order_of(self, sequence: Sequence[int | str]) -> list[int]:
        """The order that a user's sequence stands for, checked to hold every car once."""
        names = list(map(str, self.identifiers))
        if names:
            what, index = "car", dict(zip(names, self.given_order, strict=True))
        else:
            what, index = "class", {str(c.label): i for i, c in enumerate(self.classes)}
        order = []
        for position, entry in enumerate(map(str, sequence), 1):
            if entry not in index:
                twice = " or is listed twice" if entry in names else ""
                raise InstanceError(f"{what} {entry!r} at position {position} is unknown{twice}")
            order.append(index.pop(entry) if self.identifiers else index[entry])
        self.check_order(order)
        return order

    def to_dict(self) -> dict[str, Any]:
        """The form in which instances are stored: later releases must go on reading it.

        Format 2 adds fields to format 1, and is written only where one of them is in use.
        """
        flat = {name: getattr(self, name) for name in self.__dataclass_fields__}
        flat["applied"] = self.applied and self.applied.to_dict()
        flat = {name: value for name, value in flat.items() if value or name not in _FORMAT_2}
        return flat | {
            "format": 2 if flat.keys() & _FORMAT_2 else 1,
            "options": [asdict(option) for option in self.options],
            "classes": [vars(c) | {"needs": [int(need) for need in c.needs]} for c in self.classes],
            "day": asdict(self.day) if self.day else None,
        }

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "Instance":
        day = stored["day"]
        return cls(
            name=stored["name"],
            options=tuple(Option(**option) for option in stored["options"]),
            classes=tuple(
                CarClass(c["label"], c["demand"], tuple(map(bool, c["needs"])), c["colour"])
                for c in stored["classes"]
            ),
            day=day and Day(tuple(day["ranking"]), day["batch_limit"], tuple(day["earlier"])),
            given_order=tuple(stored["given_order"]),
            identifiers=tuple(stored["identifiers"]),
            columns=tuple(stored["columns"]),
            rows=tuple(map(tuple, stored["rows"])),
            description=stored["description"],
            notes=tuple(stored["notes"]),
            warnings=tuple(stored.get("warnings", ())),
            earlier_columns=tuple(stored.get("earlier_columns", ())),
            earlier_rows=tuple(map(tuple, stored.get("earlier_rows", ()))),
            applied=AppliedRules.from_dict(stored["applied"]) if "applied" in stored else None,
            cell_formats=tuple(map(tuple, stored.get("cell_formats", ()))),
            blocked=tuple(map(tuple, stored.get("blocked", ()))),
        )


def _match(order: Order, listed: Order) -> list[int]:
    """For each position of an order, the index of the first unused car of its class in `listed`."""
    cars = np.empty(len(order), np.int64)
    cars[np.argsort(order, kind="stable")] = np.argsort(listed, kind="stable")
    return cars.tolist()
