"""Reading ids from a page's query string."""


def id_in(text: str) -> int | None:
    """The id that `text` spells, if any. Python refuses to read thousands of digits."""
    return int(text) if text.isdecimal() and len(text) < 100 else None
