"""Numbers, lists and users' values as they stand in messages."""

from collections.abc import Sequence


def quoted(value: object) -> str:
    """A user's value for a message, cut to a readable length."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:39] + "…")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
