import pytest

import solver
from solver.outcome import score_in_words

CARS = [{"Order": n, "Colour": "RRRBBB"[n], "Sunroof": int(n < 5)} for n in range(6)]
RATIO = {"cars": "Sunroof", "at_most": 1, "in_any": 2}
HARD = {"cars": "Order = 0", "at_least": 1, "to": 1, "priority": "hard"}


@pytest.mark.parametrize(
    ("rules", "columns", "sequence", "words"),
    [
        ([HARD], {}, "031425", "every hard rule kept; 5 colour changes, at least 1 is needed"),
        ([HARD], {}, "345012", "1 hard violation; 1 colour change, the fewest possible"),
        ([RATIO], {"colour": None}, "012345", "4 violations"),
        ([RATIO, HARD], {"colour": None}, "012345", "every hard rule kept; 4 other violations"),
    ],
)
def test_a_score_speaks_in_its_own_units(rules, columns, sequence, words):
    instance = solver.read(CARS, rules, columns)
    assert score_in_words(instance, solver.score(instance, list(sequence))) == words


def test_a_certificate_bounds_the_violations():
    instance = solver.read(CARS, [RATIO])
    certificate = solver.solve(instance, "greedy", max_cycles=1).certificate
    words = score_in_words(instance, solver.score(instance, range(6)), certificate)
    assert words.startswith("4 high-priority violations, at least 3 are needed; 1 colour change")
