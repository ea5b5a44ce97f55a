"""Runs on a real server, steered over HTTP and watched over websockets."""

import csv
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import accumulate

import solver
from benchmarks.servers import until
from solver.evaluation import evaluate
from tests.carseqweb.helpers import FOUR_CARS, IMPOSSIBLE, Viewer, assert_valid_best


def test_a_dropped_connection_and_a_late_viewer_lose_nothing(server, start):
    run = start(pace=200)
    with Viewer(server, run) as live:
        live.read_more()
        live.socket.close()
        server.wait(run, "running", frames=len(live.frames) + 3)
        live.reconnect(server)
        live.read_more()
        stopped = server.post(f"/api/runs/{run}/stop")
        assert live.close_code() == 1000
    with Viewer(server, run) as late:
        assert late.close_code() == 1000
    assert live.run == late.run
    assert live.costs == late.costs
    assert (len(late.costs), min(late.costs)) == (late.run["cycles"], late.run["cost"])
    assert (late.run["state"], late.run["status"]) == ("stopped", "stopped")
    assert_valid_best(stopped)


def test_watching_pausing_stepping_and_following_do_not_change_the_sequence(server, start):
    run = start(seed=3, max_cycles=150, pace=50, paused=True)
    url = f"/api/runs/{run}"
    with Viewer(server, run) as viewer:
        assert server.wait(run, "paused")["cycles"] == 1
        for cycles in (2, 3):
            ant = server.get(f"{url}/ant", first=5, count=2)
            assert (ant["cycle"], [step["position"] for step in ant["steps"]]) == (cycles, [5, 6])
            assert evaluate(IMPOSSIBLE, ant["order"]).cost == ant["cost"]
            server.post(f"{url}/step")
            viewer.until(lambda run, cycles=cycles: run["cycles"] >= cycles)
            assert (viewer.run["state"], viewer.run["cycles"]) == ("paused", cycles)
            assert viewer.costs[-1] <= ant["cost"]
        assert server.get(f"{url}/ant", first=10**6)["steps"] == []
        server.post(f"{url}/resume")
        viewer.until(lambda run: run["state"] != "paused")
        server.post(f"{url}/pace", pace=None)
        assert viewer.close_code() == 1000
    alone = solver.solve(IMPOSSIBLE, "aco-t1-t2", seed=3, max_cycles=150)
    assert server.get(url)["sequence"] == alone.sequence


def test_waiting_does_not_count_against_the_time_limit(server, start):
    began = time.monotonic()
    run = server.wait(start(pace=2, max_cycles=4, time_limit=1))
    assert time.monotonic() - began >= 1.5
    assert (run["status"], run["cycles"]) == ("max_cycles", 4)


def test_messages_are_batched_to_twenty_a_second(server, start):
    run, began = start(), time.monotonic()
    with Viewer(server, run) as viewer:
        viewer.until(lambda run: viewer.messages >= 20)
        assert viewer.messages <= 20 * (time.monotonic() - began) + 2


def test_the_history_file_has_every_cycle(server, start):
    run = server.wait(start(max_cycles=2000))
    with Viewer(server, run["id"]) as viewer:
        viewer.close_code()
    rows = list(
        csv.DictReader(server.client.get(f"/api/runs/{run['id']}/history.csv").iter_lines())
    )
    assert [int(row["cycle"]) for row in rows] == list(range(1, 2001))
    assert [int(row["cost"]) for row in rows] == viewer.costs
    assert [int(row["best"]) for row in rows] == list(accumulate(viewer.costs, min))
    seconds = [float(row["seconds"]) for row in rows]
    assert (seconds, seconds[-1]) == (sorted(seconds), round(run["seconds"], 6))


def test_deleting_a_live_run_tells_its_viewers(server, start):
    run = start()
    with Viewer(server, run) as viewer:
        viewer.read_more()
        assert server.client.delete(f"/api/runs/{run}").status_code == 204
        assert viewer.close_code() == 4404


def test_runs_beyond_the_cores_queue_but_a_paused_run_holds_no_core(server, start):
    first, second, third = start(), start(), start()
    for run in (first, second):
        server.wait(run, "running")
    server.wait(start(pace=5), "running")
    waiting = server.get(f"/api/runs/{third}")
    assert (waiting["state"], waiting["waiting"], waiting["queue_position"]) == (
        "queued",
        "queue",
        1,
    )
    server.post(f"/api/runs/{first}/pause")
    server.wait(third, "running")


def test_an_experiment_on_every_core_does_not_starve_a_single_run(server, start):
    plan = {"algorithms": ["greedy"], "seeds": 6, "max_cycles": 10**9}
    experiment = server.post("/api/experiments", instances=[server.example("impossible")], **plan)
    url = f"/api/experiments/{experiment['id']}"
    try:
        until(lambda: server.get("/health")["queued"] == 4)
        assert server.wait(start(max_cycles=300))["state"] == "finished"
        assert server.get(url)["done"] == 0
    finally:
        server.client.delete(url)


def test_a_race_is_paused_stepped_and_stopped_as_one(server):
    racers = [{"algorithm": name} for name in ("aco-t1-t2", "greedy", "aco-t2")]
    race = server.post(
        "/api/races",
        instance=server.example("impossible"),
        racers=racers,
        paused=True,
        time_limit=600,
    )
    url, runs = f"/api/races/{race['id']}", [run["id"] for run in race["runs"]]
    leader, *followers = (server.wait(run, "paused") for run in runs)
    assert leader["cycles"] == 1
    assert all(run["seconds"] >= leader["seconds"] for run in followers)
    server.post(f"{url}/step")
    until(lambda: server.get(url)["runs"][0]["cycles"] == 2)
    server.post(f"/api/runs/{runs[1]}/resume")
    assert [server.wait(run, "running")["race"] for run in runs] == [race["id"]] * 3
    server.post(f"{url}/stop")
    assert [server.wait(run)["state"] for run in runs] == ["stopped"] * 3


def test_a_hundred_runs_submitted_at_once_all_finish(server):
    instance = server.upload(FOUR_CARS)
    with ThreadPoolExecutor(100) as pool:
        runs = list(pool.map(lambda seed: server.start_run(instance, seed=seed), range(100)))
    until(
        lambda: (
            server.get("/api/runs", instance=instance, state="finished", limit=1)["count"] == 100
        )
    )
    listed = server.get("/api/runs", instance=instance)["items"]
    assert {(run["id"], run["cost"]) for run in listed} == {(run["id"], 0) for run in runs}
    assert "locked" not in server.log
    server.client.delete(f"/api/instances/{instance}")


def test_many_viewers_get_every_frame_but_only_the_snapshots_that_they_draw(server, start):
    paused = server.wait(start(max_cycles=100, paused=True), "paused")
    run = paused["id"]
    token = server.post("/api/shares", run=run)["token"]
    with ExitStack() as sockets:
        owner = sockets.enter_context(Viewer(server, run))
        by_link = [sockets.enter_context(Viewer(server, run, share=token)) for _ in range(10)]
        for viewer in (owner, *by_link):
            viewer.receive()
        server.post(f"/api/runs/{run}/resume")
        assert {viewer.close_code() for viewer in (owner, *by_link)} == {1000}
    with Viewer(server, run, share=token) as late:
        late.close_code()
    assert all(frame["snapshot"] for frame in owner.frames + late.frames)
    for viewer in by_link:
        assert (viewer.costs, viewer.frames[-1]) == (owner.costs, owner.frames[-1])
        # The first message brings the stored frames whole, and a slow first cycle leaves several.
        live = viewer.frames[paused["frames"] :]
        snapshots = sum(bool(frame["snapshot"]) for frame in live)
        assert snapshots <= viewer.messages - 1 < len(live)


def test_ant_by_ant_each_step_streams_one_ant_and_the_run_is_unchanged(server, start):
    run = start(seed=3, max_cycles=20, pace=200, paused=True, ant_by_ant=True)
    url = f"/api/runs/{run}"
    with Viewer(server, run) as viewer:
        for number in (1, 2, 3):
            viewer.until(lambda run, number=number: run["sequences_built"] == number)
            assert [ant["number"] for ant in viewer.frames[-1]["ants"]] == [number]
            assert server.get(f"{url}/ant", count=1)["ant"] == number + 1
            server.post(f"{url}/step")
        server.post(f"{url}/pace", pace=200, ant_by_ant=False)
        server.post(f"{url}/step")
        viewer.until(lambda run: run["cycles"])
        assert viewer.run["sequences_built"] == 30
        server.post(f"{url}/pace", pace=200, ant_by_ant=True)
        server.post(f"{url}/resume")
        assert viewer.close_code() == 1000
    alone = solver.solve(IMPOSSIBLE, "aco-t1-t2", seed=3, max_cycles=20)
    assert server.get(url)["sequence"] == alone.sequence
