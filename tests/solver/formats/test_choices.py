"""Choices replace the reader's guesses, and a plant keeps them for the next list."""

import json
from dataclasses import replace

import pytest

from solver import InstanceError, SettingError
from solver.formats import Choices, Plant, read_files
from solver.formats.order_lists.instance_roles import plant_of
from tests.public_data import ROOT

LIST = "Tilaus,Erä,Sävy,Luukku\nT1,2,K1,K\nT2,1,K2,E\nT3,4,K1,E\nYht,7,,\n"
NEXT = "Luukku,Uusi,Sävy,Erä,Tilaus\nE,a,K2,3,T8\nK,b,K1,2,T9\n"
CHOICES = Choices(
    roles={"Tilaus": "class", "Erä": "quantity", "Sävy": "colour", "Luukku": "option"},
    ratios={"Luukku": "1/3"},
    yes_marks={"Luukku": ["K"]},
    leave_out=[5],
    batch_limit=4,
    objectives=["colour", "high"],
    rules=[{"cars": "Sävy = K2", "at_most": 0, "to": 1}],
)


def reading(text, **guidance):
    return read_files([("list.csv", text.encode())], **guidance)


@pytest.fixture
def plant():
    return Plant.of("North", reading(LIST, choices=CHOICES).previews[0])


def test_choices_settle_everything_without_a_warning():
    instance = reading(LIST, choices=CHOICES).one()
    assert [(c.label, c.demand, c.colour, c.needs) for c in instance.classes] == [
        ("T1", 2, "K1", (True,)),
        ("T2", 1, "K2", (False,)),
        ("T3", 4, "K1", (False,)),
    ]
    assert (instance.day.ranking, instance.day.batch_limit) == (("colour", "high"), 4)
    assert (len(instance.rules), instance.warnings) == (1, ())


def test_a_row_can_be_taken_back_in_and_a_code_page_chosen():
    text = "Model,Qty,Střecha (1/2)\nA,4,x\nB,5,\nTotal,9,\n"
    choices = Choices(take_in=[4], encoding="cp1250")
    instance = read_files([("a", text.encode("cp1250"))], choices=choices).one()
    assert (instance.car_count, instance.options[0].name, instance.warnings) == (18, "Střecha", ())


def test_a_preview_shows_how_far_the_reader_got():
    shown = reading(LIST, choices=replace(CHOICES, yes_marks={})).previews[0].to_dict()
    assert (shown["question"]["kind"], shown["question"]["columns"]) == ("marks", ["Luukku"])
    assert [row["use"] for row in shown["rows"]] == ["header", "car", "car", "car", "left out"]
    assert shown["columns"][3]["values"] == [["E", 2], ["K", 1]]


def test_a_plant_reads_the_next_list_from_its_file(plant):
    plant = replace(plant, search={"time_limit": 5})
    assert Plant.from_bytes(plant.to_bytes()) == plant
    beside = read_files([("list.csv", NEXT.encode()), ("north.json", plant.to_bytes())])
    for instance in (reading(NEXT, plants=[plant]).one(), beside.one()):
        assert (instance.car_count, (instance.demand @ instance.needs).tolist()) == (5, [2])
        assert (instance.day.batch_limit, len(instance.rules), instance.warnings) == (4, 1, ())
        assert "Read with the plant North." in instance.notes


def test_a_plant_that_does_not_fit_is_passed_over_unless_it_was_named(plant):
    other = "Order,ABS (1/2)\nA1,1\nA2,0\n"
    assert reading(other, plants=[plant]).one().car_count == 2
    assert "does not fit this list" in reading(other, plant=plant).problems[0].cause


def test_a_plant_does_not_hide_what_is_new_in_the_next_list():
    text = "Order,Sunroof 1/2\nA1,x\nA2,\nA3,x\n"
    plant = plant_of(reading(text).one())
    choices = replace(plant.choices, without=["quantity"], yes_marks={"Sunroof": ["x"]})
    plant = replace(plant, choices=choices)
    marked = reading(text.replace("A3,x", "A3,yes"), plant=plant).one()
    assert "'yes' as no" in marked.warnings[0]
    counted = "Order,Sunroof 1/2,Quantity\nA1,x,3\nA2,,2\nA3,x,4\n"
    assert reading(counted, plant=plant).one().car_count == 9


def test_a_plant_does_not_hide_an_order_that_is_cancelled_later():
    text = "Order,Status,Sunroof 1/2\nA1,open,x\nA2,open,\nA3,open,x\n"
    plant = Plant.of("North", reading(text).previews[0])
    later = reading(text.replace("A2,open", "A2,cancelled"), plant=plant).one()
    assert "Status is 'cancelled' in 1 row" in later.warnings[0]


def test_a_guessed_code_page_of_the_rules_is_named():
    rules = "Name,Cars,At most,In any\nAnhängerkupplung,Tow,1,2\n".encode("cp1252")
    files = [("list.csv", b"Order,Tow\nA1,x\nA2,\n"), ("rules.csv", rules)]
    assert read_files(files).one().warnings[0].startswith("rules.csv: The file is not UTF-8")


def test_an_instance_gives_the_plant_that_reads_a_changed_list_alike():
    text = "Tilaus,Sävy,Luukku\nT1,K1,K\nT2,K2,E\n"
    roles = {"Tilaus": "identifier", "Sävy": "colour"}
    first = reading(text, choices=replace(CHOICES, roles=roles, leave_out=())).one()
    again = reading(text, plant=plant_of(first)).one()
    assert replace(again, notes=first.notes) == first


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"carseq_plant": 2}, "upgrade carseq"),
        ({"name": 5}, "name and headings are text"),
        ({"choices": {"batch_limit": -1}}, "batch_limit: takes whole numbers"),
        ({"choices": {"colour": "Lack"}}, "has no 'colour'"),
        ({"search": {"threads": 0}}, "threads"),
        ({"search": {"start": []}}, "takes only time_limit"),
    ],
)
def test_a_wrong_plant_file_is_refused(plant, change, cause):
    with pytest.raises(InstanceError, match=cause):
        Plant.from_bytes(json.dumps(plant.to_dict() | change).encode())


@pytest.mark.parametrize(
    "wrong",
    [{"roles": {"A": "colour", "B": "colour"}}, {"leave_out": ["2"]}, {"encoding": "rot13"}],
)
def test_wrong_choices_are_refused(wrong):
    with pytest.raises(SettingError, match=next(iter(wrong))):
        Choices.from_dict(wrong)


def test_the_plant_file_in_the_manual_works():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    plant = Plant.from_bytes(page.split("```json")[1].split("```")[0].encode())
    instance = reading("Order,Lack,Engine\nA1,K1,EV\nA2,K2,Gas\n", plant=plant).one()
    assert (instance.colours, instance.day.batch_limit) == (("K1", "K2"), 20)
    assert instance.rules[0].in_each == 10
