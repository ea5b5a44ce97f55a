"""Searching, sorting, labels, best costs and deleting several at a time."""

import re
from dataclasses import replace

import pytest
from django.contrib.auth.models import User

from carseqweb.accounts.models import Workspace
from carseqweb.experiments import service
from carseqweb.runs.listing import PAGE_SIZE
from carseqweb.runs.models import Race, Run, StoredInstance
from carseqweb.runs.packing import pack
from carseqweb.runs.submitting import submit, submit_race
from carseqweb.runs.uploads import store_instances
from solver.experiments.plan import Plan
from solver.settings import Settings
from tests.carseqweb.helpers import EXAMPLES, post


@pytest.fixture
def stranger(db):
    return Workspace.objects.create(user=User.objects.create_user("stranger"))


def stored(workspace, name, example="tiny", slug=None):
    (instance,) = store_instances(workspace, [replace(EXAMPLES[example], name=name)])
    if slug:
        StoredInstance.objects.filter(pk=instance.pk).update(example=slug, workspace=None)
    return instance


def ended(workspace, instance, cost, score=None, status="time_limit", name="", **settings):
    run = submit(workspace, instance, Settings(**{"algorithm": "greedy"} | settings), name=name)
    findings = pack({"score": {"cost": cost} | (score or {})})
    columns = {"state": "finished", "status": status, "cost": cost, "packed_findings": findings}
    Run.objects.filter(pk=run.pk).update(**columns)
    return run


def listed(client, path, **query):
    return list(client.get(path, query).context["page"])


def cells(client, path, pattern, **query):
    found = re.findall(pattern, client.get(path, query).text, re.DOTALL)
    return [" ".join(re.sub("<[^>]*>", " ", cell).split()) for cell in found]


def test_runs_are_found_by_every_word_of_their_label(workspace, stranger, client):
    skoda, week = stored(workspace, "Škoda Monday"), stored(workspace, "Week 100%")
    plain = ended(workspace, skoda, 1)
    tuned = ended(workspace, skoda, 1, parameters={"beta": "2.5"}, seed=7)
    named = ended(workspace, week, 1, name="For Ada", algorithm="aco-t2")
    ended(stranger, stored(stranger, "Škoda Monday"), 1)
    expected = {
        "škoda": [tuned, plain],
        "MONDAY greedy": [tuned, plain],
        "ada": [named],
        "aco week": [named],
        "%": [named],
        "beta = 2.5": [tuned],
        "beta=6": [plain],
        "seed=7": [tuned],
        "greedy (beta = 2.5) on Škoda Monday": [tuned],
        "monday ada": [],
    }
    assert {words: listed(client, "/runs/", q=words) for words in expected} == expected


def test_sorting_holds_across_pages_with_blanks_last(workspace, client):
    instance = stored(workspace, "Cars")
    waiting = submit(workspace, instance, Settings(), name="b")
    runs = [ended(workspace, instance, n % 3, name="aC"[n % 2]) for n in range(PAGE_SIZE + 2)]

    def both_pages(sort):
        return [run for page in (1, 2) for run in listed(client, "/runs/", sort=sort, page=page)]

    for sort, sign in (("cost", 1), ("-cost", -1)):
        by_cost = sorted(runs, key=lambda run: (sign * (runs.index(run) % 3), -run.pk))
        assert both_pages(sort) == [*by_cost, waiting]
    assert "".join(run.name for run in both_pages("name")) == "a" * 14 + "b" + "C" * 13
    page = client.get("/runs/?q=cars&sort=cost&page=2").text
    assert 'href="?q=cars&amp;sort=cost&amp;page=1"' in page
    assert 'aria-sort="ascending"><a href="?q=cars&amp;sort=-cost">Best cost' in page


def test_names_sort_as_they_read(workspace, client):
    names = ["Škoda", "tesla", "Week 2", "week 10"]
    instances = {name: stored(workspace, name) for name in names[1:] + names[:1]}
    assert [each.name for each in listed(client, "/instances/", sort="name")] == names
    for beta in (10, 0.5, 2, 0.25):
        ended(workspace, instances["tesla"], 1, parameters={"beta": beta})
    titles = [run.title for run in listed(client, "/runs/", sort="-name")]
    assert titles == [f"greedy (beta = {beta}) on tesla" for beta in (10, 2, 0.5, 0.25)]


def test_runs_that_differ_in_any_setting_have_different_labels(workspace, client):
    instance = stored(workspace, "Cars")
    start = [c.label for c in EXAMPLES["tiny"].classes for _ in range(c.demand)]
    tuned = {"parameters": {"beta": 2, "ants": 30}}
    variants = {
        "greedy on Cars seed 0": {},
        "greedy (beta = 2) on Cars seed 0": tuned,
        "greedy (beta = 2.0000001) on Cars seed 0": {"parameters": {"beta": 2.0000001}},
        "Mine greedy (beta = 2) on Cars, seed 0": tuned | {"name": "Mine"},
        "greedy on Cars seed 0, at most 2 s, at most 1 cycle": {"time_limit": 2, "max_cycles": 1},
        "greedy on Cars seed 1, target 0, 2 threads": {"seed": 1, "target": 0, "threads": 2},
        "greedy on Cars seed 0, counts excess": {"objective": "excess"},
        "greedy on Cars seed 0, first 3 kept, from a given sequence": {"start": start, "keep": 3},
    }
    runs = [ended(workspace, instance, 1, **settings) for settings in variants.values()]
    assert cells(client, "/runs/", '<th scope="row">(.*?)</th>', sort="created") == list(variants)
    assert client.get(f"/api/runs/{runs[1].pk}").json()["title"] == "greedy on Cars"
    compared = client.get("/compare/", {"run": [runs[0].pk, runs[4].pk]}).context["page"]
    assert compared["racers"][1]["label"] == "greedy, at most 2 s, at most 1 cycle"


def test_an_instance_shows_the_best_valid_cost_of_each_objective(workspace, stranger, client):
    example = stored(workspace, "a shared example", slug="shared")
    ended(stranger, example, 0)
    own = ended(workspace, example, 9)
    mixed = stored(workspace, "Both objectives")
    ended(workspace, mixed, 4)
    ended(workspace, mixed, 4, status="optimal")
    ended(workspace, mixed, 3, objective="excess")
    ruled = stored(workspace, "Cheaper but invalid")
    for cost, score in ((1, {"hard": 2}), (2, {"batch_overrun": 1}), (7, {"hard": 0}), (8, {})):
        ended(workspace, ruled, cost, score)
    broken = stored(workspace, "Never valid")
    ended(workspace, broken, 1, {"hard": 2})
    ended(workspace, broken, 5, {"hard": 1})
    untried = stored(workspace, "Untried")
    submit(workspace, untried, Settings())

    assert cells(client, "/instances/", '<td class="number best">(.*?)</td>', sort="name") == [
        "best 9",
        "best 4 proved optimal best 3 (excess)",
        "best 7",
        "best hard rules broken 1 hard violation, 5 other violations",
        "–",
    ]
    assert f'href="/runs/{own.pk}/"' in client.get("/instances/").text
    assert listed(client, "/instances/", sort="cost") == [mixed, ruled, example, broken, untried]
    assert listed(client, "/instances/", sort="-cost") == [broken, example, ruled, mixed, untried]
    assert listed(client, "/instances/", q="VALID but") == [ruled]
    assert client.get("/runs/").text.count("hard rules broken") == 3
    by_cost = listed(client, "/runs/", sort="cost", instance=ruled.pk)
    assert [run.cost for run in by_cost] == [7, 8, 2, 1]


def test_the_instance_list_makes_no_query_per_row(workspace, client, django_assert_max_num_queries):
    for n in range(PAGE_SIZE + 1):
        ended(workspace, stored(workspace, f"Day {n}"), n, {"hard": n % 2})
    with django_assert_max_num_queries(12):
        assert len(listed(client, "/instances/", sort="cost")) == PAGE_SIZE


def test_select_all_stands_for_the_callers_own_matching_rows(workspace, stranger, client):
    mine, theirs = stored(workspace, "Day 1"), stored(stranger, "Day 2")
    stored(workspace, "Day 3", slug="example")
    run = ended(workspace, mine, 1)
    ended(stranger, theirs, 1)
    ended(workspace, stored(workspace, "Week"), 1)
    submit(workspace, mine, Settings())
    plan = Plan(["greedy"], seeds=1)
    experiment = service.start(workspace, [mine], plan)
    service.start(workspace, [mine], plan, "Other")
    service.start(stranger, [theirs], plan)
    for path, row in (("/runs/", run), ("/instances/", mine), ("/experiments/", experiment)):
        reply = client.get(path, {"q": "day", "state": "finished", "part": "ids"})
        assert reply.json() == {"ids": [row.pk]}


def test_deleting_several_skips_what_is_not_the_callers(workspace, stranger, client):
    mine, kept, theirs = stored(workspace, "A"), stored(workspace, "B"), stored(stranger, "C")
    example = stored(workspace, "D", slug="example")
    race = submit_race(workspace, kept, [("", Settings("greedy")), ("", Settings("pv"))])
    survivors = [ended(stranger, theirs, 1), ended(workspace, kept, 1)]
    ended(workspace, mine, 1)
    experiments = [service.start(workspace, [kept], Plan(["pv"], seeds=2)).pk for _ in range(2)]

    def delete(kind, ids):
        return post(client, f"/api/{kind}/delete", ids=ids)

    racers = [run.pk for run in race.runs.all()]
    assert delete("runs", [*racers, survivors[0].pk, 10**9]).json() == {"deleted": 2}
    assert delete("instances", [mine.pk, theirs.pk, example.pk]).json() == {"deleted": 1}
    assert delete("experiments", experiments).json() == {"deleted": 2}
    assert delete("runs", racers).status_code == 404
    for bad in ([], [10**30], [True], [survivors[1].pk] * 501):
        assert delete("runs", bad).status_code == 422
    assert list(Run.objects.order_by("pk")) == survivors
    assert list(StoredInstance.objects.order_by("pk")) == [kept, theirs, example]
    assert not Race.objects.exists()


def test_a_new_experiment_ticks_examples_only_for_someone_without_instances(workspace, client):
    def checklist(**query):
        boxes = r'name="instances" value="\d+"( checked)?><span>(.*?)<'
        found = re.findall(boxes, client.get("/experiments/new/", query).text)
        return [name + checked for checked, name in found]

    stored(workspace, "Another", slug="tiny")
    example = stored(workspace, "Critical", slug="critical-cars")
    assert checklist() == ["Critical checked", "Another"]
    stored(workspace, "Mine")
    assert checklist() == ["Mine", "Another", "Critical"]
    assert checklist(instance=example.pk) == ["Critical checked", "Mine", "Another"]
