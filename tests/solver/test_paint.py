from hypothesis import given

from solver.evaluation import evaluate
from solver.paint import fewest_batches, least_colour_changes, least_overrun
from tests.solver.instances import every_order, examples, problems, seeds, shuffled


def painted(instance, kept):
    """An order with the colours that `fewest_batches` gives."""
    left = shuffled(instance).tolist()
    for c in kept:
        left.remove(c)
    order = list(kept)
    for colour in fewest_batches(instance, kept):
        order.append(next(c for c in left if instance.colour_of[c] == colour))
        left.remove(order[-1])
    return order


def paint_score(instance, order):
    score = evaluate(instance, order)
    return score.batch_overrun, score.colour_changes


@examples(150)
@given(problems(cars=8, options=1, classes=3, days=True))
def test_the_colour_bounds_are_the_true_optimum(problem):
    instance, _ = problem
    best = min(paint_score(instance, order) for order in every_order(instance))
    assert (least_overrun(instance), least_colour_changes(instance)) == best


@examples(400)
@given(problems(cars=60, options=1, days=True))
def test_the_first_order_of_a_day_meets_the_colour_bounds(problem):
    instance, _ = problem
    bounds = least_overrun(instance), least_colour_changes(instance)
    assert paint_score(instance, painted(instance, [])) == bounds


@examples(150)
@given(problems(cars=8, options=1, classes=3, days=True), seeds)
def test_the_least_overrun_after_kept_cars_is_reached(problem, seed):
    instance, _ = problem
    kept = shuffled(instance, seed)[: seed % instance.car_count].tolist()
    orders = (order for order in every_order(instance) if order[: len(kept)] == kept)
    least = min(paint_score(instance, order)[0] for order in orders)
    assert least_overrun(instance, kept) == least
    assert paint_score(instance, painted(instance, kept))[0] == least
