"""What an .xlsx file says beyond its values, which are all that calamine gives.

That is what is hidden or struck through, error cells, number formats, and formulas that were
never calculated.
"""

import html
import io
import posixpath
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from solver.errors import InstanceError
from solver.formats.tables.table import MAX_COLUMNS, Table, row_limit, row_of, too_many_rows
from solver.limits import limit

# Bounds on what is not rows or shared strings, since such a part is parsed whole.
MAX_WHOLE_TAGS = 60_000
MAX_WHOLE_BYTES = 8 * 2**20

Place = tuple[int, int]  # A line from 1 and a column from 0.

_STREAMED = re.compile(rb"<(?:\w+:)?(row|si)[\s>/]")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{0,3})([0-9]{1,7})["']""")
_FORMULA = re.compile(
    rb"<c(\s[^<>]*|)>\s*<f\b[^<>]*(?:/>|>([^<]*)</f>)\s*(?:<v\b[^<>/]*>([^<]*)</v>)?"
)
_ERROR = re.compile(rb"""\st=["']e["'][^<>]{0,200}>""")
_HIDDEN_ROW = re.compile(rb"""<row(?=[^<>]*\shidden=["'][1t])([^<>]*)>""")
_HIDDEN_COLUMNS = re.compile(rb"""<col(?=[^<>]*\shidden=["'][1t])[^<>]*>""")
_EMPTY_CELL = re.compile(rb"""<c\s[^<>]*?\bs=["'](\d+)["'][^<>]*(?:/>|></c>)""")
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|([0\-/ ])')
_BUILT_IN_FORMATS = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"}
_BUILT_IN_FORMATS |= {14: "mm-dd-yy", 15: "d-mmm-yy", 20: "h:mm", 22: "m/d/yy h:mm"}


class Xlsx:
    """Checks each part's size before anything parses it."""

    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        book = self._parsed("xl/workbook.xml")
        links = self._parsed("xl/_rels/workbook.xml.rels")
        paths = {
            link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/")
            for link in links
        }
        self._sheet_paths = {
            sheet.get("name"): paths[next(v for k, v in sheet.items() if k.endswith("}id"))]
            for sheet in book.iterfind(".//{*}sheet")
        }
        names = set(self._archive.namelist())
        for path in names & {*self._sheet_paths.values(), "xl/sharedStrings.xml"}:
            self._check(path)
        calculation = book.find("{*}calcPr")
        self._asks_to_recalculate = calculation is not None and (
            calculation.get("fullCalcOnLoad") in ("1", "true")
        )
        styles = self._parsed("xl/styles.xml") if "xl/styles.xml" in names else Element("none")
        self._formats = _number_formats(styles)
        self._struck_styles = _styles_with(styles, "font", "{*}strike")
        self._shaded_styles = _styles_with(styles, "fill", "{*}patternFill[@patternType='solid']")

    def completed(self, table: Table) -> Table:
        """A sheet as its user sees it. A formula with no result shows as its text."""
        xml = self._archive.read(self._sheet_paths[table.name])
        if prefix := re.search(rb"<(\w+:)worksheet", xml[:2_000]):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        rows = {row.line: row for row in table.rows}
        formulas = self._uncalculated(xml)
        changes: dict[int, dict[int, str]] = defaultdict(dict)
        counts: dict[int, Counter[str]] = defaultdict(Counter)
        for (line, column), number_format in self._formatted(xml):
            counts[column][number_format] += 1
            if line in rows and (text := shown_as_code(rows[line][column], number_format)):
                changes[line][column] = text
        for (line, column), text in (*_errors(xml), *formulas.items()):
            changes[line][column] = text
        if sum(max(changed) for changed in changes.values()) > 50 * row_limit():
            raise too_many_rows()
        for line, changed in changes.items():
            cells = list(rows[line].cells) if line in rows else []
            cells += [""] * (max(changed) + 1 - len(cells))
            rows[line] = row_of(line, [changed.get(c, cell) for c, cell in enumerate(cells)])
        formats = {column: found.most_common(1)[0][0] for column, found in counts.items()}
        hidden = _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else []
        return replace(
            table,
            rows=[rows[line] for line in sorted(rows)],
            hidden_lines=frozenset(_place(attributes)[0] for attributes in hidden),
            hidden_columns=frozenset(_hidden_columns(xml)),
            struck_lines=frozenset(line for (line, _), _ in _styled(xml, self._struck_styles)),
            shaded_columns=frozenset(
                _place(cell[0])[1]
                for cell in _EMPTY_CELL.finditer(xml, 0, 2**20)
                if cell[1] in self._shaded_styles
            ),
            has_filter=b"<autoFilter" in xml or b"<tablePart " in xml,
            uncalculated=frozenset(formulas),
            formats={**table.formats, **formats},
        )

    def _check(self, path: str) -> None:
        with self._archive.open(path) as part:
            _check_size(part)

    def _parsed(self, path: str) -> Element:
        self._check(path)
        if self._archive.getinfo(path).file_size > MAX_WHOLE_BYTES:
            raise _too_much()
        return fromstring(self._archive.read(path))

    def _formatted(self, xml: bytes) -> Iterator[tuple[Place, str]]:
        """The cells that hold a number or a date in a format of its own."""
        for place, cell in _styled(xml, self._formats):
            if not re.search(rb"""\st=["'][sibe]""", cell[0]):
                yield place, self._formats[cell[1]]

    def _uncalculated(self, xml: bytes) -> dict[Place, str]:
        """A script saves its formulas with no result, or with 0 and a request to recalculate."""
        formulas = _FORMULA.findall(xml) if re.search(rb"<f[\s>/]", xml) else []
        are_placeholders = self._asks_to_recalculate and (
            {value for _, _, value in formulas} - {b""} == {b"0"}
        )
        return {
            _place(attributes): "=" + html.unescape(text[:100].decode(errors="replace"))
            for attributes, text, value in formulas
            if are_placeholders or not (value or b"str" in attributes.lower())
        }


def _number_formats(styles: Element) -> dict[bytes, str]:
    """The format of each cell style that has one."""
    codes = _BUILT_IN_FORMATS | {
        int(each.get("numFmtId", 0)): each.get("formatCode", "")[:255]
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(int(s.get("numFmtId", 0))) for s in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        b"%d" % style: code
        for style, code in enumerate(used)
        if code and code.lower() not in ("general", "@")
    }


def _styles_with(styles: Element, part: str, feature: str) -> set[bytes]:
    """The cell styles whose font, or whose fill, has a feature."""
    having = {
        str(number)
        for number, each in enumerate(styles.iterfind(f"{{*}}{part}s/{{*}}{part}"))
        if any(found.get("val", "1") in ("1", "true") for found in each.iterfind(feature))
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % style for style, each in used if each.get(f"{part}Id") in having}


def _styled(xml: bytes, styles: Collection[bytes]) -> Iterator[tuple[Place, re.Match[bytes]]]:
    """The cells that are not empty and have one of these styles, which is the match's group 1."""
    if styles:
        wanted = b"|".join(styles) if len(styles) < 50 else rb"\d+"
        for cell in re.finditer(rb"""<c(?=[^<>]*\ss=["'](%s)["'])[^<>/]*>""" % wanted, xml):
            if cell[1] in styles:
                yield _place(cell[0]), cell


def _hidden_columns(xml: bytes) -> Iterator[int]:
    for tag in _HIDDEN_COLUMNS.findall(xml, 0, 100_000):
        ends = dict(re.findall(rb"""\s(min|max)=["'](\d{1,5})""", tag))
        yield from range(int(ends[b"min"]) - 1, min(int(ends[b"max"]), MAX_COLUMNS))


def _errors(xml: bytes) -> Iterator[tuple[Place, str]]:
    for error in _ERROR.finditer(xml):
        start = xml.rfind(b"<", max(error.start() - 200, 0), error.start())
        value = re.search(rb"<v>(#[A-Z/0!?_]+)<|</c>", xml[error.end() : error.end() + 9_000])
        if xml.startswith(b"<c", start):
            yield _place(xml[start : error.end()]), ((value and value[1]) or b"#N/A").decode()


def _place(attributes: bytes) -> Place:
    reference = _REFERENCE.search(attributes)
    if reference is None:
        raise InstanceError("the workbook does not number its cells: open it and save it again")
    column = 0
    for letter in reference[1]:
        column = 26 * column + letter - ord("A") + 1
    return int(reference[2]), min(column - 1, MAX_COLUMNS)


def shown_as_code(number: str, number_format: str) -> str:
    """A number as its format shows it, where that makes it a code such as 007 or ORD-00400.

    Trailing zeros after a decimal point are kept too. Any other format gives nothing.
    """
    if number_format in ("0.0", "0.00") and re.fullmatch(r"-?[0-9]{1,12}(\.[0-9]+)?", number):
        padded = f"{float(number):.{len(number_format) - 2}f}"
        return padded if float(padded) == float(number) else ""
    if not number.isdecimal() or _FORMAT_PART.sub("", number_format):
        return ""
    parts = _FORMAT_PART.findall(number_format)
    places = [index for index, part in enumerate(parts) if part[2] == "0"]
    texts = ["".join(part) for part in parts]
    if not places or (len(places) == 1 and not any(map(str.isalpha, "".join(texts[: places[0]])))):
        return ""
    digits = number.zfill(len(places))
    spare = len(digits) - len(places) + 1
    for place, digit in zip(places, [digits[:spare], *digits[spare:]], strict=True):
        texts[place] = digit
    return "".join(texts)


def _too_much() -> InstanceError:
    return InstanceError(
        "the workbook holds far more than a list of cars: copy the list into a new one"
    )


def _check_size(part: IO[bytes]) -> None:
    rows = filled_rows = strings = tags = whole_tags = whole_bytes = 0
    while chunk := part.read(2**16):
        if b"<!DOCTYPE" in chunk or (not tags and b"\0" in chunk):
            raise InstanceError("the workbook is damaged: a part is not plain XML")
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
            raise _too_much()
