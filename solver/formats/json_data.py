"""JSON, parsed within bounds and with the line of any fault."""

import json
from typing import Any

from solver.errors import InstanceError
from solver.formats.text import quoted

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
