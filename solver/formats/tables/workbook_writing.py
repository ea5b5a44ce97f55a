"""Writing Excel workbooks in which text stays text, and numbers and dates are such."""

import io
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from solver.formats.tables.typed_cells import TEXT, typed_column

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Sheet:
    """The first row is the header. `marks` are the (row, column) of cells to highlight.

    `formats` are number formats by column: under "@", Excel leaves what is typed alone. A sheet
    that `is_list` has a filter, and prints its header on every page.
    """

    title: str
    rows: Sequence[Sequence[object]]
    marks: Collection[tuple[int, int]] = ()
    formats: Mapping[int, str] = field(default_factory=dict)
    is_list: bool = False


def workbook_bytes(sheets: Sequence[Sheet]) -> bytes:
    # Slow to import, and most commands write no workbook.
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for sheet in sheets:
        page = book.create_sheet(sheet.title)
        columns = list(zip_longest(*sheet.rows, fillvalue=""))
        _lay_out(page, sheet, columns)
        _fill(page, sheet, columns)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _lay_out(page: Any, sheet: Sheet, columns: list[tuple[object, ...]]) -> None:
    from openpyxl.utils import get_column_letter

    page.freeze_panes = "A2"
    for c, cells in enumerate(columns):
        dimension = page.column_dimensions[get_column_letter(c + 1)]
        dimension.width = min(max(len(str(cell)) for cell in cells), 60) + 4
        if sheet.formats.get(c) == TEXT:
            dimension.number_format = TEXT
    if sheet.is_list:
        page.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(sheet.rows)}"
        page.print_title_rows = "1:1"
        page.sheet_properties.pageSetUpPr.fitToPage = True
        page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0


def _fill(page: Any, sheet: Sheet, columns: list[tuple[object, ...]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill

    heading, alarm = Font(bold=True), Font(bold=True, color="9C0006")
    alarm_fill = PatternFill("solid", fgColor="FFC7CE")

    def cell_of(row: int, column: int, value: object, number_format: str) -> Any:
        is_marked = (row, column) in sheet.marks
        if row and not (is_marked or number_format or (value and isinstance(value, str))):
            return None if value == "" else value
        cell = WriteOnlyCell(page, _NOT_XML.sub("\ufffd", value) if type(value) is str else value)
        if isinstance(value, str):
            cell.data_type = "s"  # Or `=1+1` would be stored as a formula.
            if value.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True
        if number_format:
            cell.number_format = _NOT_XML.sub("", number_format)
        if is_marked:
            cell.font, cell.fill = alarm, alarm_fill
        elif not row:
            cell.font = heading
        return cell

    typed = [
        [(cells[0], ""), *typed_column(cells[1:], sheet.formats.get(c, ""))]
        for c, cells in enumerate(columns)
    ]
    for row, cells in enumerate(zip(*typed, strict=True)):
        page.append([cell_of(row, column, *cell) for column, cell in enumerate(cells)])
