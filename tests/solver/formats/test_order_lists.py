import datetime

import pytest

from solver.formats import MissingRatios
from solver.instance import Day
from tests.solver.formats.samples import (
    CLASSES,
    MODELS,
    ORDERS,
    RATIOS,
    cells_of,
    essentials,
    parse,
    reading,
    refusal,
    unzipped,
    workbook,
    zipped,
)

RATIO_ROW = "Ratio,,1/2,2/5\n"
BARE = ORDERS.replace(RATIO_ROW, "")
IDENTIFIERS = ("007", "008", "010", "011", "012", "020")
PAINTED = """Batch limit,2
Objectives,"colour, high, low"
Order,Paint colour,Sunroof,Radio
Ratio,,1/2,2/5
Priority,,high,low
1,Red,1,0
2,red ,1,0
3,Blue,1,0
"""


def marked(yes, no):
    return (
        ORDERS.replace(",1,", f",{yes},")
        .replace(",0,", f",{no},")
        .replace(",1\n", f",{yes}\n")
        .replace(",0\n", f",{no}\n")
    )


SAME = {
    "semicolons": ORDERS.replace(",", ";"),
    "tabs": ORDERS.replace(",", "\t"),
    "bars": ORDERS.replace(",", " | "),
    "declared separator": "sep=;\n" + ORDERS.replace(",", ";"),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in ORDERS.splitlines()),
    "a line break in a cell": ORDERS.replace("Leeds", '"Leeds,\nUK"'),
    "yes and no": marked("Yes", "no"),
    "true and false": marked("TRUE", "FALSE"),
    "x and blank": marked("X", ""),
    "title": "Orders, week 3\nPrinted,2026-01-02\nPage,1 of 2\n\n" + ORDERS,
    "empty rows and columns": "".join(f",{line},,\n,,,\n" for line in ORDERS.splitlines()),
    "total": ORDERS + "Total,,3,1\n",
    "repeated header": ORDERS.replace("011", "Order,Dealer,Sunroof,Radio\n011"),
    "ratios in words": ORDERS.replace("1/2,2/5", "1 of 2,2 out of 5"),
    "ratios with colons": ORDERS.replace("1/2,2/5", "1:2,2 : 5"),
    "ratios that became times": ORDERS.replace("1/2,2/5", "01:02,2:05:00"),
    "ratios unlabelled": ORDERS.replace("Ratio", ""),
    "ratios above": RATIO_ROW + BARE,
    "ratios below": BARE + RATIO_ROW,
    "ratios in the header": BARE.replace("Sunroof,Radio", "Sunroof (1/2),Radio [2 of 5]"),
    "ratios as a list": "Sunroof,1/2\nradio,2/5\n\n" + BARE,
    "ratios as a list below": BARE + "\nOption,Ratio\nSunroof,1/2\nRadio,2/5\n",
    "zeros kept by a formula": ORDERS.replace("007", '="007"'),
    "workbook": workbook(Orders=cells_of(ORDERS)),
    "workbook with notes first": workbook(Notes=[["Ask Kim"]], Orders=cells_of(ORDERS)),
    "ratio sheet": workbook(O=cells_of(BARE), R=[["Radio", "2:5"], ["Sunroof", "1 of 2"]]),
    "ratio sheet with a header": workbook(
        R=[["Option", "Ratio", "Priority"], ["Sunroof", "1/2", 1], ["Radio", "2/5", 1]],
        O=cells_of(BARE),
    ),
    "ratio sheet of p and q": workbook(
        O=cells_of(BARE), R=[["Option", "p", "q"], ["Sunroof", 1, 2], ["Radio", 2, 5]]
    ),
    "ratio sheet across": workbook(O=cells_of(BARE), R=[["Sunroof", "Radio"], ["1/2", "2/5"]]),
    "ratio typed as a time": workbook(
        O=cells_of(BARE), R=[["Sunroof", datetime.time(1, 2)], ["Radio", "2/5"]]
    ),
}


@pytest.mark.parametrize("how", SAME)
def test_the_same_orders_however_they_were_kept(how):
    instance = parse(SAME[how])
    assert essentials(instance) == (RATIOS, CLASSES)
    assert instance.identifiers == IDENTIFIERS
    assert instance.columns == ("Order", "Dealer", "Sunroof", "Radio")
    assert instance.day is None


def test_the_notes_say_how_it_was_understood():
    assert parse("Week 3\n" + ORDERS).notes == (
        "Read as an order list.",
        "The header is on line 2.",
        "Each of the 6 rows is one car.",
        "Order identifies each car.",
        "Options: Sunroof 1/2, Radio 2/5.",
        "Carried along, with no effect on the sequence: Dealer.",
        "Lines left out as titles, repeated headings or by choice: 1.",
    )


def test_rows_with_a_quantity_name_their_classes():
    instance = parse(MODELS)
    assert instance.sequence_of([2, 0, 2, 1, 2, 0]) == [
        "Base",
        "City",
        "Base",
        "Sport",
        "Base",
        "City",
    ]


def test_numbered_classes_keep_their_numbers_unless_zeros_would_be_lost():
    text = MODELS.replace("City", "5").replace("Sport", "3")
    assert [c.label for c in parse(text.replace("Base", "9")).classes] == [5, 3, 9]
    assert [c.label for c in parse(text.replace("Base", "09")).classes] == ["5", "3", "09"]


def test_options_may_have_names_that_look_like_something_else():
    text = "ID,X,Paint,Option 1,Count\nRatio,1/2,1/3,1/4,1/5\nMax,1,0,0,0\nb,0,1,1,1\n"
    instance = parse(text)
    assert [option.name for option in instance.options] == ["X", "Paint", "Option 1", "Count"]
    assert (instance.identifiers, instance.day) == (("Max", "b"), None)


def test_the_ratios_show_the_header_where_nothing_else_does():
    assert parse("Car,X,Y\nRatio,1/2,1/3\n1,1,0\n2,0,1\n").identifiers == ("1", "2")
    rare = "".join(f"c{n},{'x' * (n > 400)}\n" for n in range(403))
    assert parse(f"Car,Sunroof\nRatio,1/2\n{rare}").demand.tolist() == [401, 2]


def test_a_car_without_options_but_with_dates_is_a_car():
    text = "ID,Due,Made,Sunroof\nRatio,,,1/2\na1,2026-01-02,2026-01-01,\na2,2026-01-03,,x\n"
    assert parse(text).identifiers == ("a1", "a2")


def test_colours_make_a_production_day():
    instance = parse(PAINTED)
    assert instance.day == Day(("colour", "high", "low"), 2)
    assert [(c.colour, c.demand) for c in instance.classes] == [("Red", 2), ("Blue", 1)]
    assert [option.high_priority for option in instance.options] == [True, False]
    assert any("production day" in note for note in instance.notes)


def test_missing_ratios_are_asked_for_and_can_be_given():
    error = refusal(ORDERS.replace("2/5", ""))
    assert error.options == ["Radio"]
    assert essentials(parse(BARE, {"Sunroof": "1 of 2", "radio": "2:5"})) == (RATIOS, CLASSES)
    assert len(parse(BARE, {"Sunroof": "1/2", "Radio": "none"}).options) == 1
    assert "'Wings', which is no column" in refusal(ORDERS, {"Wings": "1/2"}).cause


@pytest.mark.parametrize(
    "unreadable", ["02-Jan", "Feb-01", "1-févr.", "1/2/2026", "2026-01-02", "46024", "0.5", "50%"]
)
def test_a_ratio_that_a_spreadsheet_has_spoilt_is_never_guessed(unreadable):
    error = refusal(ORDERS.replace("1/2", unreadable))
    assert isinstance(error, MissingRatios)
    assert (error.options, error.line) == (["Sunroof"], 2)
    assert "date" in error.cause


@pytest.mark.parametrize("label", ["Ratio", None])
def test_a_date_cell_among_the_ratios_is_never_guessed(label):
    rows = cells_of(ORDERS)
    rows[1] = [label, None, datetime.datetime(2026, 1, 2), datetime.datetime(2026, 2, 5)]
    assert "turned it into a date" in refusal(workbook(O=rows)).cause
    assert essentials(parse(workbook(O=rows), {"Sunroof": "1/2", "Radio": "2/5"}))[0] == RATIOS


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (ORDERS.replace("Köln,1,1", "Köln,1,maybe"), 4, "Radio is 'maybe'"),
        (ORDERS.replace("Nîmes,1,0", "Nîmes,sure,never"), 3, "Sunroof is 'sure'"),
        (ORDERS.replace("Köln,1,1", "Köln,1,2"), 4, "Radio is '2'"),
        (ORDERS.replace("010", "007"), 5, "already on line 3"),
        (ORDERS.replace("010", ""), 5, "no identifier"),
        (ORDERS.replace("010", "1.23457E+11"), 5, "rounded the identifier"),
        (ORDERS.replace("011,Leeds", '011,"Leeds'), 6, "quote opens here"),
        (ORDERS.replace("011,Leeds", "011,Leeds,UK"), 6, "no heading"),
        (ORDERS.replace("Radio", "Sunroof"), 1, "2 columns are headed"),
        (ORDERS.replace("Dealer,Sunroof", "Dealer,"), 2, "no heading"),
        (ORDERS.replace("1/2", "3/2"), 2, "greater than q"),
        (ORDERS[:-3], 8, "Radio is blank"),
        (ORDERS + RATIO_ROW, 9, "already on line 2"),
        ("006,Rome,1,1\n" + ORDERS, 1, "looks like a car"),
        (MODELS.replace("Base,3", "Base,1.25"), 5, "whole number"),
        (MODELS.replace("Base,3", "Base,"), 5, "whole number"),
        (MODELS.replace("Base,3", "Base,50000"), None, "past the limit of 50,000"),
        (MODELS.replace("Quantity", "Wanted"), 1, "head it Quantity"),
        ("Typ,Stk,ABS (1/2)\nA,4,1\nB,3,0\nC,7,0\n", 1, "head it Quantity"),
        ("Sunroof,Radio\n1/2,2/5\nx,\n,\n,x\n", 1, "would be an empty row"),
        ("Wanted,Sunroof\nRatio,1/2\n7,1\n3,0\n", 1, "head it Quantity"),
        ("Batch limit,5\n" + ORDERS, None, "only to a list with colours"),
        (PAINTED.replace("Blue", "#N/A"), 8, "a spreadsheet's error"),
        (PAINTED.replace("Blue", ""), 8, "no colour"),
        (PAINTED.replace("high,low", "high,soon"), 5, "high or low"),
        (PAINTED.replace("colour, high", "speed, high"), 2, "objectives must be"),
        (workbook(O=cells_of(ORDERS), R=[["Wings", "1/2"]]), 1, "'Wings' has a ratio, but no"),
        (workbook(O=cells_of(ORDERS), R=[["Radio", "1/2"]]), 1, "Radio has two ratios"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_what_is_in_doubt_is_refused_with_its_line(text, line, cause):
    error = refusal(text)
    assert cause in error.cause
    assert error.line == line


@pytest.mark.parametrize("remark", ["Printed by Kim", "END"])
def test_a_closing_remark_is_left_out_with_a_warning(remark):
    instance = parse(f"{marked('x', '')}{remark}\n")
    assert instance.identifiers == IDENTIFIERS
    assert instance.warnings == (f"Left out as a title or a remark: line 9 ('{remark}').",)


def test_a_number_shown_with_leading_zeros_keeps_them():
    def format_identifiers(sheet):
        for (cell,) in sheet["A3:A8"]:
            cell.value, cell.number_format = int(cell.value), "000"

    assert parse(workbook(format_identifiers, O=cells_of(ORDERS))).identifiers == IDENTIFIERS


def test_formulas_count_by_their_saved_values_and_never_as_blanks():
    rows = cells_of(marked("x", ""))
    rows[2][2:] = ["=A1", "=B1"]
    data = workbook(O=rows)
    assert "save it again" in refusal(data).cause

    parts = unzipped(data)
    sheet = (
        parts["xl/worksheets/sheet1.xml"].replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
    )
    sheet = sheet.replace(b"><f>A1</f><v/>", b' t="str"><f>A1</f><v>x</v>')
    parts["xl/worksheets/sheet1.xml"] = sheet.replace(b"><f>B1", b' t="str"><f>B1')
    assert essentials(parse(zipped(parts))) == (RATIOS, CLASSES)


def test_each_sheet_of_orders_is_an_instance():
    ratios = [["Sunroof", "1/2"], ["Radio", "2/5"]]
    found = reading(workbook(Mon=cells_of(BARE), Tue=cells_of(BARE)[:-1], Ratios=ratios))
    assert [(i.name, i.car_count) for i in found.instances] == [
        ("sample (Mon)", 6),
        ("sample (Tue)", 5),
    ]


def merging(*ranges):
    def merge(sheet):
        for cells in ranges:
            sheet.merge_cells(cells)

    return merge


SHARED = """Order,Colour,Sunroof,Radio
Ratio,,1 of 2,2 of 5
A1,Red,x,
A2,Red,x,
A3,Blue,x,x
A4,Blue,,
"""


def test_a_merged_cell_counts_for_every_car_and_option_that_it_covers():
    plain = parse(workbook(O=cells_of(SHARED)))
    merged = parse(workbook(merging("C3:C4", "C5:D5", "B3:B4", "B5:B6"), O=cells_of(SHARED)))
    assert (merged.classes, merged.rows) == (plain.classes, plain.rows)


def test_merged_cells_count_in_the_day_before():
    def merge_earlier_cars(sheet):
        sheet.parent["Day before"].merge_cells("B2:B3")

    earlier = cells_of("Colour,Sunroof,Radio\nRed,x,x\nBlue,x,x")
    day = parse(workbook(merge_earlier_cars, O=cells_of(SHARED), Day_before=earlier))
    assert [day.classes[c].needs for c in day.day.earlier] == [(True, True)] * 2


@pytest.mark.parametrize(
    ("text", "cells", "cause"),
    [
        (SHARED, "A3:A4", "no identifier"),
        ("Model,Quantity,Sunroof\nRatio,,1 of 2\nA,4,1\nB,4,0", "B3:B4", "a quantity"),
    ],
)
def test_cars_cannot_share_a_merged_identifier_or_quantity(text, cells, cause):
    error = refusal(workbook(merging(cells), O=cells_of(text)))
    assert (cause in error.cause, error.line) == (True, 4)


def test_a_merge_of_the_whole_sheet_is_refused():
    parts = unzipped(workbook(merging("C3:C4"), O=cells_of(SHARED)))
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"C3:C4", b"C3:XFD1048576")
    assert "merged" in refusal(zipped(parts)).cause
