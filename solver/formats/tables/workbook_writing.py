"""Writing Excel workbooks in which text stays text."""

import io
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PLAIN_NUMBER = re.compile("0|[1-9][0-9]{0,5}")


@dataclass(frozen=True)
class Sheet:
    """The first row is the header. `marks` are the (row, column) of cells to highlight.

    `text_columns` are formatted as text, so that Excel leaves what is typed there alone.
    """

    title: str
    rows: Sequence[Sequence[object]]
    marks: Collection[tuple[int, int]] = ()
    text_columns: tuple[int, ...] = ()


def workbook_bytes(sheets: Sequence[Sheet]) -> bytes:
    # Slow to import, and most commands write no workbook.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    heading, alarm = Font(bold=True), Font(bold=True, color="9C0006")
    alarm_fill = PatternFill("solid", fgColor="FFC7CE")

    def cell_at(page: Any, sheet: Sheet, row: int, column: int) -> Any:
        value, is_text = sheet.rows[row][column], column in sheet.text_columns
        is_marked = (row, column) in sheet.marks
        if isinstance(value, str):
            value = _NOT_XML.sub("\ufffd", value)
            if row and not is_text and _PLAIN_NUMBER.fullmatch(value):
                value = int(value)
        if row and not (is_marked or is_text or (value and isinstance(value, str))):
            return None if value == "" else value
        cell = WriteOnlyCell(page, value)
        if isinstance(value, str):
            cell.data_type = "s"  # Or `=1+1` would be stored as a formula.
            if value[:1] in "=+-@":
                cell.quotePrefix = True
        if is_text:
            cell.number_format = "@"
        if is_marked:
            cell.font, cell.fill = alarm, alarm_fill
        elif not row:
            cell.font = heading
        return cell

    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        page.freeze_panes = "A2"
        for column in range(max(map(len, sheet.rows))):
            longest = max(len(str(r[column])) for r in sheet.rows if column < len(r))
            dimension = page.column_dimensions[get_column_letter(column + 1)]
            dimension.width = min(longest, 60) + 3
            if column in sheet.text_columns:
                dimension.number_format = "@"
        for row, values in enumerate(sheet.rows):
            page.append([cell_at(page, sheet, row, column) for column in range(len(values))])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
