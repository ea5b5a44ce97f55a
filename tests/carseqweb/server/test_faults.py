"""The embedded server under kill -9, a shutdown and a full disk."""

import os
import sqlite3
import subprocess
from contextlib import closing

import psutil
import pytest

from benchmarks.servers import until
from tests.carseqweb.helpers import ENDLESS, FOUR_CARS, Viewer, assert_valid_best, carseq


def test_runs_survive_a_kill_and_then_a_shutdown(start_server):
    server = start_server(env={"CARSEQ_CORES": "1"})
    instance = server.example("impossible")
    first, second = (server.start_run(instance, **ENDLESS)["id"] for _ in range(2))
    plan = {"algorithms": ["aco-t2"], "seeds": 2, "max_cycles": 20}
    experiment = server.post("/api/experiments", instances=[instance], **plan)["id"]

    with Viewer(server, first) as viewer:
        viewer.read_more(30)
        server.restart()
        run = server.get(f"/api/runs/{first}")
        assert (run["state"], "unexpectedly" in run["error"]) == ("interrupted", True)
        assert run["cost"] <= viewer.run["cost"]
        assert_valid_best(run)
        viewer.reconnect(server)
        assert viewer.close_code() == 1000
        assert (len(viewer.costs), min(viewer.costs)) == (run["cycles"], run["cost"])

    server.wait(second, "running")
    assert server.terminate() == 0
    server.restart()
    run = server.get(f"/api/runs/{second}")
    assert (run["state"], run["error"]) == ("interrupted", "The server was shut down.")
    assert_valid_best(run)
    until(lambda: server.get(f"/api/experiments/{experiment}")["state"] == "finished")

    rival = carseq("serve", "--port=0", CARSEQ_DATA_DIR=server.data_dir)
    assert (rival.returncode, "Another carseq server" in rival.stderr) == (2, True)


@pytest.fixture
def small_disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=12m", "carseq-test", folder]
    if not psutil.LINUX or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("needs the right to mount a small file system")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def assert_sound(folder):
    with closing(sqlite3.connect(folder / "carseq.sqlite3")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []


def assert_uploads_are_refused(server):
    reply = server.client.post("/api/instances", files={"file": FOUR_CARS})
    assert (reply.status_code, "disk is full" in reply.json()["detail"]) == (507, True)


def test_a_full_disk_fails_the_run_in_words_and_loses_nothing(small_disk, start_server):
    server = start_server(env={"CARSEQ_DATA_DIR": str(small_disk)})
    kept = server.upload(FOUR_CARS)
    started = server.start_run(server.example("impossible"), **ENDLESS)["id"]
    server.wait(started, "running")
    with pytest.raises(OSError, match="No space"):
        (small_disk / "filler").write_bytes(os.urandom(12 * 2**20))

    run = server.wait(started)
    assert (run["state"], "disk is full" in run["error"]) == ("failed", True)
    assert_valid_best(run)
    assert_uploads_are_refused(server)
    assert server.get("/health")["problems"] == ["disk"]
    assert server.client.get("/runs/").status_code == 200
    assert server.client.delete(f"/api/runs/{started}").status_code == 204

    (small_disk / "filler").unlink()
    assert server.wait(server.start_run(kept)["id"])["cost"] == 0
    assert_sound(small_disk)


@pytest.mark.skipif(not psutil.LINUX, reason="needs Linux's limits on a running process")
def test_with_no_room_at_all_the_run_says_so_and_is_saved_later(start_server):
    server = start_server()
    server.await_solver()
    started = server.start_run(server.example("impossible"), **ENDLESS)["id"]
    server.wait(started, "running")
    process = psutil.Process(server.process.pid)
    room = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (4096, room[1]))

    until(lambda: "disk is full" in server.get(f"/api/runs/{started}")["error"])
    assert_uploads_are_refused(server)
    process.rlimit(psutil.RLIMIT_FSIZE, room)
    assert_valid_best(server.wait(started, "failed"))
    with Viewer(server, started) as viewer:
        assert viewer.close_code() == 1000
    assert_sound(server.data_dir)
