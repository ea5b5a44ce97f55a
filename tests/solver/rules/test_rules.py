import json
from itertools import permutations

import pytest

from solver import Instance, InstanceError
from solver.evaluation import evaluate
from solver.explanation import broken_rules, relaxed
from solver.instance import Day
from solver.rules.applying import with_rules, without_rules
from solver.rules.rule import Rule
from tests.solver.instances import instance_of, shuffled
from tests.solver.rules.lists import obvious_violations, order_list, random_list

COLUMNS = "Engine;Options;Roof;Trim and finish;Wheel"
ROWS = [
    'EV;S403A, Tow bar;x;Black and White;18"',
    "ev ;S403AB S1;;Black;17",
    "Diesel;S1, S403A;x;a|b;17.0",
    "Hybrid;bar;;;16",
]


def matching(condition):
    instance = order_list(COLUMNS, ROWS, [{"cars": condition, "at_most": 4}])
    return [car for car, c in enumerate(instance.given_order) if c in instance.matches[0].cars]


@pytest.mark.parametrize(
    ("condition", "cars"),
    [
        ("Roof", [0, 2]),
        (" engine=Ev ", [0, 1]),
        ("Engine != EV | Hybrid", [2]),
        ("Options has s403a", [0, 2]),
        ("Options has S1", [1, 2]),
        ("Options has Tow bar", [0]),
        ("Options has bar", [3]),
        ("Engine = EV AND Roof", [0]),
        ("Trim and finish = Black and White and Roof", [0]),
        ('Trim and finish = "a|b" | ""', [2, 3]),
        ('Wheel = 18" | 17', [0, 1, 2]),
        ("Engine = __import__('os')", []),
    ],
)
def test_a_condition_matches_these_cars(condition, cars):
    assert matching(condition) == cars


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (
            {"cars": "Engin = EV", "at_most": 1},
            "no column 'Engin': the nearest heading is 'Engine'",
        ),
        ({"cars": "Engine = EV and Rof", "at_most": 1}, "no column 'Rof'"),
        ({"cars": "Wheel > 17", "at_most": 1}, "compares with =, != or has"),
        ({"cars": "Engine", "at_most": 1}, "not a column of yes and no"),
        ({"cars": "Engine =", "at_most": 1}, "a value is missing"),
        ({"at_most": 1}, "Cars is empty"),
        ({"cars": "Roof"}, "needs At least, At most or Before"),
        ({"cars": "Roof", "at_least": 3, "at_most": 2}, "At least 3 is above At most 2"),
        ({"cars": "Roof", "at_least": 3, "in_any": 2}, "do not fit into 2 positions"),
        ({"cars": "Roof", "at_most": 1, "to": 5}, "To 5 is off the line, which has 4 cars"),
        ({"cars": "Roof", "at_most": 1, "from": -5}, "From -5 is off the line"),
        ({"cars": "Roof", "at_most": 1, "from": -1, "to": 2}, "comes after To"),
        ({"cars": "Roof", "at_most": 1, "from": 0}, "there is no 0"),
        ({"cars": "Roof", "at_most": 1, "in_any": 2, "in_each": 2}, "not both"),
        ({"cars": "Roof", "at_most": 1, "in_any": 1001}, "past the limit of 1,000"),
        ({"cars": "Roof", "at_most": "1.000"}, "whole number"),
        ({"cars": "Roof", "at_most": True}, "whole number"),
        ({"cars": "Roof", "at_most": -1}, "0 or more"),
        ({"cars": "Roof", "at_mots": 1}, "did you mean At most"),
        ({"cars": "Roof", "before": "Engine = EV", "at_most": 1}, "takes no At most"),
        ({"cars": "Roof", "at_most": 1, "priority": "urgent"}, "hard, high or low"),
        ({"cars": "x" * 501, "at_most": 1}, "501 characters is past the limit of 500"),
        ("Roof", "must map headings"),
    ],
)
def test_a_wrong_rule_gets_its_number_and_the_cause(rule, cause):
    with pytest.raises(InstanceError, match=f"rule 2: .*{cause}"):
        order_list(COLUMNS, ROWS, [{"Cars": "Roof", "At most": 2.0, "To": ""}, rule])


def test_too_many_rules_are_refused_before_any_is_read():
    with pytest.raises(InstanceError, match="201 rules is past the limit of 200"):
        order_list(COLUMNS, ROWS, [None] * 201)


@pytest.mark.parametrize(
    ("cells", "sentence"),
    [
        ({"at_most": 2, "in_any": 5}, "At most 2 cars with X in any 5"),
        ({"at_most": 10, "in_any": 11}, "At most 10 cars with X in a row"),
        ({"at_most": 1, "in_any": 3}, "At least 2 other cars between two cars with X"),
        ({"at_least": 1, "in_each": 10}, "At least 1 car with X in each block of 10"),
        ({"at_least": 3, "at_most": 3, "to": 9}, "Exactly 3 cars with X in positions 1 to 9"),
        ({"at_most": 0, "from": 411}, "No car with X from position 411 on"),
        ({"at_least": 1, "at_most": 2, "from": -2}, "1 to 2 cars with X in the last 2 positions"),
        ({"before": "Y"}, "Every car with X comes before the first with Y"),
    ],
)
def test_a_rule_reads_as_a_sentence(cells, sentence):
    assert Rule.from_mapping({"cars": "X"} | cells).sentence == sentence


@pytest.mark.parametrize(
    ("rules", "warning"),
    [
        (
            [{"at_least": 3, "in_any": 4}],
            "Rule 1 cannot be kept: it needs 3 cars with Roof, and the list has 2.",
        ),
        (
            [{"at_most": 0, "to": 2}, {"at_most": 1, "from": 3}],
            "Rules 1 and 2 cannot be kept: together they leave room for 1 car with Roof, "
            "and the list has 2.",
        ),
        (
            [{"before": "Engine = Hybrid"}, {"cars": "Engine = Hybrid", "before": "Roof"}],
            "Rules 1 and 2 cannot both be kept: each puts cars first that the other puts last.",
        ),
        ([{"cars": "Engine = EV | LPG", "at_most": 2}], "Rule 1: no car has 'LPG' under Engine."),
    ],
)
def test_a_doubt_is_told_before_any_search(rules, warning):
    rules = [{"cars": "Roof", "priority": "hard"} | rule for rule in rules]
    assert order_list(COLUMNS, ROWS, rules).warnings == (warning,)


def test_what_is_called_impossible_is_impossible():
    refused = [random_list(seed, 5) for seed in range(60)]
    refused = [each for each in refused if any("cannot" in text for text in each.warnings)]
    assert len(refused) > 5
    for instance in refused:
        assert all(evaluate(instance, o).hard for o in set(permutations(instance.given_order)))


@pytest.mark.parametrize("seed", range(60))
def test_rules_are_scored_stored_and_taken_off(seed):
    instance = random_list(seed, 1 + seed)
    order = shuffled(instance, seed)
    score, sequence = evaluate(instance, order), instance.sequence_of(order)
    totals = {"hard": 0, "high": 0, "low": 0}
    for option, count in zip(instance.options, score.by_option, strict=True):
        totals["high" if option.high_priority else "low"] += count
    for match, count in zip(instance.matches, score.by_rule, strict=True):
        if match.option is None:
            assert count == obvious_violations(instance, sequence, match.rule)
            totals[match.rule.priority] += count
        else:
            assert count == score.by_option[match.option]
    assert totals == {"hard": score.hard, "high": score.high, "low": score.low}
    assert Instance.from_dict(json.loads(json.dumps(instance.to_dict()))) == instance
    assert with_rules(without_rules(instance), instance.rules) == instance
    assert without_rules(instance).car_count == instance.car_count


def test_an_instance_without_rules_is_stored_in_format_1():
    stored = instance_of([(1, 2)], [(2, "1")]).to_dict()
    assert stored["format"] == 1
    assert not stored.keys() & {"applied", "warnings", "earlier_rows", "earlier_columns"}


def test_a_ratio_becomes_an_option_and_can_be_relaxed():
    instance = order_list(COLUMNS, ROWS, [{"cars": "Engine = EV", "at_most": 1, "in_any": 3}])
    assert [(o.name, o.capacity, o.window) for o in instance.options] == [("Engine = EV", 1, 3)]
    assert [(c.label, c.demand, c.needs) for c in instance.classes] == [
        ("1a", 2, (True,)),
        ("1b", 2, (False,)),
    ]
    assert not instance.side_constraints
    eased = relaxed(instance, 0)
    assert (eased.rules[0].in_any, eased.options[0].window) == (2, 2)


def test_a_priority_that_the_day_does_not_rank_is_ranked_last():
    rule = {"cars": "Colour = red", "at_most": 0, "to": 1, "priority": "low"}
    instance = order_list("Colour", ["red", "red"], [rule], Day(("high", "colour")))
    assert evaluate(instance, instance.given_order).cost == 1
    assert without_rules(instance).day.ranking == ("high", "colour")


def test_a_benchmark_instance_takes_rules_on_its_options():
    rule = {"cars": "o0 = yes", "at_most": 1, "in_any": 2, "priority": "hard", "name": "Roofs"}
    instance = with_rules(instance_of([(2, 3)], [(5, "1"), (2, "0")]), [rule])
    assert broken_rules(instance, [0, 0, 0, 1, 1, 0, 0]) == [
        "Rule 1 (Roofs), which is hard, has 3 violations at positions 1 to 3, 6 to 7."
    ]
