import numpy as np
import pytest

import solver
from solver.evaluation import evaluate
from solver.figure import assembly_line
from tests.solver.rules.lists import order_list, random_list


@pytest.mark.parametrize("seed", range(12))
def test_the_marks_and_the_row_counts_add_up_to_the_violations(seed):
    instance = random_list(seed, 30)
    order = np.random.default_rng(seed).permutation(instance.given_order).tolist()
    score = evaluate(instance, order, "excess")

    figure = assembly_line(instance, order, instance.sequence_of(order), "excess")

    counts = [int(name.split(": ")[-1]) for name in figure.layout.yaxis.ticktext if name != "Paint"]
    marked = [0] * len(counts)
    for row, text in zip(figure.data[1].y, figure.data[1].text, strict=True):
        marked[row] += int(text[1:] or 1)
    assert marked == counts
    assert sum(counts) == score.hard + score.high + score.low


def test_paints_have_their_own_colour_and_names_stay_text():
    rule = {"cars": "A = x", "at_most": 1, "in_any": 2, "priority": "hard", "name": "<b>X</b>"}
    instance = order_list("A;Colour", ["x;black", "y;<i>odd"] * 3, [rule])

    figure = solver.solve(instance, max_cycles=2).figure()

    paints = {bar.name: bar.marker.color for bar in figure.data[2:]}
    assert set(paints) == {"black", "&lt;i&gt;odd"}
    assert int(paints["black"].lstrip("#")[:2], 16) < 64
    assert figure.layout.yaxis.ticktext[0] == "&lt;b&gt;X&lt;/b&gt;: 0"
