"""`solver.read` on data frames and dictionaries, with roles, and with wrong arguments."""

import datetime

import pandas as pd
import polars as pl
import pytest

import solver

RECORDS = [
    {"Nr": 17, "Shade": "K1", "Sunroof": True, "Due": datetime.date(2026, 3, 2), "Pack": "007"},
    {"Nr": 4, "Shade": "K2", "Sunroof": False, "Due": datetime.date(2026, 3, 4), "Pack": "120"},
    {"Nr": 9, "Shade": "K1", "Sunroof": False, "Due": datetime.date(2026, 3, 4), "Pack": "120"},
]
ROLES = {"identifier": "Nr", "colour": "Shade"}
RULES = [{"cars": "Sunroof and Due = 2026-03-02", "at_least": 1, "from": -1, "priority": "hard"}]


@pytest.mark.parametrize("kind", [list, pd.DataFrame, pl.DataFrame, pl.LazyFrame])
def test_rows_go_in_and_come_back_with_their_types(kind):
    instance = solver.read(kind(RECORDS), RULES, ROLES)
    assert (instance.identifiers, instance.colours) == ((17, 4, 9), ("K1", "K2"))
    result = solver.solve(instance, target=1_000, time_limit=120)
    assert result.sequence == [4, 9, 17]
    assert result.rows() == [
        {"Position": position, **RECORDS[row], "Violations": ""}
        for position, row in enumerate((1, 2, 0), 1)
    ]


def test_identifiers_of_text_stay_text_and_an_index_is_a_column():
    frame = pd.DataFrame({"Order": ["1", "2"], "ABS (1/2)": [1.0, None]}).set_index("Order")
    instance = solver.read(frame)
    assert (instance.identifiers, instance.demand.tolist()) == (("1", "2"), [1, 1])


def test_a_role_can_be_declined():
    records = [{"Order": "a", "Colour": "Red", "ABS (1/2)": 1}]
    assert solver.read(records).day
    assert solver.read(records, columns={"colour": None}).day is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((None,), "source: must be a path, a data frame or a list of dictionaries"),
        (([1, 2],), "source: row 1 must be a dictionary"),
        (("Order,ABS\n1,0",), "source: must be a file's path, not its text"),
        ((RECORDS, RULES[0]), "rules: must be a path"),
        ((RECORDS, RULES, ["Nr"]), "columns: must map roles to headings"),
        ((RECORDS, RULES, {"paint": "Shade"}), "columns: a role is one of identifier"),
        ((RECORDS, RULES, {"colour": "Nr", "class": "Nr"}), "cannot have two roles"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message):
    with pytest.raises(solver.SettingError, match=message):
        solver.read(*arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "no order list"),
        ((RECORDS, RULES, {"colour": "Shad"}), "the nearest is Shade"),
        ((RECORDS * 2, RULES, ROLES), "line 4: the identifier '17' is already on line 1"),
        ((RECORDS, [{"cars": "Sunroof"}], ROLES), "rule 1: the rule needs At least"),
    ],
)
def test_wrong_data_is_named(arguments, message):
    with pytest.raises(solver.InstanceError, match=message):
        solver.read(*arguments)
