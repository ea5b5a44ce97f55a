"""Tables in HTML and in Excel 2003's XML, which many systems export under the name .xls."""

import re
from html.parser import HTMLParser

from solver.errors import InstanceError
from solver.formats.tables.table import MAX_COLUMNS, Merge, Table, row_limit, row_of, too_many_rows

MAX_TAGS = 2_000_000


def is_markup(head: str) -> bool:
    return head.lstrip().startswith("<") and bool(re.search(r"<(table|workbook)\b", head, re.I))


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[tuple[str, list[list[str]], list[Merge]]] = []
        self._sheet_name = ""
        self._is_in_cell = False
        self._next_column = 0
        self._covered_until: dict[int, int] = {}  # The last line that a cell above spans.

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        numbers = {
            name: int(text) for name, text in given.items() if re.fullmatch(r"\d{1,6}", text)
        }
        if tag == "worksheet":
            self._sheet_name = given.get("name", "")
        elif tag == "table":
            self.tables.append((self._sheet_name or f"Table {len(self.tables) + 1}", [], []))
            self._covered_until, self._is_in_cell = {}, False
        elif tag in ("tr", "row") and self.tables:
            self.tables[-1][1].append([])
            self._next_column, self._is_in_cell = 0, False
            if len(self.tables[-1][1]) > row_limit():
                raise too_many_rows()
        elif tag in ("td", "th", "cell") and self.tables and self.tables[-1][1]:
            self._start_cell(numbers)
        elif tag == "br":
            self.handle_data(" ")
        elif tag in ("comment", "script", "style"):
            self._is_in_cell = False

    def _start_cell(self, numbers: dict[str, int]) -> None:
        _, rows, merges = self.tables[-1]
        line, column = len(rows), max(self._next_column, numbers.get("index", 1) - 1)
        while self._covered_until.get(column, 0) >= line:
            column += 1
        width = max(numbers.get("colspan", 1 + numbers.get("mergeacross", 0)), 1)
        height = numbers.get("rowspan", 1 + numbers.get("mergedown", 0))
        if column + width > MAX_COLUMNS:
            raise InstanceError(f"the row is past the limit of {MAX_COLUMNS} columns", line=line)
        if width > 1 or height > 1:
            merges.append(Merge(range(line, line + height), range(column, column + width)))
            self._covered_until |= dict.fromkeys(merges[-1].columns, line + height - 1)
        rows[-1] += [""] * (column + 1 - len(rows[-1]))
        self._next_column, self._is_in_cell = column + width, True

    def handle_endtag(self, tag: str) -> None:
        self._is_in_cell &= tag not in ("td", "th", "cell", "tr", "row", "table")

    def handle_data(self, data: str) -> None:
        if self._is_in_cell and len(self.tables[-1][1][-1][-1]) < 10_000:
            self.tables[-1][1][-1][-1] += data


def markup_tables(text: str) -> list[Table]:
    if text.count("<") > MAX_TAGS:
        raise InstanceError(f"the file is past the limit of {MAX_TAGS:,} tags: save it as .xlsx")
    parser = _Parser()
    try:
        parser.feed(text)
    except AssertionError as error:  # How the parser reports a broken declaration.
        raise InstanceError(f"the HTML or XML is damaged ({str(error)[:80]})") from None
    tables = []
    for name, cells, merges in parser.tables:
        rows = [row_of(n, [" ".join(c.split()) for c in row]) for n, row in enumerate(cells, 1)]
        if rows := [row for row in rows if row.cells]:
            tables.append(Table(name, rows, tuple(merges)))
    return tables
