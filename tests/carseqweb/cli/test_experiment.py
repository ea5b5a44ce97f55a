import csv
import json

import pytest

import solver
from tests.carseqweb.cli.running import IMPOSSIBLE, TINY, as_json, carseq, interrupted, refused

PLAN = ("--algorithm", "greedy,aco-t2", "--beta", "1,6", "--seeds", 3, "--max-cycles", 2)


def test_it_tabulates_the_runs_that_solve_would_make(tmp_path):
    outputs = [part for name in ("t.csv", "t.tex", "t.html") for part in ("-o", tmp_path / name)]
    printed = carseq(
        "experiment", TINY, IMPOSSIBLE, *PLAN, *outputs, "--runs", tmp_path / "r.csv", "--jobs", 2
    )
    assert len(printed.splitlines()) == 1 + 3 * 3
    with (tmp_path / "r.csv").open() as file:
        runs = [r for r in csv.DictReader(file) if r["algorithm"] == "greedy beta=1"]
    instance = solver.read(IMPOSSIBLE)
    assert [int(run["cost"]) for run in runs[3:]] == [
        solver.solve(instance, "greedy", seed=seed, max_cycles=2, parameters={"beta": 1}).cost
        for seed in range(3)
    ]
    assert "tiny,greedy beta=1,3,3,1.0" in (tmp_path / "t.csv").read_text()
    assert r"impossible & aco-t2 & 3 & 0\%" in (tmp_path / "t.tex").read_text()
    assert '"name":"greedy beta=6"' in (tmp_path / "t.html").read_text()


@pytest.mark.slow
def test_ctrl_c_reports_what_has_finished_and_the_journal_continues_from_it(tmp_path):
    journal = tmp_path / "journal"
    plan = (
        "experiment",
        IMPOSSIBLE,
        "--algorithm",
        "greedy",
        "--max-cycles",
        20,
        "--journal",
        journal,
    )
    status, printed = interrupted(*plan, "--seeds", 20_000, "--json", once_shown=r"[1-9] of 20,000")
    done, before = json.loads(printed)["done"], journal.read_text()
    assert status == 130
    assert 0 < done < 20_000

    journal.write_text(before + '{"trial": "torn')
    assert as_json(*plan, "--seeds", done + 2)["done"] == done + 2
    assert journal.read_text().startswith(before)
    assert journal.read_text().count('"outcome"') == done + 2


def test_a_journal_is_not_reused_for_other_settings_nor_written_over_another_file(tmp_path):
    journal = tmp_path / "journal"
    for cycles in (1, 2):
        plan = ("--algorithm", "greedy", "--seeds", 1, "--max-cycles", cycles, "--journal", journal)
        carseq("experiment", IMPOSSIBLE, *plan)
    assert len(journal.read_text().splitlines()) == 2
    journal.write_text("My thesis\n")
    assert "not an experiment's journal" in refused("experiment", IMPOSSIBLE, *plan)


def test_a_bad_plan_is_refused_before_any_run():
    assert "--alpha2" in refused("experiment", TINY, "--algorithm", "greedy", "--alpha2", "1,2")
    assert "must end in" in refused("experiment", TINY, "-o", "table.pdf")
