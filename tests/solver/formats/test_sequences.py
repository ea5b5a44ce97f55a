import pytest

import solver
from solver import InstanceError
from solver.formats.sequences import parse_sequence, read_sequence
from solver.formats.source import Source
from tests.solver.formats.samples import CSPLIB, ORDERS, parse
from tests.solver.formats.test_sample_lists import FOLDER


def order_in(text, content=CSPLIB):
    return parse_sequence(parse(content), Source("saved", text.encode())).order


@pytest.mark.parametrize(
    "text",
    [
        "0 2 1 2 0 2",
        "0, 2, 1,\n2, 0, 2\n",
        "# cost 0\n0\r\n2\r\n1\r\n2\r\n0\r\n2\r\n",
        "[0, 2, 1, 2, 0, 2]",
        '{"sequence": ["0", "2", "1", "2", "0", "2"]}',
        "class\n0\n2\n1\n2\n0\n2\n",
        "1;0\n2;2\n3;1\n4;2\n5;0\n6;2\n",
        "class,position\n2,5\n0,0\n2,1\n1,2\n2,3\n0,4\n",
        "0  1 0\n2  0 0\n1  1 1\n2  0 0\n0  1 0\n2  0 0\n",
        "Class\tOptions req.\n0\t1 0\n2\t0 0\n1\t1 1\n2\t0 0\n0\t1 0\n2\t0 0\n",
    ],
)
def test_a_sequence_in_anyones_form(text):
    assert order_in(text) == [0, 2, 1, 2, 0, 2]


@pytest.mark.parametrize(
    ("text", "content", "cause"),
    [
        ("", CSPLIB, "no sequence"),
        ("0 2 1 2 0", CSPLIB, "5 cars, not 6"),
        ("0 2 1", CSPLIB, "3 cars, not 6"),
        ("0 2 1 2 0 0", CSPLIB, "3 cars of class 0, not 2"),
        ("1 3 2 3 1 3", CSPLIB, "no class '3'"),
        ("1;0\n2;2\n3;1\n4;2\n5;0\n7;2\n", CSPLIB, "expected position 6"),
        (
            "0 1 0\n2 0 0\n1 0 1\n2 0 0\n0 1 0\n2 0 0\n",
            CSPLIB,
            "line 3: class 1 has the options 1 1",
        ),
        ("Position,Class\n#REF!,0\n2,2\n3,1\n4,2\n5,0\n6,2", CSPLIB, "not '#REF!'"),
        ('{"cost": 0}', CSPLIB, "a list under"),
        ("7\n8\n10\n11\n12\n20\n", ORDERS, "leading zeros have been lost"),
        ("007 007 010 011 012 020", ORDERS, "listed twice"),
    ],
)
def test_a_wrong_sequence_is_refused_with_its_cause(text, content, cause):
    with pytest.raises(InstanceError, match=cause):
        order_in(text, content)


def test_a_table_whose_rows_and_positions_disagree_says_so():
    instance = solver.read(FOLDER / "moved_row_orders.csv")
    saved = read_sequence(instance, FOLDER / "moved_row_result.csv")
    assert saved.sequence == ["A1", "A2", "A3", "A4"]
    assert "rows and the Position column disagree, first on line 3" in saved.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "A8\nA9\nA3\nA1\nA2\n",
        "Order\nA8\nA9\nA3\nA1\nA2\n",
        "A8 A9 A3 A1 A2",
        "A8, A9, A3,\nA1, A2",
        '["A8", "A9", "A3", "A1", "A2"]',
        "1;A8\n2;A9\n3;A3\n4;A1\n5;A2\n",
        "A8,Red\nA9,Red\nA3,Blue\nA1,Red\nA2,Red\n",
        "Plan of 2 March\nOrder,Sunroof\nA8,1\nA9,0\nA3,1\nA1,1\nA2,0\n",
        "Position,Order,Violations\n1,A8,\n2,A9,\n4,A3,\n5,A1,\n7,A2,\n",
        "Order,Seq\nA1,40\nA2,50\nA3,30\nA8,10\nA9,20\n",
    ],
)
def test_an_earlier_plan_may_begin_with_cars_that_are_gone(text):
    instance = solver.read(FOLDER / "moved_row_orders.csv")
    saved = parse_sequence(instance, Source("earlier", text.encode()), is_earlier=True)
    assert saved.sequence == ["A8", "A9", "A3", "A1", "A2"]


@pytest.mark.parametrize(
    "text", ["0 2 1 2 2", "0\n2\n1\n2\n2", "0 1 0\n2 0 0\n1 1 1\n2 0 0\n2 0 0"]
)
def test_an_earlier_plan_of_classes_may_have_another_length(text):
    saved = parse_sequence(parse(CSPLIB), Source("earlier", text.encode()), is_earlier=True)
    assert saved.sequence == ["0", "2", "1", "2", "2"]


def test_cars_that_lost_their_zeros_do_not_pass_for_gone():
    with pytest.raises(InstanceError, match="leading zeros"):
        parse_sequence(parse(ORDERS), Source("earlier", b"7\n008\n010\n"), is_earlier=True)
