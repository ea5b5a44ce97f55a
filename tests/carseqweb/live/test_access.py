"""Who may open the websocket, on a real classroom server, and what ends an open one."""

import re

import pytest
from websockets.exceptions import InvalidStatus

from benchmarks.servers import Api, Server
from carseqweb.live.consumer import routes
from tests.carseqweb.helpers import ENDLESS, Viewer, submit_form

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lecturer(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("classroom"), "--classroom") as server:
        server.client.get(server.sign_in_url)
        yield server


def student_of(lecturer, **quotas):
    link, student = lecturer.post("/api/classes", **quotas), Api(lecturer.url)
    submit_form(student, link["url"])
    return student, link


def cookie(person):
    return {"Cookie": f"carseq_session={person.client.cookies['carseq_session']}"}


def slow_run(person):
    return person.start_run(person.example("impossible"), **ENDLESS, pace=5)["id"]


def may_watch(api, run, headers=None, **query):
    try:
        with Viewer(api, run, headers, **query) as viewer:
            viewer.read_more(1)
    except InvalidStatus:
        return False
    return True


def test_the_owner_and_a_viewer_may_watch_and_nobody_else(lecturer):
    assert [str(route.pattern) for route in routes] == ["ws/runs/<int:pk>/"]
    run, other = slow_run(lecturer), slow_run(lecturer)
    token = lecturer.post("/api/shares", run=run)["token"]
    assert may_watch(lecturer, run, cookie(lecturer))
    assert may_watch(lecturer, run, share=token)
    assert not may_watch(lecturer, other, share=token)
    assert not may_watch(lecturer, run, cookie(student_of(lecturer)[0]))
    assert not may_watch(lecturer, run)
    assert not may_watch(lecturer, run, cookie(lecturer) | {"Origin": "http://elsewhere.example"})


def test_a_viewer_cannot_steer_through_the_socket(lecturer):
    run = slow_run(lecturer)
    with Viewer(lecturer, run, share=lecturer.post("/api/shares", run=run)["token"]) as viewer:
        viewer.socket.send('{"command": "stop", "pace": null}')
        assert viewer.socket.ping().wait(60)
        # Frames from before the message would show nothing.
        sent_at = lecturer.get(f"/api/runs/{run}")["frames"]
        viewer.until(lambda run: run["frames"] >= sent_at + 3)
        assert (viewer.run["state"], viewer.run["pace"]) == ("running", 5)


def test_revoking_a_link_ends_its_connections_and_no_others(lecturer):
    racers = [{"algorithm": "greedy"}] * 2
    race = lecturer.post(
        "/api/races", instance=lecturer.example("impossible"), racers=racers, pace=5
    )
    run = race["runs"][1]["id"]
    revoked, kept = (lecturer.post("/api/shares", race=race["id"]) for _ in range(2))
    with (
        Viewer(lecturer, run, share=revoked["token"]) as leaving,
        Viewer(lecturer, run, share=kept["token"]) as staying,
    ):
        leaving.read_more(1)
        lecturer.client.delete(f"/api/shares/{revoked['id']}")
        assert leaving.close_code() == 4403
        staying.read_more(len(leaving.frames) + 2)
    assert not may_watch(lecturer, run, share=revoked["token"])
    Api(lecturer.url).client.get(revoked["url"])
    assert "/watch/***/" in lecturer.log
    assert revoked["token"] not in lecturer.log


@pytest.mark.parametrize("ending", ["class revoked", "signed out", "token revoked"])
def test_losing_one_s_sign_in_ends_open_connections(lecturer, ending):
    student, link = student_of(lecturer)
    headers = cookie(student)
    if ending == "token revoked":
        page = submit_form(student, "/account/", "/account/tokens/").text
        headers = {"Authorization": "Bearer " + re.search(r"carseq_[\w-]{32}", page)[0]}
    with Viewer(student, slow_run(student), headers) as viewer:
        viewer.read_more(1)
        if ending == "class revoked":
            lecturer.client.delete(f"/api/classes/{link['id']}")
        elif ending == "signed out":
            submit_form(student, "/account/", "/sign-out/")
        else:
            submit_form(student, "/account/", re.search(r"/account/tokens/\d+/revoke/", page)[0])
        assert viewer.close_code() == 4403


def test_a_run_is_stopped_when_it_fills_its_owner_s_storage(lecturer):
    student, _ = student_of(lecturer, max_megabytes=1)
    run = student.wait(
        student.start_run(
            student.example("large"),
            algorithm="greedy",
            max_cycles=10**9,
            parameters={"beta": 0, "ants": 1},
        )["id"]
    )
    assert (run["state"], "1 MB" in run["error"], run["cost"] > 0) == ("stopped", True, True)
