"""A script that reads a workbook on standard input and writes its cells, as text, in JSON.

calamine allocates each sheet's whole rectangle, so a tiny file with one far-off cell can make it
abort the process. It therefore has a process of its own, with bounded memory. To start quickly,
this file imports nothing from carseq.
"""

import contextlib
import datetime
import io
import json
import sys
from typing import Any

MAX_MEMORY = 3 * 2**29


class TooLarge(Exception):
    """Names what there is too much of."""


def cell_text(value: object) -> str:
    """What the user sees in the cell, with dates in a form that cannot pass for a ratio."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float) and value.is_integer():
        # Excel keeps 15 digits, so a longer number has been rounded.
        return str(int(value)) if abs(value) < 10**15 else f"{value:.14E}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _sheet(sheet: Any) -> dict[str, Any]:
    top, left = sheet.start or (0, 0)
    values = sheet.to_python()
    rows = [
        (line, [""] * left + [cell if type(cell) is str else cell_text(cell) for cell in row])
        for line, row in enumerate(values, top + 1)
        if row.count("") < len(row)
    ]
    digits_as_text = [
        left + c
        for c, cells in enumerate(zip(*values[:1_000], strict=True))
        if all(type(cell) is str for cell in cells) and any(map(str.isdecimal, cells))
    ]
    return {"rows": rows, "merges": sheet.merged_cell_ranges or [], "text": digits_as_text}


def _sheets(data: bytes, sheets: int, cells: int, characters: int) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(book.sheet_names) > sheets:
        raise TooLarge("sheets")
    found: list[dict[str, Any]] = []
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        cells -= sheet.height * ((sheet.end or (0, 0))[1] + 1)
        if cells < 0:
            raise TooLarge("cells")
        is_hidden = about.visible != SheetVisibleEnum.Visible
        found.append(_sheet(sheet) | {"name": about.name, "hidden": is_hidden})
        characters -= sum(sum(map(len, row)) for _, row in found[-1]["rows"])
        if characters < 0:
            raise TooLarge("cells")
    return found


def main() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    answer: dict[str, object]
    try:
        answer = {"sheets": _sheets(sys.stdin.buffer.read(), *map(int, sys.argv[1:]))}
    except TooLarge as error:
        answer = {"too_many": str(error)}
    except MemoryError:
        answer = {"too_many": "cells"}
    except BaseException as error:  # A panic in Rust is no Exception.
        answer = {"error": type(error).__name__, "cause": str(error)}
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    main()
