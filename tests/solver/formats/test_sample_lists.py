"""Every file in order_lists/ has the outcome that expected.csv there gives for it."""

import csv
from pathlib import Path

import pytest

import solver

FOLDER = Path(__file__).parent / "order_lists"
EXPECTED = {
    row["file"]: row for row in csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())
}

QUESTIONS = {
    "flags_one_column_unknown.csv": "no ratio is given for Tow bar",
    "dup_ids_unknown_heading.csv": "line 4: the identifier 'A2' is already on line 3",
    "formulas_colour.xlsx": "Colour is a formula that was never calculated",
    "formulas_zero.xlsx": "Sunroof is a formula that was never calculated",
    "html_as.xls": "no ratio is given for Sunroof",
    "transposed.csv": "the cars seem to be columns",
    "categorical_only.csv": "no rule",
    "codes_one_cell.csv": "no rule",
}
WARNINGS = {
    **{file: "Left out as a total" for file in EXPECTED if "total" in file},
    "dealer_called_total.csv": "",
    "day_sections.csv": "a title or a remark: 2 rows (lines 2, 6)",
    "trailing_count.csv": "Records:",
    "trailing_note_colour.csv": "A3 waits for parts",
    "colour_040.csv": "'040' and '40'",
    "thousands_unknown_heading.csv": "'1.200' is taken to be 1200",
    "filtered.xlsx": "hidden by a filter: 10 rows",
    "hidden_sheets.xlsx": "Hidden sheets that are used: Settings, Day before",
    "formatted_ids.xlsx": "Status is 'cancelled' in 10 rows",
    "cz_1250.csv": "cp1250",
}


def test_every_file_has_an_expectation():
    others = {"expected.csv", "moved_row_orders.csv", "moved_row_result.csv"}
    assert {path.name for path in FOLDER.iterdir()} == EXPECTED.keys() | others
    assert {file for file, row in EXPECTED.items() if row["outcome"] == "ask"} == set(QUESTIONS)


@pytest.mark.parametrize("file", [file for file in EXPECTED if file not in QUESTIONS])
def test_it_is_read_rightly_and_warns_only_of_its_own_doubt(file):
    ratios = {"Sunroof": "1/2", "Tow bar": "2/5"} if file == "sap_total.txt" else None
    instance, row = solver.read(FOLDER / file, ratios=ratios), EXPECTED[file]
    assert instance.car_count == int(row["cars"])
    assert " ".join(map(str, instance.demand @ instance.needs)) == row["cars_by_option"]
    assert (len(instance.colours) if instance.day else 0) == int(row["colours"])
    if WARNINGS.get(file):
        assert WARNINGS[file] in instance.warnings[0]
    else:
        assert instance.warnings == ()


@pytest.mark.parametrize("file", QUESTIONS)
def test_the_question_names_the_cause(file):
    with pytest.raises(solver.InstanceError, match=QUESTIONS[file]):
        solver.read(FOLDER / file)


def test_what_the_counts_do_not_show():
    def read(file):
        return solver.read(FOLDER / file)

    assert read("seq_not_row_order.csv").identifiers == ("A1", "A4", "A5", "A2", "A6", "A3")
    assert read("formatted_ids.xlsx").identifiers[:2] == ("ORD-00400", "ORD-00401")
    assert read("vin_partly_blank.csv").identifiers == ("A1", "A2", "A3", "A4")
    assert read("cz_1250.csv").colours == ("červená", "modrá", "bílá")
    assert read("colour_paint_type.csv").colours == ("Red", "Blue", "White")
    hidden = read("hidden_sheets.xlsx").day
    assert (hidden.batch_limit, bool(hidden.earlier)) == (3, True)


@pytest.mark.parametrize(
    ("file", "cars"),
    [("categorical_only.csv", "Engine = EV"), ("codes_one_cell.csv", "Options has S403A")],
)
def test_a_list_of_values_is_valid_once_it_has_a_rule(file, cars):
    instance = solver.read(FOLDER / file, [{"cars": cars, "at_most": 1, "in_any": 2}])
    assert ((instance.demand @ instance.needs).tolist(), instance.warnings) == ([2], ())
