from dataclasses import replace

import pytest

import solver
from solver import Instance, InstanceError, SettingError
from solver.editing.changed_lists import read_changed_list
from solver.editing.edits import Edits, check_kept, edited
from solver.editing.identifiers import identified
from solver.editing.placements import Placement, placements
from solver.examples import load_examples
from solver.formats import read_files
from solver.replanning import replan_of
from solver.rules.applying import with_rules

HEADER = "Order;Colour;Model;Roof (1/2)\n"
ROWS = "A1;Red;Van;✓\nA2;Blue;Van;x\nA3;Red;Car;x\nA4;Blue;Car;✓\nA5;Red;Car;x\n"
NO_TWO_VANS = {"cars": "Model = Van", "at_most": 1, "in_any": 2, "priority": "hard"}


def listed(rows=ROWS, rules=(NO_TWO_VANS,)):
    return with_rules(read_files([("cars.csv", (HEADER + rows).encode())]).one(), rules)


def cars_of(instance):
    """Each car's row, colour and options, by identifier."""
    classes = (instance.classes[c] for c in instance.given_order)
    cars = zip(instance.identifiers, instance.rows, classes, strict=True)
    return {name: (row, c.colour, c.needs) for name, row, c in cars}


@pytest.mark.parametrize("example", load_examples())
def test_any_list_can_block_a_car_and_bring_it_back(example):
    instance = load_examples()[example]
    order = instance.given_order or [
        c for c, each in enumerate(instance.classes) for _ in range(each.demand)
    ]
    named = identified(instance, order[::-1])
    if not instance.identifiers:
        assert named.order_of(range(1, len(order) + 1)) == list(order[::-1])
    car = named.identifiers[3]
    blocked = Instance.from_dict(edited(named, Edits(block=[car])).to_dict())
    assert cars_of(blocked) == {name: it for name, it in cars_of(named).items() if name != car}
    back = edited(blocked, Edits(unblock=[car]))
    assert (cars_of(back), back.blocked) == (cars_of(named), ())
    assert solver.score(back, named.identifiers) == solver.score(named, named.identifiers)


def test_a_new_car_is_read_by_the_list_s_own_marks_and_meets_its_rules():
    new = [
        {"Order": "N1", "Colour": " red", "Model": "van", "Roof": True},
        {"Order": "N2", "Colour": "Green", "Roof": "X"},
        {"Order": 7, "Colour": "Blue"},
    ]
    instance = edited(listed(), Edits(add=new))
    assert cars_of(instance) == cars_of(listed()) | {
        "N1": (("N1", "red", "van", "✓"), "Red", (True,)),
        "N2": (("N2", "Green", "", "X"), "Green", (False,)),
        "7": (("7", "Blue", "", "x"), "Blue", (False,)),
    }
    assert solver.score(instance, ["N1", "A1", "A3", "A2", "A4", "A5", "N2", "7"]).hard == 1


@pytest.mark.parametrize(
    ("edits", "field", "words"),
    [
        ({"block": ["A9"]}, "block", "no car 'A9'"),
        ({"block": ["A1", "A2", "A3", "A4", "A5"]}, "block", "leave no car"),
        ({"unblock": ["A1"]}, "unblock", "not blocked"),
        ({"add": [{"Colour": "Red"}]}, "add.0", "identifier under Order"),
        ({"add": [{"Order": "A1", "Colour": "Red"}]}, "add.0", "already in the list"),
        ({"block": ["A1"], "add": [{"Order": "A1"}]}, "add.0", "among the blocked"),
        ({"add": [{"Order": "N"}]}, "add.0", "needs a colour"),
        ({"add": [{"Order": "N", "Color": "Red"}]}, "add.0", "no column 'Color'"),
        ({"add": [{"Order": "N", "Roof": "maybe"}]}, "add.0", "not a yes or a no"),
        ({"add": [{"Order": "N\0"}]}, "add.0", "cannot be shown"),
        ({"pin": {"A1": 6}}, "pin", "off the line of 5 cars"),
        ({"due": {"A1": 0}}, "due", "off the line"),
        ({"pin": {"A1": 2, "A2": 2}}, "pin", "cannot both hold"),
        ({"pin": {"A1": 4}, "due": {"A1": 3}}, "due", "cannot both hold"),
        ({"block": ["A1"], "due": {"A1": 3}}, "due", "no car 'A1'"),
    ],
)
def test_an_edit_that_cannot_be_made_is_refused_with_its_cause(edits, field, words):
    with pytest.raises(SettingError, match=words) as refusal:
        edited(listed(), Edits(**edits))
    assert refusal.value.field == field


@pytest.mark.parametrize("car", ["A6", 'a "b" and c | d = e', "0041988", "<b>{0}"])
def test_a_pin_holds_its_car_whatever_the_identifier(car):
    instance = edited(listed(), Edits(add=[{"Order": car, "Colour": "Red"}], pin={car: 2}))
    assert placements(instance) == {1: Placement(car, "pin", 2)}
    assert solver.score(instance, ["A1", car, "A2", "A3", "A4", "A5"]).hard == 0
    assert solver.score(instance, ["A1", "A3", "A2", car, "A4", "A5"]).hard == 1


def test_a_car_that_rules_cannot_tell_from_another_is_not_pinned():
    with pytest.raises(InstanceError, match="cannot be told from another"):
        edited(listed(), Edits(add=[{"Order": "a1", "Colour": "Red"}], pin={"a1": 2}))


def test_placements_carry_on_until_they_are_removed_or_their_car_goes():
    own = {"cars": "order=A3", "at_least": 1, "from": 1, "to": 2, "priority": "hard"}
    first = edited(listed(rules=[own]), Edits(pin={"A1": 5}, due={"A2": 3}))
    second = edited(first, Edits(block=["A3"]))
    assert list(map(str, placements(second).values())) == [
        "A1 pinned at position 4",
        "A2 due by position 3",
    ]
    assert "“A1 pinned at position 5” has become" in second.warnings[-1]
    assert edited(second, Edits(pin={"A1": None}, due={"A2": None})).rules == ()


def test_rules_are_fitted_to_a_shorter_line_with_a_warning():
    vans = {"cars": "Model = Van", "at_most": 1}
    rules = [vans | {"from": 2, "to": 5}, vans | {"from": 5}, vans | {"from": -5, "to": 2}]
    shorter = edited(listed(rules=rules), Edits(block=["A5"]))
    assert [(rule.first, rule.last) for rule in shorter.rules] == [(2, -1), (1, 2)]
    assert sum("The line now has 4 cars" in warning for warning in shorter.warnings) == 3


def test_a_changed_list_takes_over_what_the_earlier_one_had():
    earlier = edited(listed(), Edits(block=["A2"], pin={"A1": 2, "A5": 1}))
    earlier = replace(earlier, day=replace(earlier.day, earlier=(0, 0), batch_limit=2))
    text = "Model;Order;Colour;Roof\nVan;A1;Red;✓\nVan;A2;Blue;x\nCar;A3;Red;x\nCar;B1;Red;✓\n"
    earlier_rows = {"earlier_columns": earlier.columns, "earlier_rows": earlier.rows[:1] * 2}
    earlier = replace(earlier, **earlier_rows)
    changed = read_changed_list([("changed.csv", text.encode())], earlier)
    instance = edited(changed, Edits(), earlier)
    assert (instance.identifiers, instance.options) == (("A1", "A3", "B1"), earlier.options)
    assert [rule.title for rule in instance.rules] == [r.title for r in earlier.rules[:2]]
    assert (instance.day.batch_limit, len(instance.blocked)) == (2, 1)
    assert [instance.classes[c].needs for c in instance.day.earlier] == [(True,), (True,)]
    assert "A2" in edited(changed, Edits(unblock=["A2"]), earlier).identifiers


def test_keeping_cars_is_refused_where_it_must_break_a_due_position():
    instance = edited(listed(), Edits(due={"A5": 3}))
    check_kept(instance, replan_of(instance, instance.identifiers, 2, 1))
    with pytest.raises(SettingError, match="keep at most 2"):
        check_kept(instance, replan_of(instance, instance.identifiers, 3, 1))
