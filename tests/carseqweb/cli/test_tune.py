import json
import sys

from tests.carseqweb.cli.running import IMPOSSIBLE, TINY, as_json, carseq, refused


def test_it_reports_both_on_fresh_seeds_and_solve_loads_the_result(tmp_path):
    path = tmp_path / "tuned.json"
    printed = carseq("tune", TINY, "--trials", 4, "--seeds", 2, "--test-seeds", 3, "-o", path)
    saved = json.loads(path.read_text())
    assert "On seeds 2 to 4, which the search did not use" in printed
    assert [(r["variant"], r["runs"]) for r in saved["report"]["results"]] == [
        ("defaults", 3),
        ("tuned", 3),
    ]

    # Tuning may well end at the default, which would not show that the file is read.
    saved["parameters"]["ants"] = 7
    path.write_text(json.dumps(saved))
    result = as_json("solve", IMPOSSIBLE, "--tuned", path, "--max-cycles", 1)
    assert (result["algorithm"], result["sequences_built"]) == ("aco-t1-t2", 7)


def test_without_optuna_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna", None)
    assert "pip install optuna" in refused("tune", TINY)


def test_only_the_ants_are_tuned(tmp_path):
    assert "--algorithm" in refused("tune", TINY, "--algorithm", "auto", "-o", tmp_path / "t.json")
