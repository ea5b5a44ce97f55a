"""An order list for users to fill in."""

from solver.formats.tables.cells import csv_bytes
from solver.formats.tables.workbook_writing import Sheet, workbook_bytes

_HEADER = ["Order", "Customer", "Sunroof", "Air conditioning", "Tow bar"]
_RATIOS = ["1 of 2", "2 of 3", "1 of 4"]
_ORDERS = [
    ["A001", "North", "x", "x", ""],
    ["A002", "North", "x", "", ""],
    ["A003", "South", "", "x", "x"],
    ["A004", "East", "x", "x", ""],
    ["A005", "South", "", "", "x"],
    ["A006", "West", "", "x", ""],
    ["A007", "West", "", "x", ""],
    ["A008", "East", "", "", ""],
]
_HELP = [
    "How to fill in this workbook",
    "Orders: a row for each car, and a column for each option, with an x where it is needed.",
    "For a row per model, add a column headed Quantity.",
    "Other columns, such as Customer, come back unchanged in the result.",
    "Ratios: 2 of 3 means that the station can fit at most 2 of any 3 cars in a row.",
    "To plan the paint shop too, add a column headed Colour.",
    "You can then add a column Priority (high or low) to Ratios,",
    "and above the orders a row with Batch limit and the most cars of one colour in a row.",
    "For other rules, add a sheet named Rules, with headings such as Cars, At most and In any.",
]


def template_workbook() -> bytes:
    ratios = [["Option", "Ratio"], *zip(_HEADER[2:], _RATIOS, strict=True)]
    return workbook_bytes(
        [
            Sheet("Orders", [_HEADER, *_ORDERS], formats={0: "@"}, is_list=True),
            Sheet("Ratios", ratios, formats={1: "@"}),
            Sheet("Help", [[line] for line in _HELP]),
        ]
    )


def template_csv() -> bytes:
    return csv_bytes([_HEADER, ["Ratio", "", *_RATIOS], *_ORDERS])
