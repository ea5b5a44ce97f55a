"""One small instance in every format, and ways to pack files."""

import io
import json
import zipfile

import openpyxl
import pytest

from solver import InstanceError
from solver.formats import read_files

RATIOS = [(1, 2), (2, 5)]
CLASSES = [(2, (True, False)), (1, (True, True)), (3, (False, False))]

CSPLIB = "6 2 3\n1 2\n2 5\n0 2 1 0\n1 1 1 1\n2 3 0 0\n"
MINIZINC_CARS = """% a comment; with a semicolon
n_cars = 6; n_options = 2; n_classes = 3;
option_max_per_block = [1, 2];
option_block_size = [2, 5];
cars_in_class = [2, 1, 3];
class_option_need = [| 1, 0 | true, true | 0, 0 |];
"""
MINIZINC_CARSEQ = """n_cars = 6;
n_options = 2;
n_confs = 3;
min_caps = [0, 0];
max_caps = [1, 2];
k = [2, 5];
n_cars_by_confs = [2, 1, 3];
confs = array2d(configurations, options, [1, 0, 1, 1, 0, 0,]);
options_ordering = [2, 1];
"""
ESSENCE = """language Essence 1.3
$ a comment
letting n_cars be 6
letting n_classes be 3
letting n_options be 2
letting maxcars be function (2 --> 2, 1 --> 1)
letting blksize be function (1 --> 2, 2 --> 5)
letting quantity be function (1 --> 2, 2 --> 1,
    3 --> 3)
letting usage be relation ((1,1), (2,1), (2,2))
"""
PYCSP3 = json.dumps(
    {
        "classes": [{"demand": n, "options": list(map(int, needs))} for n, needs in CLASSES],
        "limits": [{"num": p, "den": q} for p, q in RATIOS],
    },
    indent=1,
)
CPMPY = """[{"name": "Problem 1/a (small)", "n_cars": 6, "n_options": 2, "n_classes": 3,
"n_cars_p_class": [2, 1, 3], "options": [[1, 0], [1, 1], [0, 0]],
"capacity": [1, 2], "blocks": [2, 5]}]
"""
ORDERS = """Order,Dealer,Sunroof,Radio
Ratio,,1/2,2/5
007,Nîmes,1,0
008,Köln,1,1
010,Nîmes,0,0
011,Leeds,1,0
012,Leeds,0,0
020,Köln,0,0
"""
MODELS = "Model,Quantity,Sunroof,Radio\nRatio,,1/2,2/5\nCity,2,x,\nSport,1,x,x\nBase,3,,\n"
CLASSIC = [CSPLIB, MINIZINC_CARS, MINIZINC_CARSEQ, ESSENCE, PYCSP3, CPMPY, ORDERS, MODELS]

ROADEF = {
    "vehicles.txt": """Date;SeqRank;Ident;Paint Color;HPRC1;LPRC1
2003 38 2;9;001;7;1;1
2003 38 2;10;002;4;1;0
2003 38 3;1;001;4;1;0
2003 38 3;2;003;4;0;1
2003 38 3;3;004;5;0;1
2003 38 3;4;005;4;1;0
""",
    "ratios.txt": "Ratio;Prio;Ident;\n1/2;1;HPRC1;\n1/3;0;LPRC1;\n",
    "paint_batch_limit.txt": "limitation;\n2;\n",
    "optimization_objectives.txt": """rank;objective name;
1;paint_color_batches;
2;high_priority_level_and_easy_to_satisfy_ratio_constraints;
3;low_priority_level_ratio_constraints;
""",
}
HEXALY = "6 2 4 2 0 2\n1 2 1\n1 3 0\n7 1 1 1\n4 3 1 0\n4 1 0 1\n5 1 0 1\n0\n1\n1\n2\n3\n1\n"


def reading(content, ratios=None):
    """`content` is one file's text or bytes, or a dict of several files."""
    files = content if isinstance(content, dict) else {"sample": content}
    return read_files(
        [(name, data.encode() if isinstance(data, str) else data) for name, data in files.items()],
        ratios,
    )


def parse(content, ratios=None):
    return reading(content, ratios).one()


def refusal(content, ratios=None):
    with pytest.raises(InstanceError) as caught:
        parse(content, ratios)
    return caught.value


def essentials(instance):
    ratios = [(option.capacity, option.window) for option in instance.options]
    return ratios, [(car_class.demand, car_class.needs) for car_class in instance.classes]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def cells_of(text):
    return [[cell or None for cell in line.split(",")] for line in text.splitlines()]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book.worksheets[0])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
