import pytest

from tests.solver.formats.samples import (
    CPMPY,
    ESSENCE,
    MINIZINC_CARS,
    MINIZINC_CARSEQ,
    PYCSP3,
    parse,
    refusal,
)


@pytest.mark.parametrize(("text", "first"), [(MINIZINC_CARS, 1), (ESSENCE, 1), (PYCSP3, 0)])
def test_classes_are_numbered_as_in_the_model(text, first):
    assert parse(text).classes[0].label == first


@pytest.mark.parametrize(
    ("text", "old", "new", "line", "cause"),
    [
        (MINIZINC_CARSEQ, "[0, 0]", "[0, 1]", 4, "min_caps asks for a minimum ratio above 0"),
        (MINIZINC_CARSEQ, "k = ", "due = [1];\nk = ", 6, "due is not part of the problem"),
        (MINIZINC_CARSEQ, "k = [2, 5];", "", None, "option_block_size or k is not defined"),
        (MINIZINC_CARSEQ, "[2, 5];", "[2, 5]", 6, "followed by a semicolon"),
        (MINIZINC_CARSEQ, "[2, 1, 3]", "[2, 1]", 7, "should hold 3 numbers"),
        (MINIZINC_CARSEQ, "[2, 1, 3]", "[2, 1, 4]", None, "add up to 7"),
        (MINIZINC_CARSEQ, "configurations, options", "options, confs", 8, "a row per class"),
        (MINIZINC_CARS, "1, 0 | true, true | 0, 0", "1, 1, 0 | 0, 1, 0", 6, "should hold 2"),
        (MINIZINC_CARS, "n_cars = 6", "n_cars = 60000", 2, "past the limit"),
        (ESSENCE, "(2,2)", "(2,3)", 10, "no such class or option"),
        (ESSENCE, "2 --> 5", "1 --> 5", 7, "each of 1 to 2 once"),
        (ESSENCE, "$ a comment", "letting mincars be function ()", 2, "mincars is not part"),
        (PYCSP3, '"num": 1', '"min": 1, "num": 1', None, "'min', which carseq cannot honour"),
        (PYCSP3, '"num": 1', '"num": 2, "num": 1', None, "given twice"),
        (CPMPY, "[2, 5]", "[2]", None, "problem 1/a: blocks should hold 2"),
        (CPMPY, '"blocks"', '"due": 1, "blocks"', None, "'due', which carseq cannot honour"),
        (PYCSP3, '"demand": 2', '"demand": 2.5', None, "whole number"),
        (PYCSP3, '"demand": 2,', '"demand": 2', 5, "not valid JSON"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_honoured_is_refused_by_name(text, old, new, line, cause):
    error = refusal(text.replace(old, new))
    assert cause in error.cause
    assert error.line == line


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ('<instance format="XCSP3" type="CSP">\n<values> 0 1 2 </values>', "XCSP3 model"),
        ("using CP;\nint nbCars = ...;\ndvar int slot[Slots] in Confs;", "OPL model"),
        ("nbConfs = 6;\nnbOptions = 5;\ndemand = [1, 1, 2, 2, 2, 2];", "OPL data"),
        ("import util, cp.\nmain => go.\ndata(1, 2, 3).", "Picat"),
        ("int: n_cars = 6;\nconstraint forall(i in 1..6)(true);\nsolve satisfy;", "MiniZinc or"),
        ("language Essence 1.3\ngiven n, m : int(1..)\nletting Slots be domain int", "Essence m"),
        (":- lib(ic).\ndata([1, 2, 3]).", "Prolog"),
        ("from cpmpy import *\ndemand = [1, 1, 2]", "Python"),
        ("Minimize\n obj: x\nSubject To\n c: x >= 1\nEnd", "LP or MPS"),
        ("p cnf 3 2\n1 -3 0\n2 3 -1 0", "SAT"),
    ],
)
def test_a_model_is_named_with_what_to_give_instead(text, what):
    cause = refusal(text).cause
    assert what in cause
    assert "as CSPLib text" in cause
