"""Workbooks (.xlsx, .xls, .xlsb and .ods) as tables of text, read within bounds."""

import io
import json
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from typing import Any

from solver.errors import InstanceError
from solver.formats import archive
from solver.formats.tables import calamine_process
from solver.formats.tables.table import (
    MAX_COLUMNS,
    Merge,
    Table,
    row_limit,
    row_of,
    too_many_cells,
    too_many_rows,
)
from solver.formats.tables.xlsx import Xlsx
from solver.limits import limit

MAX_SHEETS = 50
MAX_SECONDS = 120
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

# calamine does not report these, so in .xls and .ods files we only see that they exist.
_UNSEEN = {
    "rows that a filter hides, and they count as cars": (
        rb'\x9b\0\0\0\x9d\0\x02\0|table:visibility="filter"'
    ),
    "cells with errors such as #N/A, and they may count as blank": (
        rb"(?s)\x05\x02\x08\0.{6}[\0\x07\x0f\x17\x1d\x24\x2a]\x01|"
        rb'\x06\0.\0.{6}\x02\0[\0\x07\x0f\x17\x1d\x24\x2a]\0\0\0\xff\xff|value-type="error"'
    ),
}


def workbook_tables(data: bytes) -> list[Table]:
    """Every sheet that is not empty, hidden ones included."""
    is_xls = data.startswith(XLS_SIGNATURE)
    names = [] if is_xls else [entry.filename for entry in archive.entries(data)]
    try:
        xlsx = Xlsx(data) if "xl/workbook.xml" in names else None
        tables = [_table(sheet) for sheet in _sheets(data)]
        if xlsx:
            tables = [xlsx.completed(table) for table in tables]
        elif is_xls or "content.xml" in names:
            content = data if is_xls else zipfile.ZipFile(io.BytesIO(data)).read("content.xml")
            warnings = tuple(
                f"The workbook has {what}. Save it as .xlsx, where carseq can tell which they are."
                for what, pattern in _UNSEEN.items()
                if re.search(pattern, content)
            )
            tables = [replace(table, warnings=warnings) for table in tables]
    except InstanceError:
        raise
    except (*archive.DAMAGE, LookupError, SyntaxError, StopIteration) as error:
        raise _damaged(str(error) or type(error).__name__) from None
    return [table for table in tables if table.rows]


def _damaged(cause: str) -> InstanceError:
    cause = cause.partition("\n")[0][:120]
    return InstanceError(f"this is not a workbook, or it is damaged ({cause})")


def _sheets(data: bytes) -> list[dict[str, Any]]:
    bounds = (MAX_SHEETS, 50 * row_limit(), limit("upload_bytes"))
    command = [sys.executable, "-P", calamine_process.__file__, *map(str, bounds)]
    try:
        process = subprocess.run(command, input=data, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise InstanceError(f"the workbook could not be read within {MAX_SECONDS} s") from None
    except OSError as error:
        raise InstanceError(f"the workbook reader could not be started ({error})") from None
    if process.returncode:
        is_too_large = b"memory" in process.stderr.lower()
        raise too_many_cells() if is_too_large else _damaged("its reader stopped")
    answer = json.loads(process.stdout)
    if answer.get("too_many") == "sheets":
        raise InstanceError(f"the workbook is past the limit of {MAX_SHEETS} sheets")
    if "too_many" in answer or "Cell limit" in answer.get("cause", ""):
        raise too_many_cells()
    if answer.get("error") == "PasswordError" or "EncryptedPackage".encode("utf-16-le") in data:
        raise InstanceError("the workbook is protected by a password: save a copy without it")
    if "error" in answer:
        raise _damaged(answer["cause"] or answer["error"])
    return answer["sheets"]


def _table(sheet: dict[str, Any]) -> Table:
    if len(sheet["rows"]) > row_limit():
        raise too_many_rows()
    merges = tuple(
        Merge(range(top + 1, bottom + 2), range(left, min(right + 1, MAX_COLUMNS)))
        for (top, left), (bottom, right) in sheet["merges"]
        if left <= min(right, MAX_COLUMNS - 1)
    )
    if sum(len(merge.lines) * len(merge.columns) for merge in merges) > 20 * row_limit():
        raise InstanceError("too many cells are merged: unmerge them")
    rows = (row_of(line, cells) for line, cells in sheet["rows"])
    return Table(
        sheet["name"],
        [row for row in rows if row.cells],
        merges,
        is_hidden=sheet["hidden"],
        formats=dict.fromkeys(sheet["text"], "@"),
    )
