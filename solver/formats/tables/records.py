"""Data frames and lists of dictionaries as tables. The header is line 0, so line n is row n."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from solver.errors import InstanceError, SettingError
from solver.formats.tables.calamine_process import cell_text
from solver.formats.tables.table import MAX_COLUMNS, Table, row_limit, row_of, too_many_rows
from solver.wording import quoted


def records_table(records: object, argument: str) -> Table:
    """`argument` names the caller's parameter, should `records` be something else."""
    if isinstance(records, list | tuple):
        columns = _dictionary_columns(records, argument)
    else:
        columns = _frame_columns(records, argument)
    rows = [row_of(0, [_text(heading) for heading in columns])]
    for line, values in enumerate(zip(*columns.values(), strict=True), 1):
        rows.append(row_of(line, [_text(value) for value in values]))
    integers = frozenset(
        c
        for c, values in enumerate(columns.values())
        if all(isinstance(v, Integral) and not isinstance(v, bool) for v in values if v is not None)
    )
    formats = {
        c: "@"
        for c, values in enumerate(columns.values())
        if any(isinstance(value, str) and value.isdecimal() for value in values)
    }
    filled = [row for row in rows if row.cells]
    return Table("", filled, formats=formats, integers=integers, is_records=True)


def _check_size(rows: int, columns: int) -> None:
    if rows > row_limit():
        raise too_many_rows()
    if columns > MAX_COLUMNS:
        raise InstanceError(f"the table is past the limit of {MAX_COLUMNS} columns")


def _dictionary_columns(rows: Sequence[Any], argument: str) -> dict[Any, list[Any]]:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise SettingError(argument, f"row {number} must be a dictionary, not {quoted(row)}")
    headings = dict.fromkeys(heading for row in rows for heading in row)
    _check_size(len(rows), len(headings))
    return {heading: [row.get(heading) for row in rows] for heading in headings}


def _frame_columns(native: Any, argument: str) -> dict[Any, list[Any]]:
    import narwhals  # Slow to import, and most input is a file.

    try:
        frame = narwhals.from_native(native)
    except TypeError:
        kind = type(native).__name__
        raise SettingError(
            argument, f"must be a path, a data frame or a list of dictionaries, not {kind}"
        ) from None
    except ValueError as error:
        raise InstanceError(" ".join(str(error).split())[:200]) from None
    index = narwhals.maybe_get_index(frame)
    if index is not None and any(name and name not in frame.columns for name in index.names):
        frame = narwhals.from_native(native.reset_index())
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.head(row_limit() + 1).collect()
    _check_size(*frame.shape)
    return {
        column.name: [
            None if is_null else value
            for value, is_null in zip(column.to_list(), column.is_null().to_list(), strict=True)
        ]
        for column in frame.iter_columns()
    }


def _text(value: object) -> str:
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):  # A cell of codes.
        return ", ".join(sorted(map(_text, value)))
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    is_missing = value is None or type(value).__name__ in ("NAType", "NaTType")
    if is_missing or (isinstance(value, float) and np.isnan(value)):
        return ""
    return cell_text(value).encode(errors="replace").decode()
