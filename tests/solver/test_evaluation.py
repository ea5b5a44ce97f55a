import pytest
from hypothesis import given

from solver import InstanceError, SettingError
from solver.evaluation import evaluate
from solver.instance import Day
from tests.solver.instances import examples, instance_of, obvious_score, problems, seeds, shuffled

LINE = instance_of([(1, 3)], [(3, "1"), (2, "0")])


@pytest.mark.parametrize(
    ("order", "windows", "excess"),
    [([0, 0, 0, 1, 1], 2, 3), ([0, 1, 0, 1, 0], 2, 2), ([0, 0, 1, 1, 0], 1, 1)],
)
def test_both_objectives_count_full_windows_only(order, windows, excess):
    assert evaluate(LINE, order).cost == windows
    assert evaluate(LINE, order, "excess").cost == excess


def test_a_day_counts_both_ends_and_the_change_from_yesterday():
    day = Day(("high", "colour", "low"), batch_limit=1, earlier=(0,))
    instance = instance_of([(1, 3)], [(2, "1", "red"), (1, "0", "blue")], day)
    score = evaluate(instance, [1, 0, 0])
    assert (score.high, score.colour_changes, score.batch_overrun) == (3, 2, 1)
    assert score.cost == 3_002_000


@examples(200)
@given(problems(), seeds)
def test_the_evaluator_agrees_with_counting_each_window(problem, seed):
    instance, objective = problem
    order = shuffled(instance, seed)
    score = evaluate(instance, order, objective)
    assert (score.batch_overrun, score.cost) == obvious_score(instance, order, objective)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ([0, 0], "2 cars, not 5"),
        ([0, 0, 0, 0, 1], "4 cars of class 0"),
        ([0, 0, 0, 1, 7], "no class"),
    ],
)
def test_an_order_must_hold_every_car_once(order, cause):
    with pytest.raises(InstanceError, match=cause):
        evaluate(LINE, order)


def test_a_day_cannot_be_counted_in_windows():
    with pytest.raises(SettingError, match="excess"):
        evaluate(instance_of([(1, 2)], [(1, "1")], Day()), [0], "windows")
