"""Rules come from a sheet, a second file or an argument, and a wrong one is named by its row."""

import json

import pandas as pd
import polars as pl
import pytest

import solver
from solver.rules.rule import Rule
from tests.public_data import public_data
from tests.solver.formats.samples import CSPLIB, cells_of, parse, refusal, workbook, zipped

CARS = "Order,Colour,Engine,Rush\nA1,Red,EV,x\nA2,Red,Petrol,\nA3,Blue,EV,\nA4,Blue,Diesel,\n"
TABLE = "Cars,At least,At most,In any,To,Priority\nEngine = EV,,1,2,,hard\nOrder = A4,1,,,2,\n"
MAPPINGS = [
    {"cars": "Engine = EV", "at_most": 1, "in_any": 2, "priority": "hard"},
    {"cars": "Order = A4", "at_least": 1, "to": 2},
]
RULES = (
    Rule("Engine = EV", at_most=1, in_any=2, priority="hard"),
    Rule("Order = A4", at_least=1, last=2),
)
TABLES = {
    "CSV": TABLE.encode(),
    "semicolons under a title": f"Rules of plant 2\n\n{TABLE}".replace(",", ";").encode("utf-16"),
    "keys for headings": TABLE.replace("At ", "at_").replace("In any", "IN_ANY").encode(),
    "a remark": TABLE.replace("Order =", "# for the fair\nOrder =").encode(),
    "a code fence": f"```csv\n{TABLE}```".encode(),
    "a workbook": workbook(Sheet1=cells_of(TABLE)),
    "JSON": json.dumps(MAPPINGS).encode(),
}


@pytest.fixture
def orders(tmp_path):
    (tmp_path / "orders.csv").write_text(CARS)
    return tmp_path / "orders.csv"


@pytest.mark.parametrize("how", TABLES)
def test_a_file_of_rules_is_named_or_lies_beside_the_list(orders, how):
    path = orders.with_name("rules")
    path.write_bytes(TABLES[how])
    for instance in (solver.read(orders, rules=path), solver.read(orders.parent)):
        assert (instance.rules, instance.warnings) == (RULES, ())


@pytest.mark.parametrize("kind", [list, pd.DataFrame, pl.DataFrame])
def test_rules_as_dictionaries_or_a_frame(orders, kind):
    assert solver.read(orders, rules=kind(MAPPINGS)).rules == RULES


def test_a_sheet_of_rules_and_a_zip():
    assert parse(workbook(Rules=cells_of(TABLE), Day=cells_of(CARS))).rules == RULES
    assert parse(zipped({"a.csv": TABLE, "b.csv": CARS})).rules == RULES


def test_rules_that_are_given_replace_the_files_own_with_a_warning(tmp_path):
    path = tmp_path / "day.xlsx"
    path.write_bytes(workbook(Day=cells_of(CARS), Rules=cells_of(TABLE)))
    instance = solver.read(path, MAPPINGS[:1])
    assert instance.rules == RULES[:1]
    assert "1 rule of the file" in instance.warnings[0]


def test_rules_apply_to_a_benchmark_instance_too():
    instance = parse({"a": CSPLIB, "rules": "Cars,At most,To\nClass = 2,0,1\n"})
    assert solver.score(instance, [2, 0, 2, 1, 2, 0]).by_rule == (1,)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("Engine =", "Engin =", 2, "the nearest heading is 'Engine'"),
        ("A4,1,", "A4,2,1", 3, "At least 2 is above At most 1"),
        (",,,2,", ",,,9,", 3, "To 9 is off the line"),
        ("hard", "must", 2, "hard, high or low"),
        ("At most", "At mots", 2, "did you mean At most?"),
        ("= EV", "= " + "V" * 600, 2, "past the limit of 500"),
        ("Order = A4,1,,,2,\n", "Order = A4,1,,,2,\n" * 200, None, "201 rules is past the limit"),
    ],
    ids=range(7),
)
def test_a_wrong_rule_gets_its_file_row_and_cause(old, new, line, cause):
    table = TABLE.replace(old, new)
    for content, source in [
        ({"cars.csv": CARS, "rules.csv": table}, "rules.csv"),
        (workbook(Day=cells_of(CARS), Rules=cells_of(table)), "sample, sheet Rules"),
    ]:
        error = refusal(content)
        assert cause in error.cause
        assert (error.source, error.line) == (source, line)


def test_a_sheet_named_rules_is_never_passed_over():
    book = workbook(
        Day=cells_of("Order,ABS (1/2)\nA1,1\nA2,0"), Rules=[["Which", "How"], ["Vans", "apart"]]
    )
    assert "Rules" in parse(book).warnings[0]


def test_a_file_with_no_rule_is_named(orders):
    orders.write_text("Order,ABS (1/2)\nA1,1\nA2,0")
    orders.with_name("rules").write_text("Cars,At most,In any\n")
    for instance in (solver.read(orders, orders.with_name("rules")), solver.read(orders.parent)):
        assert instance.warnings == ("The file of rules has a header, but no rule.",)


def test_rules_alone_are_no_instance():
    assert "holds rules or a plant, but no cars" in refusal(TABLE).cause


@pytest.mark.parametrize(
    ("day", "cars", "rules"),
    [("20260220", 1223, 16), ("20260223", 1200, 18), ("20260313", 1222, 15)],
)
def test_real_days_are_read_with_their_rules(day, cars, rules):
    folder = public_data("plant2026", day)
    instance = solver.read(folder / "orders.csv", folder / "rules.csv")
    assert (instance.car_count, len(instance.rules), instance.warnings) == (cars, rules, ())
