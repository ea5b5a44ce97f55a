"""Each example shows what its description says, whatever the seed."""

import re

import pytest

from solver import solve
from solver.evaluation import evaluate
from solver.examples import load_examples
from solver.rules.rule import HEADINGS
from solver.settings import Settings
from solver.solving import Solving

EXAMPLES = load_examples()
SEEDS = range(5)


def costs(slug, algorithm, cycles):
    return [solve(EXAMPLES[slug], algorithm, seed=s, max_cycles=cycles).cost for s in SEEDS]


@pytest.mark.parametrize("slug", EXAMPLES)
def test_options_have_real_names_and_the_size_is_as_described(slug):
    instance = EXAMPLES[slug]
    assert not any(option.name.startswith("Option") for option in instance.options)
    first_number = re.search(r"(?<!τ)\b[0-9][0-9,]*", instance.description)
    assert (first_number[0] if first_number else "12") == f"{instance.car_count:,}"


@pytest.mark.parametrize("slug", ["tiny", "easy"])
def test_greedy_solves_the_simple_ones_at_once(slug):
    assert set(costs(slug, "greedy", 1)) == {0}


def test_class_pheromone_solves_the_critical_cars_where_greedy_is_stuck():
    assert min(costs("critical-cars", "greedy", 300)) >= 2
    assert set(costs("critical-cars", "aco-t2", 5_000)) == {0}


def test_the_ants_place_the_classes_that_they_weigh_most_early():

    with Solving(EXAMPLES["critical-cars"], Settings("aco-t2", max_cycles=20)) as solving:
        while solving.status is None:
            solving.advance()
        snapshot = solving.snapshot()
    weights = snapshot.class_pheromone[snapshot.order]
    assert weights[:50].mean() > weights[-50:].mean()


def test_the_learned_order_needs_the_pair_pheromone():
    assert min(costs("learned-order", "aco-t2", 500)) >= 1
    assert set(costs("learned-order", "aco-t1", 500)) == {0}
    assert set(costs("learned-order", "aco-t1-t2", 1_000)) == {0}


@pytest.mark.parametrize("slug", ["critical-cars", "learned-order"])
def test_the_ones_for_watching_take_a_while_to_learn(slug):
    assert min(costs(slug, "aco-t1-t2", 10)) > 0


def test_the_impossible_one_is_proved_so_though_each_station_could_cope():
    instance = EXAMPLES["impossible"]
    result = solve(instance, time_limit=120)
    assert instance.utilisation.max() < 1
    assert (result.status, result.cost, len(result.conflict)) == ("optimal", 2, 3)


def test_the_large_one_has_a_perfect_sequence():
    assert EXAMPLES["large"].utilisation.round(2).tolist() == [0.9] * 8
    assert solve(EXAMPLES["large"], time_limit=120).cost == 0


def test_the_production_day_leaves_much_to_gain():
    day = EXAMPLES["production-day"]
    given = evaluate(day, day.given_order)
    result = solve(day, time_limit=120, target=given.cost // 10)
    assert (len(day.colours), day.day.batch_limit, len(day.day.earlier)) == (8, 15, 12)
    assert given.batch_overrun == result.score.batch_overrun == 0
    assert result.cost <= given.cost // 10


def test_the_spreadsheet_gives_back_its_order_numbers():
    orders = EXAMPLES["orders"]
    assert orders.columns[:2] == ("Order", "Dealer")
    assert sorted(solve(orders, time_limit=120).sequence) == [row[0] for row in orders.rows]


def test_the_plant_has_every_kind_of_rule_and_can_keep_the_hard_ones():
    plant = EXAMPLES["plant-rules"]
    assert {key for rule in plant.rules for key in rule.to_mapping()} == set(HEADINGS)
    assert {rule.priority for rule in plant.rules} == {"hard", "high", "low"}
    assert (plant.warnings, plant.identifiers[0]) == ((), "0041801")
    assert evaluate(plant, plant.given_order).hard > 0
    score = solve(plant, time_limit=120, target=100_000).score
    assert (score.hard, score.high, score.batch_overrun) == (0, 0, 0)
