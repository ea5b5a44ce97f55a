"""`carseq cluster`: two web processes and two workers on real PostgreSQL and Redis."""

import json
import os
import shutil
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

import httpx
import pytest

from benchmarks.servers import Api, Cluster, until
from tests.carseqweb.helpers import (
    ENDLESS,
    FOUR_CARS,
    Viewer,
    assert_valid_best,
    carseq,
    needs,
    submit_form,
    tables_in,
)

psycopg = pytest.importorskip("psycopg", reason="needs the cluster extra")

pytestmark = pytest.mark.cluster

RELEASED = Path(__file__).parent.parent / "upkeep" / "released" / "1.0.zip"


@pytest.fixture(scope="module")
def cluster():
    has_postgres = shutil.which("initdb") or any(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    needs(has_postgres and shutil.which("redis-server"), "apt-get install postgresql redis-server")
    env = {"CARSEQ_LOST_AFTER_SECONDS": "8", "CARSEQ_CORES": "1", "CARSEQ_QUOTA_REQUESTS": "30"}
    with Cluster(env=env) as cluster:
        cluster.await_workers(2)
        yield cluster


@pytest.fixture
def run(cluster):
    """A live run that was started through the first web process."""
    until(lambda: all(health(web) == ("ok", 2) for web in cluster.web), "a healthy cluster")
    web = cluster.web[0]
    upload = web.upload(FOUR_CARS)
    started = web.start_run(web.example("impossible"), **ENDLESS, pace=50)["id"]
    web.wait(started, "running")
    yield started
    until(lambda: health(web))
    assert web.get(f"/api/instances/{upload}")["cars"] == 4
    web.post(f"/api/runs/{started}/stop")
    assert_valid_best(web.wait(started))


def health(web):
    with suppress(httpx.TransportError):
        reply = web.client.get("/health").json()
        return reply["status"], reply.get("workers")


def query(cluster, sql, *values):
    with psycopg.connect(cluster.variables["DATABASE_URL"], autocommit=True) as database:
        cursor = database.execute(sql, values or None)
        return cursor.description and cursor.fetchall()


def worker_of(cluster, run):
    ((runner,),) = query(cluster, "SELECT runner FROM runs_run WHERE id = %s", run)
    pid = int(runner.split(":")[-2])
    assert pid in (cluster.pid("worker-1"), cluster.pid("worker-2"))
    return pid


def assert_stops_with_no_gap(web, viewer):
    web.post(f"/api/runs/{viewer.run['id']}/stop")
    assert viewer.close_code() == 1000
    assert (viewer.run["state"], viewer.run["cycles"]) == ("stopped", len(viewer.costs))


def test_a_run_is_watched_and_steered_through_the_other_web_process_after_idling(cluster, run):
    other, url, logged = cluster.web[1], f"/api/runs/{run}", len(cluster.log)
    with Viewer(other, run) as viewer:
        viewer.read_more()
        other.post(f"{url}/pause")
        viewer.until(lambda run: run["state"] == "paused")
        assert other.get(f"{url}/ant", count=1)["cycle"] == viewer.run["cycles"] + 1
        time.sleep(15)
        other.post(f"{url}/pace", pace=None)
        other.post(f"{url}/resume")
        viewer.read_more()
        assert_stops_with_no_gap(other, viewer)
    assert "WARNING" not in cluster.log[logged:]


def test_an_experiment_and_races_spread_over_the_workers(cluster):
    web = cluster.web[0]
    instance, held = (
        web.example("impossible"),
        "SELECT DISTINCT runner FROM runs_run WHERE state = 'running'",
    )
    plan = {"algorithms": ["greedy"], "seeds": 4, "max_cycles": 10**9}
    experiment = web.post("/api/experiments", instances=[instance], **plan)["id"]
    until(lambda: len(query(cluster, held)) == 2)
    assert cluster.web[1].client.delete(f"/api/experiments/{experiment}").status_code == 204

    racing = {"instance": instance, "racers": [{"algorithm": "greedy"}] * 2, "time_limit": 600}
    races = [web.post("/api/races", **racing) for _ in range(2)]
    workers = [
        {worker_of(cluster, web.wait(run["id"], "running")["id"]) for run in race["runs"]}
        for race in races
    ]
    assert [len(pids) for pids in workers] == [1, 1]
    assert workers[0] != workers[1]
    for race in races:
        assert cluster.web[1].client.delete(f"/api/races/{race['id']}").status_code == 204


def test_quotas_hold_across_web_processes_and_simultaneous_requests(cluster):
    link, student = cluster.web[0].post("/api/classes", max_runs=2), Api(cluster.web[0].url)
    submit_form(student, link["url"])
    start = {"instance": student.example("impossible"), **ENDLESS, "paused": True}
    with ThreadPoolExecutor(8) as pool:
        urls = [f"{web.url}/api/runs" for web in cluster.web] * 4
        replies = pool.map(lambda url: student.client.post(url, json=start).status_code, urls)
        assert sorted(replies) == [201] * 2 + [429] * 6

    def is_refused_by_both():
        until(lambda: student.client.get("/api/me").status_code == 429)
        return student.client.get(f"{cluster.web[1].url}/api/me").status_code == 429

    # A new minute may begin between the two requests, but not twice.
    assert is_refused_by_both() or is_refused_by_both()
    cluster.web[1].client.delete(f"/api/classes/{link['id']}")


def test_a_killed_web_process_costs_its_viewer_nothing(cluster, run):
    with Viewer(cluster.web[0], run) as viewer:
        viewer.read_more()
        os.kill(cluster.pid("web-1"), signal.SIGKILL)
        assert viewer.close_code() is None
        viewer.reconnect(cluster.web[1])
        viewer.read_more()
        assert_stops_with_no_gap(cluster.web[1], viewer)


def test_runs_go_on_while_redis_restarts(cluster, run):
    import redis
    from celery import Celery

    first, second = cluster.web
    with Viewer(second, run) as viewer:
        viewer.read_more()
        os.kill(cluster.pid("redis"), signal.SIGKILL)
        meanwhile = first.start_run(first.example("tiny"))["id"]
        assert second.wait(meanwhile)["state"] == "finished"
        until(lambda: health(first) == ("ok", 2))
        viewer.read_more()

        # Polling would hide it if wake-ups had stopped for good.
        url = cluster.variables["REDIS_URL"]
        with redis.Redis.from_url(url) as client:
            until(lambda: client.pubsub_numsub("carseq__group__runs")[0][1] == 2)
        celery = Celery(broker=url, fixups=[], set_as_current=False)
        celery.conf.broker_transport_options = {"global_keyprefix": "carseq:"}

        def wakeups_heard():
            first.post(f"/api/runs/{run}/pace", pace=50)
            workers = celery.control.inspect(limit=2).stats() or {}
            return {name: sum(stats["total"].values()) for name, stats in workers.items()}

        with celery:
            before = until(lambda: len(heard := wakeups_heard()) == 2 and heard)
            until(lambda: sum(count > before[name] for name, count in wakeups_heard().items()) == 2)
        assert_stops_with_no_gap(first, viewer)


def test_runs_go_on_while_postgresql_crashes_and_restarts(cluster, run):
    web = cluster.web[1]
    with Viewer(web, run) as viewer:
        viewer.read_more()
        os.kill(cluster.pid("postgres"), signal.SIGQUIT)
        reply = until(lambda: (reply := web.client.get(f"/api/runs/{run}")).is_error and reply)
        assert (reply.status_code, "database" in reply.json()["detail"]) == (503, True)
        until(lambda: health(web) == ("ok", 2))
        viewer.read_more(60)
        assert_stops_with_no_gap(web, viewer)


def test_a_killed_worker_s_run_is_interrupted_and_keeps_its_history(cluster, run):
    with Viewer(cluster.web[1], run) as viewer:
        viewer.read_more()
        os.kill(worker_of(cluster, run), signal.SIGKILL)
        assert viewer.close_code() == 1000
    assert (viewer.run["state"], viewer.run["cycles"]) == ("interrupted", len(viewer.costs))
    assert viewer.run["cost"] == min(viewer.costs)


def test_a_backup_moves_from_sqlite_to_postgresql_and_back_unchanged(cluster, tmp_path):
    query(cluster, "CREATE DATABASE moved")
    sqlite = {"CARSEQ_DATA_DIR": tmp_path / "sqlite"}
    postgres = {
        "CARSEQ_DATA_DIR": tmp_path / "postgres",
        "DATABASE_URL": cluster.variables["DATABASE_URL"].removesuffix("postgres") + "moved",
    }
    backups = [tmp_path / "0.zip"]
    with ZipFile(RELEASED) as released, ZipFile(backups[0], "w") as copy:
        counted = json.loads(released.read("manifest.json")) | {"last_ids": {"runs_run": 500}}
        for name in released.namelist():
            is_manifest = name == "manifest.json"
            copy.writestr(name, json.dumps(counted) if is_manifest else released.read(name))
    for installation in (sqlite, postgres, {"CARSEQ_DATA_DIR": tmp_path / "back"}):
        backups.append(tmp_path / f"{len(backups)}.zip")
        for command in (("restore", backups[-2]), ("backup", backups[-1])):
            done = carseq(*command, **installation)
            assert done.returncode == 0, done.stderr
    first, *later = map(tables_in, backups[1:])
    assert first["runs.Frame.jsonl"]
    assert later == [first, first]
    with psycopg.connect(postgres["DATABASE_URL"]) as database:
        (next_id,) = database.execute("SELECT nextval('runs_run_id_seq')").fetchone()
        (next_race,) = database.execute("SELECT nextval('runs_race_id_seq')").fetchone()
    assert next_race > max(race["id"] for race in first["runs.Race.jsonl"])
    with ZipFile(backups[-1]) as last:
        assert json.loads(last.read("manifest.json"))["last_ids"]["runs_run"] == 500
    assert next_id == 501
