"""Writing cells so that a spreadsheet shows users' text as text and never runs it."""

import csv
import io
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")


def escaped(cell: object) -> object:
    """Text that a spreadsheet would take for a formula gets an apostrophe. Numbers stay numbers."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def unescaped(cell: str) -> str:
    if wrapped := re.fullmatch('="([^"]*)"', cell):  # How other programs keep leading zeros.
        return wrapped[1]
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_bytes(rows: Iterable[Iterable[object]], separator: str = ",") -> bytes:
    """UTF-8, marked as such where Excel would otherwise garble it."""
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(map(escaped, row) for row in rows)
    text = buffer.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
