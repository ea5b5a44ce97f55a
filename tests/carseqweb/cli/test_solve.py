import json
import re

import pytest

import solver
from solver.algorithms import ALGORITHMS
from solver.evaluation import evaluate
from tests.carseqweb.cli.running import (
    DAY,
    IMPOSSIBLE,
    ORDERS,
    TINY,
    as_json,
    carseq,
    interrupted,
    refused,
)

BRIEF = ("--algorithm", "aco-t1", "--max-cycles", 2)


def test_the_answer_comes_first_and_the_sequence_last():
    first, last = carseq("solve", TINY, "--time-limit", 60).splitlines()
    assert first.startswith("tiny: 0 violations, proved optimal")
    assert sorted(last.split()) == sorted("123456" * 2)


def test_json_is_the_librarys_result_for_the_same_settings():
    printed = as_json("solve", IMPOSSIBLE, *BRIEF, "--seed", 3, "--ants", 7, "--tau1-max", 2)
    parameters = {"ants": 7, "tau1_max": 2}
    result = solver.solve(
        solver.read(IMPOSSIBLE), "aco-t1", seed=3, max_cycles=2, parameters=parameters
    )
    assert printed.pop("warnings") == []
    assert printed | {"seconds": 0} == json.loads(json.dumps(result.to_dict() | {"seconds": 0}))
    assert printed["sequences_built"] == 14


def test_help_has_every_algorithm_and_parameter():
    shown = "".join(re.sub(r"\x1b\[[0-9;]*m", "", carseq("solve", "--help")).split())
    for name, algorithm in ALGORITHMS.items():
        assert f"{name}:" in shown
        assert all(
            f"--{p.name.replace('_', '-')}" in shown for p in algorithm.parameters.describe()
        )


@pytest.mark.parametrize("name", ["s.txt", "s.csv", "s.json", "s.xlsx", "s.sol"])
@pytest.mark.parametrize("file", [IMPOSSIBLE, ORDERS, DAY], ids=lambda path: path.stem)
def test_check_agrees_with_whatever_solve_saves(tmp_path, file, name):
    solved = as_json("solve", file, *BRIEF, "--output", tmp_path / name)
    assert as_json("check", file, tmp_path / name)["cost"] == solved["cost"]


def test_a_day_is_saved_as_the_challenges_solution_and_compared_with_its_plan(tmp_path):
    printed = carseq("solve", DAY, *BRIEF, "-o", tmp_path / "day.txt")
    assert "high-priority violations 358 -> " in printed
    assert re.fullmatch(r"(\d+;\d{7}\n){400}", (tmp_path / "day.txt").read_text())


def test_replanning_keeps_the_first_cars(tmp_path):
    first = as_json("solve", DAY, *BRIEF, "-o", tmp_path / "first.xlsx")["sequence"]
    again = ("--algorithm", "pv", "--max-cycles", 3, "--start", tmp_path / "first.xlsx")
    second = as_json("solve", DAY, *again, "--keep", 150)["sequence"]
    assert second[:150] == first[:150]
    assert second[150:] != first[150:]


def test_replanning_keeps_the_very_cars_and_not_others_like_them(tmp_path):
    backwards = list(reversed(solver.read(ORDERS).identifiers))
    (tmp_path / "start.txt").write_text("\n".join(backwards))
    replan = ("--start", tmp_path / "start.txt", "--keep", 20, "-o", tmp_path / "new.csv")
    assert as_json("solve", ORDERS, *BRIEF, *replan)["sequence"][:20] == backwards[:20]
    rows = (tmp_path / "new.csv").read_text().splitlines()[1:21]
    assert [row.split(",")[1] for row in rows] == backwards[:20]


def test_missing_ratios_can_be_given(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("Order,Sunroof\na,1\nb,1\nc,0\n")
    assert '--ratio "Sunroof=2/5"' in refused("solve", path)
    assert as_json("solve", path, "--ratio", "Sunroof=1/2")["sequence"] == ["a", "c", "b"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.txt"], "absent.txt: No such file"),
        ([__file__], "test_solve.py"),
        ([TINY, "--algorithm", "best"], "--algorithm: must be one of auto"),
        ([TINY, "--time-limit", "nan"], "--time-limit: must be a number"),
        ([TINY, "--beta", 2], "--beta: is not a parameter"),
        ([TINY, *BRIEF, "--rho1", 2], "--rho1: must be a number from 0 to 1"),
        ([TINY, "--keep", 2], "--keep: needs a start"),
        ([TINY, "--tuned", TINY], "not valid JSON"),
        ([TINY, "-o", TINY], "is the input"),
        ([TINY, "-o", "no/such/folder"], "there is no folder"),
        ([TINY, "-o", "unwritten", "--format", "roadef"], "--format"),
        ([DAY, "--objective", "windows"], "--objective"),
    ],
)
def test_refused_input_exits_2_with_one_message(arguments, cause):
    assert cause in refused("solve", *arguments)


@pytest.mark.slow
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best(tmp_path):
    endless = ("--algorithm", "greedy", "--max-cycles", 10**9, "-o", tmp_path / "best.txt")
    status, printed = interrupted("solve", IMPOSSIBLE, *endless, "--json", once_shown=r"best \d+")
    result, instance = json.loads(printed), solver.read(IMPOSSIBLE)
    assert (status, result["status"]) == (0, "stopped")
    saved = instance.order_of((tmp_path / "best.txt").read_text().split())
    assert evaluate(instance, saved).cost == result["cost"]


@pytest.mark.slow
def test_a_terminal_shows_compiling_and_ctrl_c_ends_it(tmp_path):
    shown, cache = r"Compiling.*0 of \d+ kernels", str(tmp_path)
    assert interrupted("solve", IMPOSSIBLE, once_shown=shown, NUMBA_CACHE_DIR=cache) == (130, "")
