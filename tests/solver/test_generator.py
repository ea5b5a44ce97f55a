import numpy as np
import pytest

from solver import SettingError
from solver.evaluation import evaluate
from solver.generator import generate


@pytest.mark.parametrize("planted", [False, True])
@pytest.mark.parametrize(
    ("cars", "options", "classes", "utilisation"),
    [
        (12, 3, 6, 0.95),
        (100, 5, 22, 1.0),
        (100, 5, 30, 0.9),
        (200, 5, 8, 0.9),
        (1_000, 26, 340, 0.7),
        (5_000, 8, 20, 0.9),
        (5_000, 10, 30, 0.9),
        (50_000, 5, 20, 0.9),
    ],
)
def test_an_instance_is_what_was_asked_for(cars, options, classes, utilisation, planted):
    made = generate(cars, options, classes, utilisation, planted=planted)
    instance = made.instance
    assert (instance.car_count, instance.needs.shape) == (cars, (classes, options))
    assert len({c.needs for c in instance.classes if c.demand}) == classes
    one_car = np.array([o.window / o.capacity / cars for o in instance.options])
    assert np.all(instance.utilisation >= utilisation - 1e-9)
    assert np.all(instance.utilisation <= utilisation + np.maximum(one_car, 0.01) + 1e-9)
    assert (made.planted is not None) == planted
    if planted:
        assert evaluate(instance, made.planted).cost == 0


def test_planted_sequences_are_perfect_for_any_seed_and_ratios():
    for seed in range(40):
        made = generate(
            61, 4, 10, 0.88, planted=True, seed=seed, ratios=[(3, 7), (1, 4), (5, 6), (2, 2)]
        )
        assert evaluate(made.instance, made.planted).cost == 0


def test_the_seed_decides_the_instance():
    assert generate(seed=1) == generate(seed=1)
    assert generate(seed=1).instance.classes != generate(seed=2).instance.classes


@pytest.mark.parametrize(
    ("request_", "field", "cause"),
    [
        ({"cars": 50_001}, "cars", "to 50,000"),
        ({"options": 3, "classes": 9}, "classes", "from 1 to 8"),
        ({"utilisation": 1.1, "planted": True}, "utilisation", "to 1,"),
        ({"utilisation": 1.9}, "utilisation", "than there are cars"),
        ({"classes": 2, "planted": True}, "classes", "Try more classes"),
        ({"classes": 2}, "classes", "Try more classes"),
        ({"cars": 32, "classes": 32}, "classes", "Try fewer classes"),
        ({"ratios": [(1, 2)]}, "ratio", "each of the 5"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(request_, field, cause):
    with pytest.raises(SettingError, match=cause) as caught:
        generate(**request_)
    assert caught.value.field == field
