"""Algorithm parameters: dataclasses that validate themselves and describe themselves to forms."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, Self

from solver.errors import SettingError


@dataclass(frozen=True)
class ParameterInfo:
    name: str
    label: str
    help: str
    kind: type[int] | type[float]
    default: float
    minimum: float
    maximum: float


def parameter(default: float, minimum: float, maximum: float, label: str, help: str) -> Any:
    """Declare a parameter. It takes whole numbers only where its default is an `int`."""
    details = {"label": label, "help": help, "minimum": minimum, "maximum": maximum}
    return field(default=default, metadata=details | {"kind": type(default), "default": default})


def checked_number(name: str, value: Any, kind: type, minimum: float, maximum: float) -> Any:
    """`value` as a `kind` within its range. Text is parsed, since forms and flags give text."""
    wanted = f"must be a {'whole ' if kind is int else ''}number from {minimum:,} to {maximum:,}"
    number = value
    if isinstance(value, str):
        try:
            number = int(value) if value.strip().isdecimal() else float(value)
        except ValueError:
            number = math.nan
    is_number = isinstance(number, Real) and not isinstance(number, bool)
    if not (is_number and minimum <= number <= maximum and (kind is float or number % 1 == 0)):
        raise SettingError(name, f"{wanted}, not {value!r}")
    return kind(number)


@dataclass(frozen=True)
class Parameters:
    """The base of every algorithm's parameters, and those of an algorithm that has none."""

    def __post_init__(self) -> None:
        for p in self.describe():
            number = checked_number(p.name, getattr(self, p.name), p.kind, p.minimum, p.maximum)
            object.__setattr__(self, p.name, number)

    @classmethod
    def describe(cls) -> list[ParameterInfo]:
        return [ParameterInfo(name=f.name, **f.metadata) for f in fields(cls)]

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Self:
        known = [f.name for f in fields(cls)]
        for name in values:
            if name not in known:
                offered = ", ".join(known) or "none"
                raise SettingError(name, f"is not a parameter of this algorithm; it has {offered}")
        return cls(**values)
