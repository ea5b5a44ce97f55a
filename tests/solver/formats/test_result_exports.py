"""A result's table marks broken rules, and its workbook reads back as the instance."""

import datetime
import io
import random

import openpyxl
import pytest

import solver
from solver.examples import load_examples
from solver.formats import read_files
from solver.formats.exports import INSTANCE_EXPORTS, SEQUENCE_EXPORTS
from solver.formats.sequences import parse_sequence
from solver.formats.source import Source
from solver.rules.applying import with_rules
from tests.solver.formats.samples import CSPLIB, ROADEF, cells_of, parse, workbook
from tests.solver.formats.test_choices import CHOICES, LIST
from tests.solver.formats.test_exports import SAMPLES

ENGINES = "Order,Engine\nA1,EV\nA2,EV\nA3,Diesel\nA4,Petrol\nA5,Petrol\nA6,Petrol\n"
RULES = """Name,Cars,At least,At most,In any,In each,Before,Priority
Apart,Engine = EV,,1,2,,,low
Supply,Engine = EV,1,,,3,,hard
Diesel first,Engine = Diesel,,,,,Order = A2,high
Fine,Engine = Petrol,,3,,,,hard
"""


def result_in(instance, sequence):
    run = {"objective": None, "lower_bound": 0, "status": "stopped", "algorithm": "auto", "seed": 0}
    return run | {"sequence": sequence, "order": instance.order_of(sequence)}


def exported(instance, format="xlsx"):
    result = result_in(instance, instance.sequence_of(instance.given_order))
    return SEQUENCE_EXPORTS[format].write(instance, result)


def test_each_table_says_which_rule_breaks_where():
    instance = parse({"cars": ENGINES, "rules": RULES})
    apart, supply, late = "Rule 1 (Apart)", "Rule 2 (Supply)", "Rule 3 (Diesel first)"
    expected = [apart, apart, late, supply, supply, supply]
    lines = exported(instance, "csv").decode().splitlines()
    assert [line.split(",")[-1] for line in lines[1:]] == expected
    book = openpyxl.load_workbook(io.BytesIO(exported(instance)))
    assert [c.value for c in book["Sequence"]["D"] if c.fill.fill_type] == expected
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert summary["Fine"] == (0, "hard", "kept")
    assert summary["Supply"][2].endswith("1 violation at positions 4 to 6.")


def test_the_workbook_keeps_dates_and_numbers_and_is_ready_to_filter_and_print():
    def format_cells(sheet):
        for row in (2, 3):
            sheet[f"B{row}"].number_format, sheet[f"C{row}"].number_format = "dd.mm.yyyy", "0.00"

    rows = [
        ["Order", "Due", "Price", "Zip", "Serial", "At", "ABS (1/2)"],
        [1000471, datetime.datetime(2026, 3, 2), 12.5, "10115", 10**13, datetime.time(6, 30), 1],
        [1000472, datetime.datetime(2026, 3, 4, 8), -3, "80331", 2 * 10**13, datetime.time(7), 0],
    ]
    data = exported(parse(workbook(format_cells, Orders=rows)))
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Sequence"]
    assert [list(row[1:-1]) for row in sheet.values][1:] == rows[1:]
    assert (sheet["C2"].number_format, sheet["D2"].number_format) == ("dd.mm.yyyy", "0.00")
    assert (sheet.auto_filter.ref, sheet.print_title_rows) == ("A1:I3", "$1:$1")


INSTANCES = {
    **{name: lambda content=content: parse(content) for name, content in SAMPLES.items()},
    "every kind of rule": lambda: load_examples()["plant-rules"],
    "no options": lambda: parse({"cars": ENGINES, "rules": RULES}),
    "chosen roles and marks": lambda: read_files([("a", LIST.encode())], choices=CHOICES).one(),
    "its own positions": lambda: parse(
        "Position,Order,Violations,ABS (1/2)\n3,a,few,1\n1,b,many,1\n2,c,few,0\n4,d,few,0"
    ),
    "classes that a rule splits": lambda: parse(
        {
            "cars": "Model,Qty,Dealer,ABS (1/2)\nGT,2,North,1\nGT,3,South,1\nS,2,North,0\n",
            "rules": "Cars,At most,To\nDealer = North,0,3",
        }
    ),
    "a rule on a class": lambda: with_rules(
        parse(CSPLIB), [{"cars": "Class = 2", "at_most": 1, "in_each": 3}]
    ),
    "a rule on numbered classes of cars": lambda: with_rules(
        parse(ROADEF), [{"cars": "Class = 1", "at_most": 0, "to": 2}]
    ),
    "a rule that reaches the day before": lambda: parse(
        workbook(
            Day=cells_of("Order,Colour,Engine\nA1,Red,EV\nA2,Red,EV\nA3,Blue,Gas\nA4,Red,Gas"),
            Day_before=cells_of("Order,Colour,Engine\nZ8,Red,Gas\nZ9,Blue,EV"),
            Rules=cells_of("Cars,At most,In any,Priority\nEngine = EV,1,3,hard"),
        )
    ),
}


def shuffled(instance):
    order = [c for c, each in enumerate(instance.classes) for _ in range(each.demand)]
    random.Random(1).shuffle(order)
    return instance.sequence_of(order)


@pytest.mark.parametrize("kind", INSTANCES)
def test_the_workbook_reads_back_as_the_instance_in_its_new_order(kind):
    instance = INSTANCES[kind]()
    sequence = shuffled(instance)
    data = SEQUENCE_EXPORTS["xlsx"].write(instance, result_in(instance, sequence))
    again = parse(data)
    assert again.order_of(sequence) == list(again.given_order)
    assert again.identifiers in ((), tuple(sequence))
    assert (again.name, again.options, again.rules) == (
        instance.name,
        instance.options,
        instance.rules,
    )
    assert solver.score(again, sequence) == solver.score(instance, sequence)
    assert set(again.warnings) <= set(instance.warnings)
    assert set(instance.columns) <= set(again.columns) <= {*instance.columns, "Class"} or (
        not instance.rows
    )
    assert parse_sequence(instance, Source("saved", data)).sequence == list(map(str, sequence))


@pytest.mark.parametrize("kind", list(INSTANCES)[len(SAMPLES) :])
def test_no_export_of_an_instance_loses_its_rules(kind):
    instance = INSTANCES[kind]()
    sequence = shuffled(instance)
    for export in INSTANCE_EXPORTS.values():
        if export.applies(instance) and (instance.rules or export.extension != "txt"):
            again = parse(export.write(instance))
            assert solver.score(again, sequence) == solver.score(instance, sequence)


def test_a_result_saves_itself_by_extension_or_by_name(tmp_path):
    instance = parse(ROADEF)
    result = solver.solve(instance, "greedy", max_cycles=1)
    starts = {"a.xlsx": b"PK", "a.CSV": b"Position,", "a.json": b"{", "a.txt": b"1;"}
    for name, start in starts.items():
        result.save(tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    result.save(str(tmp_path / "a.txt"), "txt")
    assert (tmp_path / "a.txt").read_text().split() == result.sequence
    for name, format, cause in [("a", "pdf", "one of xlsx, csv"), ("a.ods", None, "use .xlsx")]:
        with pytest.raises(solver.SettingError, match=cause):
            result.save(tmp_path / name, format)
