import pytest

from tests.solver.formats.samples import (
    CLASSES,
    CSPLIB,
    RATIOS,
    essentials,
    parse,
    reading,
    refusal,
)


@pytest.mark.parametrize(
    "text",
    [
        CSPLIB.replace(" ", "\t"),
        CSPLIB.replace(" ", ","),
        CSPLIB.replace("2 5\n", "2 5\nThe classes:\n"),
        "cars;options;classes\n" + CSPLIB.replace(" ", ";"),
        "Made in 1999, with 6 cars.\n# 1 2 3\n" + CSPLIB + "That was all 3 of them.\n",
        CSPLIB.replace("2 5\n", "2 5  % the windows\n\n# classes\n"),
    ],
)
def test_separators_prose_and_comments_change_nothing(text):
    assert essentials(parse(text)) == (RATIOS, CLASSES)


def test_classes_keep_their_numbers_their_twins_and_their_empty_ones():
    instance = parse("3 1 3\n1\n2\n1 2 1\n2 0 0\n3 1 1\n")
    assert [(c.label, c.demand) for c in instance.classes] == [(1, 2), (2, 0), (3, 1)]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("6 2 3", "7 2 3", 1, "add up to 6 cars, but this line says 7"),
        ("6 2 3", "6 2", 1, "expected 3 numbers"),
        ("6 2 3", "6 2 2", 6, "announces 2 classes"),
        ("6 2 3", "6 2 0", 1, "no classes"),
        ("6 2 3", "50001 2 3", 1, "past the limit of 50,000"),
        ("6 2 3", "6 65 3", 1, "past the limit of 64"),
        ("6 2 3", "6 2 5001", 1, "past the limit of 5,000"),
        ("1 2\n2 5", "3 2\n2 5", 2, "p cannot be greater than q"),
        ("2 5", "2 1001", 3, "a window of 1,001"),
        ("1 2\n2 5\n", "", 2, "two ratio lines"),
        ("2 5\n", "", 3, "a ratio line is missing"),
        ("2 3 0 0\n", "", 5, "class line 3 of 3 is missing"),
        ("1 1 1 1", "1 1 1 2", 5, "flag 2"),
        ("1 1 1 1", "1 1 l 1", 5, "'l' is not a whole number"),
        ("1 1 1 1", "1 -1 1 1", 5, "negative"),
        ("1 1 1 1", "0 1 1 1", 5, "listed twice"),
    ],
)
def test_a_fault_is_given_with_its_line(old, new, line, cause):
    error = refusal(CSPLIB.replace(old, new))
    assert (error.source, error.line) == ("sample", line)
    assert cause in error.cause


def test_several_instances_are_named_by_their_titles_and_fail_one_by_one():
    lacking = CSPLIB.replace("1 2\n2 5\n", "")
    found = reading(
        f"# Problem 1/a\n{CSPLIB}\n# Problem 2/b\n{lacking}\n# Problem 3-c\n{CSPLIB}{CSPLIB}"
    )
    assert [instance.name for instance in found.instances] == ["1/a", "3-c", "sample (4)"]
    assert [problem.cause[:32] for problem in found.problems] == [
        "problem 2/b: the two ratio lines"
    ]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (CSPLIB.replace("\n", " "), "sample"),
        (CSPLIB.replace("\n", " ", 3), "sample"),
        (CSPLIB.replace(" ", "\n"), "sample"),
        (", ".join(CSPLIB.split()), "sample"),
        ("#--- # Problem 60-01 #--- " + CSPLIB.replace("\n", " "), "60-01"),
        ("Instance 7 " + CSPLIB.replace("\n", " "), "7"),
    ],
)
def test_an_instance_whose_line_ends_were_lost(text, name):
    assert (essentials(parse(text)), parse(text).name) == ((RATIOS, CLASSES), name)
    assert refusal(text.rstrip()[:-1]).cause


@pytest.mark.parametrize("line_end", ["\n", " "])
def test_missing_ratio_lines_are_asked_for(line_end):
    lacking = CSPLIB.replace("1 2\n2 5\n", "").replace("\n", line_end)
    assert refusal(lacking).options == ["Option 1", "Option 2"]
    assert refusal(lacking, {"option 1": "1/2"}).options == ["Option 2"]
    given = {"Option 1": "1/2", "Option 2": "2 of 5"}
    assert essentials(parse(lacking, given)) == (RATIOS, CLASSES)
