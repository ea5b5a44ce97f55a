import json
from dataclasses import replace

import pytest
from hypothesis import given

from solver import Instance, InstanceError
from tests.solver.instances import examples, instance_of, problems

NAMED = replace(
    instance_of([(1, 2)], [(2, "1"), (1, "0")]),
    given_order=(0, 1, 0),
    identifiers=("007", "b", "c"),
)


@pytest.mark.parametrize(
    ("ratios", "classes", "cause"),
    [
        ([(3, 2)], [(1, "1")], "p cannot be greater than q"),
        ([(0, 2)], [(1, "1")], "p must be at least 1"),
        ([(1, 1001)], [(1, "1")], "past the limit of 1,000"),
        ([(1, 2)], [(50_001, "1")], "past the limit of 50,000"),
        ([(1, 2)] * 65, [(1, "1" * 65)], "past the limit of 64"),
        ([(1, 2)], [(0, "1")], "no cars"),
        ([(1, 2)], [(2, "1"), (-1, "0")], "negative"),
        ([(1, 2)], [(1, "11")], "2 option flags"),
    ],
)
def test_an_unsound_instance_cannot_be_built(ratios, classes, cause):
    with pytest.raises(InstanceError, match=cause):
        instance_of(ratios, classes)


def test_a_limit_is_a_setting(monkeypatch):
    monkeypatch.setenv("CARSEQ_MAX_CARS", "2")
    with pytest.raises(InstanceError, match="3 cars is past the limit of 2"):
        instance_of([(1, 2)], [(3, "1")])


def test_cars_that_are_alike_keep_their_listed_order():
    assert NAMED.sequence_of([1, 0, 0]) == ["b", "007", "c"]
    assert NAMED.order_of(["c", "007", "b"]) == [0, 0, 1]


@pytest.mark.parametrize(
    ("sequence", "cause"), [(["7", "b", "c"], "unknown"), (["c", "b", "c"], "twice")]
)
def test_a_sequence_names_each_car_once(sequence, cause):
    with pytest.raises(InstanceError, match=cause):
        NAMED.order_of(sequence)


@examples(30)
@given(problems())
def test_the_stored_form_gives_the_same_instance_back(problem):
    for instance in (problem[0], NAMED):
        assert Instance.from_dict(json.loads(json.dumps(instance.to_dict()))) == instance
