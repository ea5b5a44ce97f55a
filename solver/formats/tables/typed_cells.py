"""Cells of text as the numbers and dates that they stand for, if they read back unchanged."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress

from solver.formats.tables.calamine_process import cell_text
from solver.formats.tables.xlsx import shown_as_code

TEXT = "@"

Typed = tuple[object, str]  # A value, and its number format or "".

_NUMBER = re.compile(r"0|-?(?:[1-9][0-9]{0,14}|(?:0|[1-9][0-9]{0,12})\.([0-9]{1,15}))")
_MOMENT = re.compile(r"(19|[2-9][0-9])[0-9]{2}-[0-9-]{5}( [0-9:]{8})?|[0-9]{2}:[0-9:]{5}")
_NOT_A_DATE_PART = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


def typed_column(cells: Sequence[object], number_format: str = "") -> list[Typed]:
    """`number_format` is the column's own. Beside a code such as 007, digits are codes too."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    if number_format == TEXT or any(re.fullmatch("0[0-9]+", text) for text in texts):
        return [(cell, TEXT) for cell in cells]
    typed = {text: _typed(text, number_format) for text in texts}
    return [typed[cell] if isinstance(cell, str) else (cell, "") for cell in cells]


def _typed(text: str, number_format: str) -> Typed:
    is_for_dates = re.search("[dhmsy]", _NOT_A_DATE_PART.sub("", number_format), re.IGNORECASE)
    if number := _NUMBER.fullmatch(text):
        value = float(text) if number[1] else int(text)
        # Excel's General format would round a long number, and drop trailing zeros.
        exact = f"0.{'0' * len(number[1])}" if number[1] else "0"
        usual = exact if len(text) > 11 or cell_text(value) != text else ""
        for each in (number_format,) * bool(number_format and not is_for_dates) + (usual,):
            if (shown_as_code(cell_text(value), each) or cell_text(value)) == text:
                return value, each
    elif _MOMENT.fullmatch(text):
        kinds = {8: datetime.time, 10: datetime.date, 19: datetime.datetime}
        with suppress(ValueError):
            moment = kinds[len(text)].fromisoformat(text)  # type: ignore[attr-defined]
            return moment, number_format if is_for_dates else ""
    elif text in ("TRUE", "FALSE"):
        return text == "TRUE", ""
    return text, ""
