"""The game's levels, and the pages that hand them and the lesson out."""

import random
from statistics import mean

import pytest

import solver
from carseqweb.pages.lesson import STEPS
from carseqweb.pages.levels import LEVELS
from carseqweb.runs.models import StoredInstance
from carseqweb.runs.submitting import submit
from carseqweb.runs.uploads import store_examples, store_instances
from solver.evaluation import evaluate
from solver.settings import Settings
from tests.carseqweb.helpers import queued


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.title)
def test_a_levels_optimum_is_proved_and_its_start_is_worse(level):
    result = solver.solve(level.instance, time_limit=120)
    assert (result.status, result.cost) == ("optimal", level.optimum)
    assert evaluate(level.instance, level.start).cost >= level.optimum + 4


def test_each_level_has_more_cars_and_leaves_more_to_mend_in_a_shuffled_order():
    rng = random.Random(0)

    def to_mend(level):
        orders = (rng.sample(level.start, len(level.start)) for _ in range(200))
        return mean(evaluate(level.instance, order).cost for order in orders) - level.optimum

    cars, gaps = [len(level.start) for level in LEVELS], list(map(to_mend, LEVELS))
    assert cars == sorted(set(cars))
    assert (cars[0], cars[-1]) == (12, 30)
    assert gaps == sorted(gaps)


def test_a_level_reuses_its_stored_copy_but_not_a_namesake(client, workspace):
    level = LEVELS[0].instance
    namesake = solver.Instance(level.name, level.options[::-1], level.classes)
    store_instances(workspace, [namesake])
    assert client.get("/play/").context["game"]["id"] is None
    (copy,) = store_instances(workspace, [level])
    assert client.get("/play/").context["game"]["id"] == copy.pk


def test_the_lessons_numbered_addresses_keep_their_topics_and_each_leads_on(client, workspace):
    address, titles = "/lesson/", []
    while address:
        page = client.get(address)
        titles.append((address, page.context["step"].slug))
        address = page.context["next_url"]
    slugs = ["problem", "greedy", "critical-cars", "order", "both", "local-search", "bound"]
    numbered = [(f"/lesson/{n}/", slug) for n, slug in enumerate([*slugs, "summary"], 1)]
    assert titles == [("/lesson/", "ants"), *numbered]
    assert 'href="/play/">Play the game' in page.text


def test_the_lessons_panel_is_only_on_a_run_like_its_steps(client, workspace):
    store_examples()
    cars = StoredInstance.objects.get(example=STEPS[2].trial.example)
    run = submit(workspace, cars, Settings("greedy"))
    other = queued(workspace, algorithm="greedy")

    def has_panel(run, query):
        return "Look for:" in client.get(f"/runs/{run.pk}/?{query}").text

    assert has_panel(run, "lesson=2")
    assert has_panel(run, "lesson=2&predicted=nonsense")
    assert not has_panel(other, "lesson=2")
    assert not any(has_panel(run, f"lesson={step}") for step in ("", 0, 3, 8, 99, "x"))
