"""Excel workbooks as tables of text, read within bounds."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import IO, Any

from solver.errors import InstanceError
from solver.formats.tables.merged_cells import merges_in
from solver.formats.tables.table import Row, Table, row_limit, row_of, too_many_rows
from solver.limits import limit

MAX_SHEETS = 50
# openpyxl streams rows and shared strings, but builds anything else whole, at 50 times its size.
MAX_WHOLE_TAGS = 60_000
MAX_WHOLE_BYTES = 8 * 2**20

# Marks a formula whose saved value is empty text, as opposed to one that has no value.
_EMPTY_RESULT = "\0"
_STREAMED = re.compile(rb"<(?:\w+:)?(row|si)[\s>/]")


class _CheckedArchive(zipfile.ZipFile):
    """An archive that looks at each part before openpyxl may parse it."""

    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self._inspected: set[str] = set()

    def open(self, name: Any, *args: Any, **kwargs: Any) -> IO[bytes]:
        path = getattr(name, "filename", name)
        if path not in self._inspected:
            self._inspected.add(path)
            with super().open(name) as part:
                _inspect(part)
        return super().open(name, *args, **kwargs)


def _inspect(part: IO[bytes]) -> None:
    rows = filled_rows = strings = tags = whole_tags = whole_bytes = 0
    while chunk := part.read(2**16):
        marks = _STREAMED.findall(chunk)
        rows += marks.count(b"row")
        strings += marks.count(b"si")
        tags += chunk.count(b"<")
        whole_tags = chunk.count(b"<") + (0 if marks else whole_tags)
        whole_bytes = len(chunk) + (0 if marks else whole_bytes)
        filled_rows += sum(b"</v>" in row or b"</t>" in row for row in chunk.split(b"<row")[1:])
        if rows > row_limit() or filled_rows > limit("cars") + 1_000:
            raise too_many_rows()
        is_dense = tags > MAX_WHOLE_TAGS + 1_500 * rows + 50 * strings
        is_whole = whole_tags > MAX_WHOLE_TAGS or whole_bytes > MAX_WHOLE_BYTES
        if is_dense or is_whole or strings > 4 * row_limit():
            raise InstanceError(
                "the workbook holds far more than a list of cars: copy the list into a new one"
            )


def workbook_tables(data: bytes) -> list[Table]:
    """Every visible sheet that is not empty. The caller has checked the archive's directory."""
    # It warns of every feature that it would lose on saving, and we never save.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        sheets = _sheets(data, values=False)
        if any(
            cell.startswith("=") for sheet in sheets for row in sheet.rows for cell in row.cells
        ):
            _fill_in_values(sheets, _sheets(data, values=True))
    except InstanceError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part makes it raise.
        if isinstance(error.__cause__, InstanceError):
            raise error.__cause__ from None
        cause = str(error).partition("\n")[0][:120] or type(error).__name__
        raise InstanceError(f"this is not an Excel workbook, or it is damaged ({cause})") from None
    tables = [replace(sheet, rows=[row for row in sheet.rows if row.cells]) for sheet in sheets]
    return [table for table in tables if table.rows]


def _fill_in_values(formulas: list[Table], values: list[Table]) -> None:
    """Formulas give way to their saved values. One that was never calculated stays, to be seen."""
    for sheet, calculated in zip(formulas, values, strict=True):
        rows, saved = sheet.rows, {row.line: row for row in calculated.rows}
        for index, row in enumerate(rows):
            results = saved.get(row.line, row)
            cells = [results[c] or cell for c, cell in enumerate(row.cells)]
            rows[index] = row_of(row.line, [cell.replace(_EMPTY_RESULT, "") for cell in cells])


def _sheets(data: bytes, values: bool) -> list[Table]:
    from openpyxl.reader.excel import ExcelReader  # Slow to import, and most files are text.

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    with _CheckedArchive(data) as reader.archive:
        reader.read_manifest()
        reader.read_workbook()
        if len(reader.parser.sheets) > MAX_SHEETS:
            raise InstanceError(f"the workbook is past the limit of {MAX_SHEETS} sheets")
        reader.read()
        quota = _CellQuota()
        sheets = []
        for sheet in reader.wb.worksheets:
            if sheet.sheet_state == "visible":
                rows = list(_rows(sheet, quota))
                with reader.archive.open(sheet._worksheet_path) as part:
                    sheets.append(Table(sheet.title, rows, merges_in(part)))
        return sheets


class _CellQuota:
    """One far-off cell pads its row or its sheet with blanks, and one long text can fill many."""

    def __init__(self) -> None:
        self._cells = 50 * row_limit()
        self._characters = limit("upload_bytes")

    def use(self, cells: int, characters: int) -> None:
        self._cells -= cells + 4
        self._characters -= characters
        if self._cells < 0 or self._characters < 0:
            raise InstanceError(f"there are too many cells for the limit of {limit('cars'):,} cars")


def _rows(sheet: Any, quota: _CellQuota) -> Iterator[Row]:
    sheet.reset_dimensions()  # The declared size may be anything.
    for line, cells in enumerate(sheet.iter_rows(), 1):
        if not cells:
            quota.use(0, 0)
            continue
        texts = [_text(cell) for cell in cells]
        quota.use(len(texts), sum(map(len, texts)))
        if any(texts):
            yield row_of(line, texts)


def _text(cell: Any) -> str:
    """What the user sees in the cell, with dates in a form that cannot pass for a ratio."""
    value = cell.value
    if value is None:
        return _EMPTY_RESULT if cell.data_type == "str" else ""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        if not float(value).is_integer():
            return repr(value)
        if abs(value) >= 10**15:  # Excel keeps 15 digits, so this one has been rounded.
            return f"{value:.14E}"
        has_zeros = cell.has_style and re.fullmatch("0{2,30}", cell.number_format or "")
        return str(int(value)).zfill(len(cell.number_format) if has_zeros else 0)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return str(value) if isinstance(value, datetime.timedelta) else "=(array formula)"
