"""Rules, roles and plant files on the command line, and re-planning."""

from dataclasses import replace

import pytest
from typer.testing import CliRunner

from carseqweb.cli import app
from solver.formats import Plant, reading_of
from tests.carseqweb.cli.running import as_json, carseq, refused
from tests.solver.formats.test_sample_lists import FOLDER

CARS = "Order,Shade,Engine\n" + "".join(
    f"A{n},K{n % 2},{'EV' if n <= 2 else 'Gas'}\n" for n in range(1, 9)
)
RULES = "Cars,At least,At most,In each,To,Priority\nEngine = EV,1,,4,,hard\n"
GUIDED = ("--rules", "rules.csv", "--column", "colour=Shade")
BRIEF = ("--time-limit", 0.2)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cars.csv").write_text(CARS)
    (tmp_path / "rules.csv").write_text(RULES)
    (tmp_path / "listed.txt").write_text("".join(f"A{n}\n" for n in range(1, 9)))
    return tmp_path


def test_solve_keeps_the_rules_and_its_workbook_checks_itself():
    printed = carseq("solve", "cars.csv", *GUIDED, "--time-limit", 120, "-o", "plan.xlsx")
    assert "every hard rule kept; 1 colour change, the fewest possible; proved optimal" in printed
    assert as_json("check", "plan.xlsx", "plan.xlsx")["rules"][0]["violations"] == 0


def test_check_scores_each_rule_and_fails_on_a_hard_one():
    checked = as_json("check", "cars.csv", "listed.txt", *GUIDED, status=1)
    assert (checked["valid"], checked["score"]["hard"]) == (False, 1)
    printed = carseq("check", "cars.csv", "listed.txt", *GUIDED, status=1)
    assert "which is hard, has 1 violation at positions 5 to 8" in printed


def test_info_lists_each_rule_with_its_cars():
    assert "Engine = EV in each block of 4 (matches 2 cars)" in carseq("info", "cars.csv", *GUIDED)
    assert "may be the paint" in as_json("info", "cars.csv", *GUIDED[:2])["warnings"][0]


def test_an_impossibility_is_told_first(folder):
    (folder / "rules.csv").write_text(RULES.replace(",4,", ",2,"))
    told = "it needs 4 cars with Engine = EV, and the list has 2."
    done = CliRunner().invoke(app, ["solve", "cars.csv", *GUIDED, "--time-limit", "0.2"])
    assert done.output.splitlines()[0] == f"Warning: Rule 1 cannot be kept: {told}"
    assert told in as_json("solve", "cars.csv", *GUIDED, *BRIEF)["warnings"][0]


def test_check_says_when_rows_and_positions_disagree():
    files = [str(FOLDER / f"moved_row_{name}.csv") for name in ("orders", "result")]
    assert "Position column disagree" in CliRunner().invoke(app, ["check", *files]).output
    assert "Position column disagree" in as_json("check", *files)["warnings"][0]


def test_a_plant_file_stands_for_the_flags(folder):
    preview = reading_of("cars.csv", "rules.csv", {"colour": "Shade"}).previews[0]
    plant = replace(Plant.of("North", preview), search={"seed": 7, "time_limit": 120})
    (folder / "north.json").write_bytes(plant.to_bytes())
    solved = as_json("solve", "cars.csv", "--plant", "north.json")
    assert (solved["seed"], solved["score"]["by_rule"], solved["cost"]) == (7, [0], 1_000)
    assert as_json("solve", "cars.csv", "--plant", "north.json", "--seed", 0)["seed"] == 0


@pytest.mark.parametrize("earlier", ["plan.xlsx", "plan.csv", "plan.txt", "plan.json"])
def test_replan_fits_in_a_rush_order_and_says_what_changed(folder, earlier):
    plan = as_json("solve", "cars.csv", *GUIDED, "--time-limit", 120, "-o", earlier)["sequence"]
    gone = next(car for car in plan if car not in ("A1", "A2"))
    rows = [row for row in CARS.splitlines() if not row.startswith(gone)]
    (folder / "cars.csv").write_text("\n".join([*rows, "R1,K0,Gas"]))
    (folder / "rules.csv").write_text("Cars,At least,From,To,Priority\nOrder = R1,1,3,3,hard")
    arguments = ("replan", "cars.csv", earlier, *GUIDED, *BRIEF, "--keep", 2, "--max-moved", 0)
    result = as_json(*arguments)
    stayed = [car for car in plan if car != gone]
    assert (result["sequence"], result["moved"]) == ([*stayed[:2], "R1", *stayed[2:]], 0)
    assert result["changes"] == {
        "moved": [],
        "added": [{"car": "R1", "to": 3}],
        "removed": [{"car": gone, "from": plan.index(gone) + 1}],
    }
    assert "0 cars moved.\n1 car added: R1 at 3." in carseq(*arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "cars.csv"], "pass --rules FILE"),
        (["solve", "cars.csv", "--rules", "absent.csv"], "absent.csv: No such file"),
        (["solve", "cars.csv", "--rules", "cars.csv"], "found no rule table"),
        (["solve", "cars.csv", *GUIDED, "--algorithm", "aco-t1"], "cannot honour rule 1"),
        (["solve", "cars.csv", *GUIDED, "-o", "rules.csv"], "rules.csv is the input"),
        (["info", "cars.csv", "--column", "Shade"], "--column: expected ROLE=HEADING"),
        (["info", "cars.csv", "--column", "paint=Shade"], "--column: a role is one of"),
        (["info", "cars.csv", "--plant", "rules.csv"], "rules.csv: this is not a plant file"),
        (["replan", "cars.csv", "listed.txt", *GUIDED, "--keep", 9], "--keep: is more than"),
        (["replan", "cars.csv", "listed.txt", *GUIDED, "--max-moved", -1], "--max-moved"),
        (["replan", "cars.csv", "rules.csv", *GUIDED], "no car in common"),
    ],
)
def test_refusals_name_the_flag_or_the_file(arguments, message):
    assert message in refused(*arguments)
