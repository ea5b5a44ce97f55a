import pytest

from tests.carseqweb.cli.running import as_json, carseq, refused


@pytest.mark.parametrize("name", ["made.txt", "made.csv", "made.xlsx"])
def test_a_planted_instance_and_its_solution(tmp_path, name):
    made, solution = tmp_path / name, tmp_path / "solution.txt"
    sizes = ("--cars", 300, "--options", 2, "--ratio", "1/3", "--ratio", "2 of 5")
    carseq(
        "generate", *sizes, "--utilisation", 0.8, "--planted", "-o", made, "--solution", solution
    )
    facts = as_json("info", made)
    assert (facts["cars"], facts["ratios"]) == (300, [[1, 3], [2, 5]])
    assert facts["name"] == "generated-300-2-4-80-0" or name.endswith(".txt")
    assert facts["utilisation"] == pytest.approx([0.805, 0.805], abs=0.006)
    assert as_json("check", made, solution)["cost"] == 0


def test_it_prints_csplib_text():
    assert carseq("generate").startswith("100 5 20\n1 2 1 2 1\n2 3 3 5 5\n")


def test_a_request_that_cannot_be_met_is_refused():
    assert "--classes" in refused("generate", "--classes", 2, "--planted")
