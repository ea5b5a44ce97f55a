import pytest
from django.contrib.auth.models import User
from django.core.cache import cache

from carseqweb.accounts.models import Workspace
from carseqweb.core.errors import ApiError
from carseqweb.runs import quotas
from carseqweb.runs.models import Race, Run
from carseqweb.runs.submitting import submit_background
from solver.settings import Settings
from tests.carseqweb.helpers import FOUR_CARS, client_of, finished, post, queued


@pytest.fixture
def ada(db):
    cache.clear()
    return Workspace.objects.create(user=User.objects.create_user("ada"))


def test_open_runs_are_counted_until_they_end(ada, settings):
    settings.CARSEQ_QUOTA_RUNS = 2
    client, run = client_of(ada), queued(ada)
    start = {"instance": run.instance_id}
    assert post(client, "/api/races", **start, racers=[{"algorithm": "pv"}] * 2).status_code == 429
    assert not Race.objects.exists()
    assert [post(client, "/api/runs", **start).status_code for _ in range(2)] == [201, 429]
    client.post(f"/api/runs/{run.pk}/stop")
    assert post(client, "/api/runs", **start).status_code == 201


def test_experiments_have_an_allowance_of_their_own(ada):
    ada.max_runs = 1
    job = (queued(ada).instance, Settings("greedy"))
    submit_background(ada, [job] * quotas.BACKGROUND_RUNS_PER_RUN)
    with pytest.raises(ApiError, match="500 runs of experiments"):
        submit_background(ada, [job])


def test_full_storage_refuses_more_until_something_is_deleted(ada):
    client, run = client_of(ada), finished(ada)
    assert quotas.bytes_used(ada) > sum(len(frame.packed_snapshot) for frame in run.frames.all())
    Workspace.objects.update(max_megabytes=1)
    Run.objects.update(size=quotas.MEGABYTE)
    paste = {"text": FOUR_CARS.decode()}
    refused = client.post("/api/instances", paste)
    assert (refused.status_code, "1 MB" in refused.json()["detail"]) == (429, True)
    assert post(client, "/api/runs", instance=run.instance_id).status_code == 429
    client.delete(f"/api/runs/{run.pk}")
    assert client.post("/api/instances", paste).status_code == 201


def test_requests_are_limited_by_the_minute_and_by_user(ada, workspace, settings, monkeypatch):
    settings.CARSEQ_QUOTA_REQUESTS = 3
    monkeypatch.setattr(quotas, "this_minute", lambda: 1)
    client, owner = client_of(ada), client_of(workspace)
    assert [client.get("/api/me").status_code for _ in range(4)] == [200, 200, 200, 429]
    assert 0 < int(client.get("/runs/")["Retry-After"]) <= 60
    assert [owner.get("/api/me").status_code for _ in range(4)] == [200] * 4
    monkeypatch.setattr(quotas, "this_minute", lambda: 2)
    assert client.get("/api/me").status_code == 200


def test_a_class_cannot_give_a_student_more_than_the_lecturer_has(ada, settings):
    settings.CARSEQ_QUOTA_MEGABYTES = 10
    assert "max_runs" in post(client_of(ada), "/api/classes", max_runs=21).json()["errors"]
    assert post(client_of(ada), "/api/classes").json()["max_megabytes"] == 10
