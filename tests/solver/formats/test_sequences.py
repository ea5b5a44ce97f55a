import pytest

from solver import InstanceError
from solver.formats.sequences import parse_sequence
from solver.formats.source import Source
from tests.solver.formats.samples import CSPLIB, ORDERS, parse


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
        ('{"cost": 0}', CSPLIB, "a list under"),
        ("7\n8\n10\n11\n12\n20\n", ORDERS, "leading zeros have been lost"),
        ("007 007 010 011 012 020", ORDERS, "listed twice"),
    ],
)
def test_a_wrong_sequence_is_refused_with_its_cause(text, content, cause):
    with pytest.raises(InstanceError, match=cause):
        order_in(text, content)
