from tests.carseqweb.cli.running import DAY, ORDERS, TINY, as_json, carseq
from tests.solver.formats.samples import CSPLIB


def test_sizes_and_utilisation():
    facts = as_json("info", TINY)
    assert (facts["cars"], facts["options"], facts["classes"]) == (12, 3, 6)
    assert (facts["ratios"], facts["utilisation"]) == ([[1, 2], [2, 3], [1, 3]], [1, 1, 1])


def test_it_says_how_the_file_was_understood():
    assert "Order identifies each car." in carseq("info", ORDERS)
    assert "8 colours, batch limit 15, objectives: high, colour, low" in carseq("info", DAY)


def test_several_instances_are_listed_with_what_was_left_out(tmp_path):
    path = tmp_path / "set.txt"
    path.write_text(f"# Problem 1\n{CSPLIB}# Problem 2\n{CSPLIB}# Problem 3\n{CSPLIB[:-8]}")
    facts = as_json("info", path)
    assert ([i["name"] for i in facts["instances"]], len(facts["problems"])) == (["1", "2"], 1)
    assert as_json("info", path, "--instance", "2")["name"] == "2"
