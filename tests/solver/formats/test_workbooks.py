"""The other kinds of workbook read as .xlsx does."""

from pathlib import Path

import pytest

from tests.solver.formats.samples import cells_of, parse, workbook, zipped

SHEETS = {
    "Orders": cells_of(
        "Order,Colour,Sunroof (1/2),Due\n"
        "007,Grün,1,2026-03-01\n008,Rot,0,2026-03-02\n009,Rot,0,2026-03-03"
    ),
    "Rules": cells_of("Cars,At most,From\nDue = 2026-03-01,0,2"),
}


def tables(table, row, cell):
    return "".join(
        table.format(name, "".join(row.format("".join(map(cell.format, each))) for each in rows))
        for name, rows in SHEETS.items()
    )


def open_document(row_attributes=""):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = tables(
        '<table:table table:name="{}">{}</table:table>',
        f"<table:table-row {row_attributes}>{{}}</table:table-row>",
        '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>',
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {names}><office:body><office:spreadsheet>"
            f"{body}</office:spreadsheet></office:body></office:document-content>",
        }
    )


KINDS = {
    "xls": (Path(__file__).parent / "orders.xls").read_bytes(),
    "ods": open_document(),
    "HTML": tables("<h1>{}</h1><table>{}</table>", "<tr>{}</tr>", "<td>{}</td>"),
    "Excel 2003 XML": "<Workbook>"
    + tables(
        '<Worksheet ss:Name="{}"><Table>{}</Table></Worksheet>',
        "<Row>{}</Row>",
        "<Cell><Data>{}</Data></Cell>",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_cars_and_rules(kind):
    instance, expected = parse(KINDS[kind]), parse(workbook(**SHEETS))
    assert (instance.rows, instance.classes) == (expected.rows, expected.classes)
    assert (instance.matches, instance.warnings) == (expected.matches, ())


def test_a_filter_that_cannot_be_followed_is_named():
    assert "a filter hides" in parse(open_document('table:visibility="filter"')).warnings[0]
