import pytest

from solver.evaluation import evaluate
from solver.instance import Day
from tests.solver.formats.samples import HEXALY, ROADEF, parse, reading, refusal, zipped


def changed(part, old, new):
    assert old in ROADEF[part]
    return ROADEF | {part: ROADEF[part].replace(old, new)}


def test_the_last_date_is_the_day_and_the_rest_is_fixed():
    day = parse(ROADEF)
    assert day.identifiers == ("001", "003", "004", "005")
    assert [(c.colour, c.demand) for c in day.classes] == [("4", 2), ("4", 1), ("5", 1), ("7", 0)]
    assert day.day == Day(("colour", "high", "low"), 2, (3, 0))
    assert [option.high_priority for option in day.options] == [True, False]


def test_every_earlier_date_is_fixed():
    assert parse(changed("vehicles.txt", "2003 38 2;9", "2003 9 5;9")).day.earlier == (3, 0)


@pytest.mark.parametrize("content", [ROADEF, HEXALY], ids=["roadef", "hexaly"])
def test_the_given_order_has_the_score_worked_out_by_hand(content):
    day = parse(content)
    # Colours 4|4 4 5 4; HPRC1 1|1 0 0 1; LPRC1 1 0|0 1 1 0.
    assert evaluate(day, day.given_order).cost == 2 * 1_000_000 + 1 * 1_000 + 2


def test_files_are_known_by_content_with_any_separator_and_row_order():
    header, *cars = ROADEF["vehicles.txt"].splitlines()
    texts = [*list(ROADEF.values())[1:], "\n".join([header, *reversed(cars)])]
    day = parse({f"{n}.csv": text.replace(";", ",") for n, text in enumerate(texts)})
    assert day == parse(ROADEF)


def test_a_zip_holds_a_day_in_each_folder():
    files = {f"{day}/{part}": text for day in ("mon", "tue") for part, text in ROADEF.items()}
    assert [day.name for day in reading(zipped(files)).instances] == ["mon", "tue"]


def test_missing_files_are_named_once():
    (problem,) = reading({part: ROADEF[part] for part in ("vehicles.txt", "ratios.txt")}).problems
    assert "paint_batch_limit.txt, optimization_objectives.txt" in problem.cause


@pytest.mark.parametrize(
    ("part", "old", "new", "line", "cause"),
    [
        ("ratios.txt", "1/3", "03-Jan", 3, "turned it into a date"),
        ("ratios.txt", "1/3", "4/3", 3, "greater than q"),
        ("vehicles.txt", ";003;", ";2.20338E+10;", 5, "has rounded the identifier"),
        ("vehicles.txt", ";003;", ";001;", 5, "already on line 4"),
        ("vehicles.txt", "004;5;0;1", "004;5;0", 6, "LPRC1 is blank"),
        ("vehicles.txt", "2003 38 3;2", "03/08/2003;2", 5, "not a year, a week and a day"),
        ("vehicles.txt", "LPRC1", "LPRC2", 1, "LPRC1 has a ratio, but no column"),
        ("optimization_objectives.txt", "paint_color_batches", "due_dates", 2, "'due_dates'"),
        ("paint_batch_limit.txt", "2;", "two;", 2, "whole number"),
    ],
)
def test_a_fault_is_given_with_its_file_and_line(part, old, new, line, cause):
    error = refusal(changed(part, old, new))
    assert (error.source, error.line) == (part, line)
    assert cause in error.cause


def test_an_option_without_a_ratio_is_not_dropped():
    assert "'LPRC1' has no ratio" in refusal(changed("ratios.txt", "1/3;0;LPRC1;", "")).cause


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2 0 2\n", "2 5 2\n", "objective order is 0 to 4"),
        ("4 3 1 0", "4 2 1 0", "2 cars here, but 3 in the plan"),
        ("\n3\n1\n", "\n3\n", "after 5 of the plan's 6"),
        ("\n3\n1\n", "\n4\n1\n", "names class 4"),
    ],
)
def test_hexaly_faults(old, new, cause):
    assert cause in refusal(HEXALY.replace(old, new)).cause
