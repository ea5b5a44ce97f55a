"""What the views decide before any script runs. tests/browser/ has the pages at work."""

from dataclasses import replace

import pytest

from carseqweb.pages.templatetags.figures import duration
from carseqweb.runs.listing import PAGE_SIZE
from carseqweb.runs.submitting import submit
from solver.settings import Settings
from tests.carseqweb.helpers import EXAMPLES, queued


def test_the_run_list_is_paged_newest_first_with_no_query_per_run(
    workspace, client, django_assert_max_num_queries
):
    first = queued(workspace)
    runs = [first, *(submit(workspace, first.instance, Settings()) for _ in range(PAGE_SIZE))]
    other = queued(workspace, EXAMPLES["tiny"])
    with django_assert_max_num_queries(6):
        newest = client.get("/runs/")
    assert list(newest.context["page"]) == [other, *runs[:1:-1]]

    filtered = client.get(f"/runs/?instance={first.instance_id}")
    assert f"?instance={first.instance_id}&amp;page=2" in filtered.text
    assert list(client.get(f"/runs/?instance={first.instance_id}&page=2").context["page"]) == [
        first
    ]
    assert "No finished runs yet" in client.get("/runs/?state=finished").text


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/runs/?page=abc&state=%00&instance=x", 200),
        ("/runs/?page=999", 200),
        ("/runs/?sort=packed_result&q=beta%3Dnan+seed%3D1e999+%C5%A0(%5B+%3D", 200),
        (f"/runs/?sort=--cost&q={'a+' * 5000}", 200),
        (f"/runs/?q={'ants%3D1+' * 500}", 200),
        (f"/experiments/new/?instance=x&instance={'9' * 5000}", 200),
        (f"/runs/?instance={10**30}", 404),
        (f"/runs/?instance={'9' * 5000}", 200),
        ("/instances/?q=%00%25&page=-1", 200),
        (f"/runs/{10**30}/", 404),
        ("/lesson/0/", 404),
        ("/lesson/9/", 404),
        ("/play/0/", 404),
        ("/play/9/", 404),
        ("/compare/", 400),
        ("/compare/?run=1&run=1", 400),
        ("/compare/?run=1&run=two", 400),
        (f"/compare/?run=1&run={'9' * 5000}", 400),
        ("/compare/?run=1&run=2&run=3&run=4&run=5", 400),
    ],
    ids=lambda value: str(value)[:40],
)
def test_an_odd_address_gets_a_page_and_no_crash(workspace, client, address, status):
    assert client.get(address).status_code == status


def test_compared_runs_get_the_shortest_names_that_tell_them_apart(workspace, client):
    first = queued(workspace, algorithm="greedy")
    others = [
        Settings("greedy", parameters={"beta": 2, "ants": 30}),
        Settings("greedy", seed=5),
        Settings("pv"),
    ]
    runs = [first, *(submit(workspace, first.instance, settings) for settings in others)]
    page = client.get("/compare/", {"run": [run.pk for run in runs]}).context["page"]
    labels = [racer["label"] for racer in page["racers"]]
    assert labels == ["greedy, seed 0", "greedy, beta = 2", "greedy, seed 5", "pv"]
    assert page["comparable"]


def test_a_comparison_warns_when_its_costs_measure_different_things(workspace, client):
    runs = [queued(workspace).pk, queued(workspace, EXAMPLES["tiny"]).pk]
    assert "do not measure the same thing" in client.get("/compare/", {"run": runs}).text


def test_a_large_instance_is_not_offered_for_reordering_by_hand(workspace, client):
    large = queued(workspace, replace(EXAMPLES["large"], name="Week")).instance_id
    small = queued(workspace, EXAMPLES["tiny"]).instance_id
    assert "Beat the ants" in client.get(f"/instances/{small}/").text
    assert "Beat the ants" not in client.get(f"/instances/{large}/").text
    assert "Too many cars" in client.get(f"/instances/{large}/play/").text


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0.00123, "1.2 ms"), (0.25, "250 ms"), (0.9999, "1.0 s"), (119.7, "2 min 0 s")],
)
def test_durations_read_naturally(seconds, text):
    assert duration(seconds) == text
