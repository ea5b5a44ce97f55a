import csv
import io

import pytest

import solver
from benchmarks.servers import until
from carseqweb.accounts.models import Workspace
from carseqweb.core.errors import ApiError
from carseqweb.experiments import service
from carseqweb.experiments.models import Experiment
from carseqweb.runs import control
from carseqweb.runs.models import Run
from carseqweb.runs.uploads import store_instances
from solver.examples import load_examples
from solver.experiments.plan import Plan

EXAMPLES = load_examples()


def start(server, *slugs, **plan):
    instances = [server.example(slug) for slug in slugs]
    return server.post("/api/experiments", instances=instances, **plan)["id"]


def wait(server, experiment, condition):
    def reached():
        described = server.get(f"/api/experiments/{experiment}")
        return condition(described) and described

    return until(reached, "the experiment to get on")


def runs_of(server, experiment):
    text = server.client.get(f"/api/experiments/{experiment}/export/runs").text
    return list(csv.DictReader(io.StringIO(text)))


def test_results_are_those_of_the_same_runs_made_one_by_one(server):
    plan = {"algorithms": ["greedy"], "parameters": {"beta": [1, 6]}, "seeds": 3, "max_cycles": 2}
    experiment = start(server, "tiny", "impossible", **plan)
    described = wait(server, experiment, lambda e: e["state"] == "finished")
    assert [(r["instance"], r["variant"], r["success_rate"]) for r in described["results"]] == [
        (name, f"greedy beta={beta}", rate)
        for name, rate in [("Twelve cars", 1), ("No perfect sequence", 0), (None, 0.5)]
        for beta in (1, 6)
    ]
    costs = [
        solver.solve(
            EXAMPLES["impossible"], "greedy", seed=s, max_cycles=2, parameters={"beta": 1}
        ).cost
        for s in range(3)
    ]
    assert described["results"][2]["mean_cost"] == pytest.approx(sum(costs) / 3)
    assert (
        r"Twelve cars & greedy beta=1"
        in server.client.get(f"/api/experiments/{experiment}/export/tex").text
    )


def test_a_single_run_overtakes_a_big_experiment_and_cancelling_counts_no_cut_run(server):
    experiment = start(server, "impossible", algorithms=["greedy"], seeds=50, max_cycles=10**9)
    try:
        wait(server, experiment, lambda e: e["state"] == "running")
        assert server.wait(server.start_run(server.example("tiny"))["id"])["cost"] == 0
    finally:
        server.post(f"/api/experiments/{experiment}/cancel")
    described = wait(server, experiment, lambda e: e["state"] == "cancelled")
    assert (described["done"], described["results"]) == (0, [])


def test_it_continues_after_a_crash_with_every_run_made_once(start_server):
    server = start_server(env={"CARSEQ_CORES": "1"})
    experiment = start(server, "impossible", algorithms=["greedy"], seeds=20, time_limit=0.15)
    wait(server, experiment, lambda e: e["done"] >= 2)
    before = runs_of(server, experiment)
    server.kill()
    assert len(before) < 20
    server.restart()
    assert wait(server, experiment, lambda e: e["state"] == "finished")["failed"] == 0
    after = runs_of(server, experiment)
    assert after[: len(before)] == before
    assert [int(run["seed"]) for run in after] == list(range(20))


@pytest.fixture
def stored(workspace):
    return store_instances(workspace, [EXAMPLES["tiny"], EXAMPLES["production-day"]])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"instances": []}, "instances"),
        ({"parameters": {"beta": [99]}}, "beta"),
        ({"time_limit": 10**6}, "time_limit"),
        ({"objective": "windows"}, "objective"),
        ({"seeds": 20_000}, "seeds"),
    ],
)
def test_a_bad_plan_gets_a_field_error_and_leaves_nothing(client, stored, changes, field):
    plan = {"instances": [each.pk for each in stored], "algorithms": ["greedy"]} | changes
    reply = client.post("/api/experiments", plan, content_type="application/json")
    assert (reply.status_code, list(reply.json()["errors"])) == (422, [field])
    assert not Experiment.objects.exists()
    assert not Run.objects.exists()


def test_its_runs_count_against_the_quota(stored, django_user_model):
    user = django_user_model.objects.create_user("kim")
    workspace, _ = Workspace.objects.update_or_create(user=user, defaults={"max_runs": 1})
    service.start(workspace, stored, Plan(["greedy"], seeds=200))
    with pytest.raises(ApiError, match="quota"):
        service.start(workspace, stored, Plan(["greedy"], seeds=200))
    assert workspace.experiments.count() == 1


def test_failures_are_shown_and_left_out(client, workspace, stored):
    experiment = service.start(workspace, stored, Plan(["greedy"], seeds=1))
    experiment.runs().update(state="failed", error="Out of <memory>")
    page = client.get(f"/experiments/{experiment.pk}/").text
    assert "2 runs failed and are left out. Out of &lt;memory&gt;" in page


def test_deleting_an_instance_or_the_experiment_takes_their_runs(client, workspace, stored):
    experiment = service.start(workspace, stored, Plan(["greedy"], seeds=2))
    control.delete_instance(stored[0])
    assert client.get(f"/api/experiments/{experiment.pk}").json()["total"] == 2
    assert client.delete(f"/api/experiments/{experiment.pk}").status_code == 204
    assert not Run.objects.exists()
