from dataclasses import replace

import numpy as np
import pytest

import solver
from solver.instance import Day
from solver.replanning import changes
from tests.solver.instances import crowded
from tests.solver.rules.lists import order_list

ROWS = [
    f"{car};{car % 4 // 3};{int(car % 7 < 2)};{'rgbw'[car * car % 7 % 4]}" for car in range(130)
]


def day_of(cars, rules=()):
    options = [("Roof", 1, 3), ("Hook", 2, 6, False)]
    rows = [ROWS[car] for car in cars]
    day = order_list("Order;Roof;Hook;Colour", rows, rules, Day(batch_limit=9), options=options)
    return replace(day, identifiers=tuple(cars))


def rank(instance, sequence):
    score = solver.score(instance, sequence)
    return score.batch_overrun, score.hard, score.cost


def longest_common(one, other):
    row = [0] * (len(other) + 1)
    for item in one:
        above = row.copy()
        for index, each in enumerate(other, 1):
            row[index] = above[index - 1] + 1 if item == each else max(above[index], row[index - 1])
    return row[-1]


@pytest.mark.parametrize("seed", range(20))
def test_moved_cars_are_those_outside_a_longest_common_subsequence(seed):
    random = np.random.default_rng(seed)
    one, other = (random.choice(30 if seed % 2 else 4, 20, seed % 2 == 0).tolist() for _ in "ab")
    found = changes(one, other)
    common = sum(min(one.count(car), other.count(car)) for car in set(one))
    assert len(found.moved) == common - longest_common(one, other)
    assert len(found.added) == len(found.removed) == 20 - common
    assert all(one[earlier] == other[now] for earlier, now in found.moved)


@pytest.fixture(scope="module")
def plan():
    return solver.solve(day_of(range(120)), max_cycles=60).sequence


@pytest.mark.parametrize("max_moved", [0, 2, None, 120])
def test_a_changed_list_is_replanned_within_the_limit_and_no_car_moves_for_nothing(plan, max_moved):
    gone = {plan[3], plan[40], plan[90]}
    rush = {"cars": "Order = 125", "at_least": 1, "to": 30, "priority": "hard"}
    changed = day_of([car for car in range(127) if car not in gone], [rush])
    result = solver.replan(changed, plan, keep=10, max_moved=max_moved, time_limit=0.4)
    sequence = result.sequence
    assert sorted(sequence) == list(changed.identifiers)
    assert sequence[:9] == [car for car in plan[:10] if car not in gone]
    assert sequence.index(125) < 30
    assert result.score == solver.score(changed, sequence)
    assert result.moved == 117 - longest_common(plan, sequence)
    assert result.moved <= (6 if max_moved is None else max_moved)
    moved = [sequence[now] for _, now in changes(plan, sequence).moved]
    for car in moved:
        rest = [other for other in sequence if other != car]
        for cut in range(9, len(sequence)):
            back = [*rest[:cut], car, *rest[cut:]]
            if len(changes(plan, back).moved) < len(moved):
                assert rank(changed, back) > rank(changed, sequence)


def test_a_plan_that_cannot_be_bettered_stays_as_it_is():
    instance = order_list("Roof", ["1", "0", "0"] * 20, options=[("Roof", 1, 2)])
    result = solver.replan(instance, instance.identifiers, max_moved=60)
    assert (result.sequence, result.moved, result.status) == ([*instance.identifiers], 0, "optimal")


def test_a_batch_that_a_lost_car_makes_too_long_is_parted():
    colours = list("rrrgrrrbbg")
    whole = order_list("Colour;Roof", [f"{c};0" for c in colours], options=[("Roof", 1, 2)])
    rows = [f"{c};0" for c in colours[:3] + colours[4:]]
    changed = order_list("Colour;Roof", rows, day=Day(batch_limit=3), options=[("Roof", 1, 2)])
    changed = replace(changed, identifiers=whole.identifiers[:3] + whole.identifiers[4:])
    mended = solver.replan(changed, whole.identifiers, max_moved=1, time_limit=0.2)
    assert (mended.score.batch_overrun, mended.moved) == (0, 1)
    stuck = solver.replan(changed, whole.identifiers, max_moved=0, time_limit=0.05)
    assert (stuck.score.batch_overrun, stuck.status) == (3, "time_limit")
    assert stuck.lower_bound <= stuck.cost
    assert "more cars may move" in stuck.explanation


def test_a_list_without_identifiers_is_matched_by_class():
    instance = crowded()
    previous = instance.sequence_of(np.repeat(np.arange(12), instance.demand))
    result = solver.replan(instance, previous, max_moved=4, time_limit=0.1)
    assert 0 < result.moved <= 4
    assert result.cost < solver.score(instance, previous).cost


@pytest.mark.parametrize(
    ("previous", "settings", "cause"),
    [
        ([1, 1], {}, "lists the car '1' 2 times"),
        (["x"], {}, "no car in common"),
        ("plan.csv", {}, "must be a list"),
        (None, {}, "must be a list"),
        ([1, 2], {"keep": 3}, "more than the 2 cars"),
        ([1, 2], {"max_moved": -1}, "max_moved: must be a whole number"),
    ],
)
def test_a_plan_that_cannot_be_used_is_refused(previous, settings, cause):
    with pytest.raises(solver.SettingError, match=cause):
        solver.replan(day_of(range(9)), previous, **settings)
