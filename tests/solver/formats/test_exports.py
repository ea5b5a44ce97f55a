import csv
import io
from dataclasses import replace

import openpyxl
import pytest

import solver
from solver.evaluation import evaluate
from solver.formats.exports import INSTANCE_EXPORTS, SEQUENCE_EXPORTS
from solver.formats.sequences import parse_sequence
from solver.formats.source import Source
from solver.formats.tables.cells import csv_bytes
from tests.solver.formats.samples import CSPLIB, HEXALY, MODELS, ORDERS, ROADEF, parse, unzipped

HOSTILE = '''Name,=name()
Order,=note(),Colour,@option,Rush
Ratio,,,1/2,none
=1+1,+SUM(A1),-red,1,yes
-2,"'=x, ""y""",-red,0,no
a b,@cmd,=blue,1,no
'''
SAMPLES = {
    "classes": CSPLIB,
    "an empty class": "3 1 3\n1\n2\n4 2 1\n2 0 0\n3 1 1\n",
    "cars": ORDERS,
    "models": MODELS,
    "models in two colours": "Model,Qty,Colour,ABS (1/2)\nGT,2,red,1\nGT,3,blue,1\nS,1,red,0\n",
    "a model not ordered": MODELS.replace("Sport,1", "Sport,0"),
    "awkward option names": "Class,Cars,Quantity,Colour\nRatio,,1/2,1/3\n1,2,1,0\n2,3,0,1\n",
    "roadef": ROADEF,
    "hexaly": HEXALY,
    "hostile": HOSTILE,
}


def result_for(instance, order=None):
    start = order and instance.sequence_of(order)
    keep = instance.car_count - 1 if order else 0
    return solver.solve(instance, "greedy", max_cycles=1, start=start, keep=keep).to_dict()


def applicable(exports):
    return [
        (sample, key)
        for sample, content in SAMPLES.items()
        for key, export in exports.items()
        if export.applies(parse(content))
    ]


def cells_in(key, data):
    if key == "xlsx":
        book = openpyxl.load_workbook(io.BytesIO(data))
        cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
        assert not [cell for cell in cells if cell.data_type == "f"]
        return [f"'{cell.value}" for cell in cells if isinstance(cell.value, str)]
    texts = unzipped(data).values() if data.startswith(b"PK") else [data]
    separator = ";" if key == "roadef" else ","
    rows = [csv.reader(io.StringIO(text.decode()), delimiter=separator) for text in texts]
    return [cell for table in rows for row in table for cell in row]


@pytest.mark.parametrize(("sample", "key"), applicable(INSTANCE_EXPORTS))
def test_an_exported_instance_reads_back_with_the_same_costs(sample, key):
    instance = parse(SAMPLES[sample])
    again = parse(INSTANCE_EXPORTS[key].write(instance))
    if key in ("xlsx", "csv"):
        own_cells = {} if instance.rows else {"columns": (), "rows": ()}
        assert replace(again, notes=instance.notes, **own_cells) == instance
    elif key == "txt":
        assert [(c.demand, c.needs) for c in again.classes] == [
            (c.demand, c.needs) for c in instance.classes
        ]
    else:
        assert evaluate(again, again.given_order) == evaluate(instance, instance.given_order)


def test_csplib_text_is_written_as_it_is_read():
    assert INSTANCE_EXPORTS["txt"].write(parse(CSPLIB)).decode() == CSPLIB


@pytest.mark.parametrize(("sample", "key"), applicable(SEQUENCE_EXPORTS))
def test_an_exported_sequence_reads_back(sample, key):
    instance = parse(SAMPLES[sample])
    result = result_for(instance)
    data = SEQUENCE_EXPORTS[key].write(instance, result)
    assert parse_sequence(instance, Source("saved", data)).order == result["order"]


def test_a_result_workbook_has_the_users_rows_in_line_order_with_violations_marked():
    instance = parse(ORDERS)
    data = SEQUENCE_EXPORTS["xlsx"].write(instance, result_for(instance, [2, 1, 0, 2, 0, 2]))
    sheet = openpyxl.load_workbook(io.BytesIO(data))["Sequence"]
    assert list(sheet.values) == [
        ("Position", "Order", "Dealer", "Sunroof", "Radio", "Violations"),
        (1, "010", "Nîmes", 0, 0, None),
        (2, "008", "Köln", 1, 1, "Sunroof"),
        (3, "007", "Nîmes", 1, 0, "Sunroof"),
        (4, "012", "Leeds", 0, 0, None),
        (5, "011", "Leeds", 1, 0, None),
        (6, "020", "Köln", 0, 0, None),
    ]
    filled = [cell.coordinate for row in sheet.iter_rows() for cell in row if cell.fill.fill_type]
    assert filled == ["D3", "F3", "D4", "F4"]


def test_a_days_result_marks_the_day_before_and_the_batch_limit():
    day = parse(ROADEF)
    rows = (
        SEQUENCE_EXPORTS["csv"]
        .write(day, {"order": [0, 1, 0, 2], "sequence": ["001", "003", "005", "004"]})
        .decode()
        .splitlines()
    )
    assert [row.rpartition(",")[2] for row in rows[1:]] == [
        "HPRC1",
        "LPRC1",
        "paint batch limit",
        "LPRC1",
    ]


def test_the_challenges_solution_file():
    written = SEQUENCE_EXPORTS["roadef"].write(
        parse(ROADEF), {"sequence": ["003", "001", "004", "005"]}
    )
    assert written == b"1;003\n2;001\n3;004\n4;005\n"


@pytest.mark.parametrize(
    ("exports", "key"),
    [(INSTANCE_EXPORTS, key) for key in ("xlsx", "csv", "roadef")]
    + [(SEQUENCE_EXPORTS, key) for key in ("xlsx", "csv", "roadef", "txt")],
)
def test_a_formula_stays_text_in_every_export(exports, key):
    instance = parse(HOSTILE)
    arguments = [result_for(instance)] if exports is SEQUENCE_EXPORTS else []
    cells = cells_in(key, exports[key].write(instance, *arguments))
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_csv_guards_text_but_not_numbers():
    assert csv_bytes([[-1, "-1", " =x", "\tx", "a=b"]]) == b"-1,'-1,' =x,'\tx,a=b\r\n"
