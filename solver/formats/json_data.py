"""JSON, parsed within bounds and with the line of any fault."""

import json
from typing import Any

from solver.errors import InstanceError
from solver.wording import quoted

MAX_VALUES = 1_000_000


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InstanceError(f"the key {quoted(key)} is given twice")
        members[key] = value
    return members


def json_value(text: str) -> Any:
    if sum(map(text.count, ",[{")) > MAX_VALUES:
        raise InstanceError(f"the JSON is past the limit of {MAX_VALUES:,} values")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InstanceError(f"this is not valid JSON: {error.msg}", line=error.lineno) from None
    except InstanceError:
        raise
    except (RecursionError, ValueError):
        raise InstanceError("the JSON is nested too deeply or has too long a number") from None


def json_object(text: str) -> dict[str, Any]:
    value = json_value(text)
    if not isinstance(value, dict):
        raise InstanceError("expected a JSON object")
    return value


def json_fields(value: Any, what: str, *keys: str) -> list[Any]:
    if not isinstance(value, dict):
        raise InstanceError(f"{what} must be an object with {' and '.join(keys)}")
    for key in keys:
        if key not in value:
            raise InstanceError(f"{what} has no {quoted(key)}")
    for key in value:
        if key not in keys:
            raise InstanceError(f"{what} has {quoted(key)}, which carseq cannot honour: remove it")
    return [value[key] for key in keys]


def json_list(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InstanceError(f"{what} must be a list, not {quoted(value)}")
    return value


def json_count(value: Any, what: str) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, int) or not 0 <= value < 10**18:
        raise InstanceError(f"{what} must be a whole number of 0 or more, not {quoted(value)}")
    return int(value)
