"""What the user says about an order list. Each choice replaces one of the reader's guesses."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any, Self, get_args

from solver.errors import InstanceError, SettingError
from solver.formats.code_pages import ENCODINGS
from solver.instance import Criterion
from solver.limits import check_limit
from solver.wording import quoted

# At most one column has each of these roles.
SINGLE_ROLES = ("identifier", "colour", "quantity", "class", "position")
ROLES = (*SINGLE_ROLES, "option", "carried", "ignored")
MAX_ENTRIES = 5_000
MAX_TEXT = 1_000


@dataclass(frozen=True)
class Choices:
    """Columns go by their headings and rows by their line numbers. Raises `SettingError`.

    `without` lists the single roles that no column has. A `batch_limit` of 0 is none. `rules`
    replace the file's, unless they are None; they are checked when they meet the cars.
    """

    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    leave_out: Sequence[int] = ()
    take_in: Sequence[int] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    without: Sequence[str] = ()
    yes_marks: Mapping[str, Sequence[str]] = field(default_factory=dict)
    ratios: Mapping[str, str] = field(default_factory=dict)
    priorities: Mapping[str, str] = field(default_factory=dict)
    batch_limit: int | None = None
    objectives: Sequence[Criterion] | None = None
    rules: Sequence[Mapping[str, Any]] | None = None

    def __post_init__(self) -> None:
        for each in fields(self):
            value = getattr(self, each.name)
            if value is not None or each.default is not None:
                try:
                    object.__setattr__(self, each.name, _CHECKS[each.name](value))
                except ValueError as error:
                    raise SettingError(each.name, str(error)) from None
        for role, count in Counter([*self.roles.values(), *set(self.without)]).items():
            if role in SINGLE_ROLES and count > 1:
                raise SettingError("roles", f"the role {role} is given more than once")
        for line in set(self.leave_out) & set(self.take_in):
            raise SettingError("take_in", f"line {line} is also to be left out")
        if self.objectives is not None and not 0 < len(self.objectives) == len({*self.objectives}):
            raise SettingError("objectives", "must list at least one, and each at most once")

    @classmethod
    def from_dict(cls, given: object) -> Self:
        if not isinstance(given, Mapping):
            raise SettingError("choices", f"must be an object, not {quoted(given)}")
        for key in given:
            if key not in _CHECKS:
                raise SettingError("choices", f"has no {quoted(key)}: use {', '.join(_CHECKS)}")
        return cls(**{key: value for key, value in given.items() if value is not None})

    @classmethod
    def from_columns(cls, columns: Mapping[str, str | None]) -> Self:
        """From the public form, which maps a role to a heading, or to None."""
        if not isinstance(columns, Mapping):
            raise SettingError("columns", 'must map roles to headings, as in {"colour": "Lack"}')
        roles: dict[str, str] = {}
        without = []
        for name, heading in columns.items():
            role = str(name).strip().lower().replace("color", "colour")
            if role not in SINGLE_ROLES:
                known = ", ".join(SINGLE_ROLES)
                raise SettingError("columns", f"a role is one of {known}, not {quoted(name)}")
            if heading is None or heading == "":
                without.append(role)
            elif not isinstance(heading, str):
                raise SettingError("columns", f"{role} takes a heading, not {quoted(heading)}")
            elif roles.setdefault(heading, role) != role:
                raise SettingError("columns", f"{quoted(heading)} cannot have two roles")
        return cls(roles=roles, without=without)

    def to_dict(self) -> dict[str, Any]:
        """Only what has been chosen, in JSON's types."""
        unset = vars(Choices())
        return {name: _as_json(value) for name, value in vars(self).items() if value != unset[name]}

    def over(self, other: "Choices") -> "Choices":
        """These choices, and those of `other` wherever these say nothing."""
        settled = {*self.roles.values(), *self.without} & set(SINGLE_ROLES)
        roles = {
            heading: role
            for heading, role in other.roles.items()
            if role not in settled and heading not in self.ratios
        }
        merged: dict[str, Any] = {
            "roles": {**roles, **self.roles},
            "without": [*(r for r in other.without if r not in settled), *self.without],
            "yes_marks": {**other.yes_marks, **self.yes_marks},
            "ratios": {**other.ratios, **self.ratios},
            "priorities": {**other.priorities, **self.priorities},
        }
        return replace(other, **self.to_dict() | merged)


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(each) for key, each in value.items()}
    return [_as_json(each) for each in value] if isinstance(value, tuple) else value


def _text(value: object) -> str:
    if not isinstance(value, str) or len(value) > MAX_TEXT:
        raise ValueError(f"takes text of at most {MAX_TEXT:,} characters, not {quoted(value)}")
    return value.encode(errors="replace").decode()


def _whole(least: int, value: object) -> int:
    if not isinstance(value, int) or isinstance(value, bool) or not least <= value <= 10**9:
        raise ValueError(f"takes whole numbers from {least}, not {quoted(value)}")
    return value


def _one_of(allowed: Collection[str], value: object) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"takes {', '.join(allowed)}, not {quoted(value)}")
    return value


def _list_of(check: Callable[[Any], Any], values: object) -> tuple[Any, ...]:
    if not isinstance(values, list | tuple) or len(values) > MAX_ENTRIES:
        raise ValueError(f"takes a list of at most {MAX_ENTRIES:,} entries, not {quoted(values)}")
    return tuple(map(check, values))


def _by_heading(check: Callable[[Any], Any], values: object) -> dict[str, Any]:
    if not isinstance(values, Mapping) or len(values) > MAX_ENTRIES:
        raise ValueError(f"takes a mapping by heading, not {quoted(values)}")
    return {_text(heading): check(value) for heading, value in values.items()}


def _rule_cell(value: object) -> object:
    if isinstance(value, int) and abs(value) >= 10**18:
        raise ValueError("has a number that is too large")
    return value if value is None or isinstance(value, int | float) else _text(value)


def _rules(values: object) -> tuple[Any, ...]:
    if isinstance(values, list | tuple):
        try:
            check_limit("rules", len(values))
        except InstanceError as error:
            raise ValueError(error.cause) from None
    return _list_of(partial(_by_heading, _rule_cell), values)


_CHECKS: dict[str, Callable[[Any], Any]] = {
    "sheet": _text,
    "encoding": partial(_one_of, ENCODINGS),
    "header_row": partial(_whole, 1),
    "leave_out": partial(_list_of, partial(_whole, 1)),
    "take_in": partial(_list_of, partial(_whole, 1)),
    "roles": partial(_by_heading, partial(_one_of, ROLES)),
    "without": partial(_list_of, partial(_one_of, SINGLE_ROLES)),
    "yes_marks": partial(_by_heading, partial(_list_of, _text)),
    "ratios": partial(_by_heading, _text),
    "priorities": partial(_by_heading, partial(_one_of, ("high", "low"))),
    "batch_limit": partial(_whole, 0),
    "objectives": partial(_list_of, partial(_one_of, get_args(Criterion))),
    "rules": _rules,
}
