import json

import pytest

import solver
from carseqweb.runs.models import Race, Run
from carseqweb.runs.uploads import store_instances
from solver.bounds.certificate import verify
from tests.carseqweb.helpers import EXAMPLES, IMPOSSIBLE, executed, finished, post, queued


@pytest.fixture
def instance(workspace):
    return store_instances(workspace, [IMPOSSIBLE])[0].pk


def test_a_run_is_auto_flat_out_unless_asked_otherwise(client, instance):
    reply = post(client, "/api/runs", instance=instance)
    assert reply.status_code == 201
    wanted = {"algorithm": "auto", "pace": None, "state": "queued", "waiting": "no_worker"}
    assert reply.json().items() >= wanted.items()
    assert post(client, "/api/runs", instance=instance).json()["queue_position"] == 2


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"algorithm": "magic"}, "algorithm"),
        ({"seed": -1}, "seed"),
        ({"seed": 1.5}, "seed"),
        ({"seed": True}, "seed"),
        ({"seed": 10**30}, "seed"),
        ({"seed": [1]}, "seed"),
        ({"time_limit": 0}, "time_limit"),
        ({"time_limit": 3601}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": 200}, "threads"),
        ({"objective": "beauty"}, "objective"),
        ({"algorithm": "aco-t1", "parameters": {"rho1": 2}}, "rho1"),
        ({"algorithm": "greedy", "parameters": {"rho1": 0.5}}, "rho1"),
        ({"algorithm": "greedy", "parameters": {"\ud800": 0.5}}, "\ud800"),
        ({"parameters": [1]}, "parameters"),
        ({"pace": 0}, "pace"),
        ({"pace": float("nan")}, "pace"),
        ({"start": [0, 1]}, "start"),
        ({"keep": 3}, "keep"),
        ({"timelimit": 5}, "timelimit"),
        ({"instance": "first"}, "instance"),
    ],
)
def test_a_bad_field_is_named_and_nothing_is_queued(client, instance, fields, field):
    reply = post(client, "/api/runs", **{"instance": instance} | fields)
    assert (reply.status_code, list(reply.json()["errors"])) == (422, [field])
    assert not Run.objects.exists()


@pytest.mark.parametrize(
    "body", ["", "{", "[]", "null", '"text"', "[" * 100_000, b"\xff"], ids=range(7)
)
def test_a_body_that_is_no_json_object_is_refused_in_words(client, instance, body):
    reply = client.generic("POST", "/api/runs", body, "application/json")
    assert reply.status_code in (400, 422)
    assert reply.json()["detail"]


def test_huge_ids_are_simply_not_found(client, instance):
    huge = 10**30
    assert client.get(f"/api/runs/{huge}").status_code == 404
    assert post(client, "/api/runs", instance=huge).status_code == 404
    for query in (f"runs?instance={huge}", f"shares?run={huge}"):
        assert client.get(f"/api/{query}").json()["count"] == 0


def test_a_run_gives_what_the_library_gives(client, workspace):
    run = client.get(f"/api/runs/{finished(workspace, seed=7).pk}").json()
    result = json.loads(
        json.dumps(solver.solve(IMPOSSIBLE, "aco-t1-t2", seed=7, max_cycles=30).to_dict())
    )
    del result["seconds"]
    assert {name: run[name] for name in result} == result
    assert (run["state"], run["status"]) == ("finished", "max_cycles")


def test_runs_are_listed_newest_first_in_pages_and_in_a_fixed_number_of_queries(
    client, workspace, django_assert_max_num_queries
):
    runs = [finished(workspace, max_cycles=1) for _ in range(8)]
    with django_assert_max_num_queries(3):
        listed = client.get("/api/runs?limit=6&offset=1").json()
    assert [run["id"] for run in listed["items"]] == [run.pk for run in runs[-2:0:-1]]
    assert (listed["count"], listed["items"][0]["cost"]) == (8, runs[-2].cost)
    assert client.get(f"/api/runs?instance={runs[0].instance_id}").json()["count"] == 1
    assert client.get("/api/runs?state=paused").json()["count"] == 0


def test_a_queued_run_stops_at_once_and_has_nothing_to_download(client, workspace):
    url = f"/api/runs/{queued(workspace).pk}"
    assert client.post(f"{url}/stop").json()["state"] == "stopped"
    assert client.get(f"{url}/sequence/csv").status_code == 409
    assert post(client, f"{url}/replan", keep=1).status_code == 409


@pytest.mark.parametrize("command", ["stop", "pause", "resume", "step"])
def test_a_command_leaves_an_ended_run_as_it_is(client, workspace, command):
    url = f"/api/runs/{finished(workspace).pk}"
    before = client.get(url).json()
    assert client.post(f"{url}/{command}").json() == before


@pytest.mark.parametrize("example", ["impossible", "production-day"])
def test_replanning_keeps_the_first_cars(client, workspace, example):
    first = finished(workspace, EXAMPLES[example], max_cycles=2)
    reply = post(client, f"/api/runs/{first.pk}/replan", keep=40, seed=5).json()
    (second,) = executed(Run.objects.get(pk=reply["id"]))
    assert second.result["sequence"][:40] == first.result["sequence"][:40]
    assert (second.settings["seed"], second.state) == (5, "finished")
    assert "keep" in post(client, f"/api/runs/{first.pk}/replan", keep=10**6).json()["errors"]


def test_the_certificate_is_kept_and_relaxing_a_ratio_solves_a_copy(client, workspace):
    run = finished(workspace, algorithm="auto", max_cycles=None, time_limit=120)
    url = f"/api/runs/{run.pk}"
    assert verify(IMPOSSIBLE, client.get(f"{url}/certificate.json").json()) == run.cost > 0
    option = client.get(url).json()["conflict"][0]
    again = Run.objects.get(pk=post(client, f"{url}/relax", option=option).json()["id"])
    eased = again.instance.load().options[option]
    assert (again.algorithm, eased.window) == ("auto", IMPOSSIBLE.options[option].window - 1)
    assert client.get(f"/api/runs/{finished(workspace).pk}/certificate.json").status_code == 404


def test_every_sequence_download_works(client, workspace):
    run = client.get(
        f"/api/runs/{finished(workspace, EXAMPLES['production-day'], max_cycles=1).pk}"
    ).json()
    files = {each["format"]: client.get(each["url"]) for each in run["downloads"]}
    assert {"csv", "json", "txt", "xlsx", "roadef"} <= files.keys()
    assert all(reply.status_code == 200 for reply in files.values())
    assert files["txt"].text.split() == files["json"].json()["sequence"] == run["sequence"]


def test_a_racer_s_bad_field_is_named_and_no_race_is_left(client, instance):
    racers = [{"algorithm": "greedy"}, {"algorithm": "aco-t2", "parameters": {"alpha2": -1}}]
    reply = post(client, "/api/races", instance=instance, racers=racers)
    assert list(reply.json()["errors"]) == ["racers.1.alpha2"]
    for count, fields in ((1, {}), (5, {}), (2, {"time_limit": 10**6})):
        reply = post(client, "/api/races", instance=instance, racers=racers[:1] * count, **fields)
        assert reply.status_code == 422
    assert not Race.objects.exists()


def test_a_race_goes_with_its_last_racer(client, instance):
    race = post(
        client, "/api/races", instance=instance, racers=[{"algorithm": "greedy"}] * 2
    ).json()
    for run, is_left in zip(race["runs"], (True, False), strict=True):
        client.delete(f"/api/runs/{run['id']}")
        assert Race.objects.exists() == is_left
