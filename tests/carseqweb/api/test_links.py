import pytest
from django.test import Client

from carseqweb.runs.models import Run
from tests.carseqweb.helpers import client_of, finished, post, queued


@pytest.fixture
def lecturer(workspace, settings):
    settings.CARSEQ_SIGN_IN_KEY = "key"
    return client_of(workspace)


def test_links_are_long_different_and_revoked_one_by_one(lecturer, workspace):
    run = finished(workspace)
    first, second = (post(lecturer, "/api/shares", run=run.pk).json() for _ in range(2))
    assert len(first["token"]) >= 32
    lecturer.delete(f"/api/shares/{first['id']}")
    assert [Client().get(link["url"]).status_code for link in (first, second)] == [404, 200]
    assert lecturer.get(first["url"]).status_code == 404
    assert lecturer.get(f"/api/shares?run={run.pk}").json()["items"] == [second]


def test_a_link_uses_an_address_that_other_devices_can_reach(client, workspace, settings):
    run = finished(workspace)

    def site():
        body, host = {"run": run.pk}, "localhost:8000"
        link = client.post("/api/shares", body, "application/json", headers={"host": host}).json()
        return link["url"].removesuffix(f"/watch/{link['token']}/"), link["reachable"]

    assert site() == ("http://localhost:8000", False)
    settings.CARSEQ_NETWORK_ADDRESS = "192.0.2.7"
    assert site() == ("http://192.0.2.7:8000", True)
    settings.CARSEQ_PUBLIC_URL = "https://carseq.example.edu"
    assert site() == ("https://carseq.example.edu", True)


def test_each_student_gets_one_workspace_until_the_class_is_full(lecturer):
    url = post(lecturer, "/api/classes", max_students=2, max_runs=3).json()["url"]
    ada, ben, late = Client(), Client(), Client()
    assert late.get(url).status_code == 200
    for student, name in ((ada, "Ada"), (ada, "Ada again"), (ben, "")):
        assert student.post(url, {"name": name})["Location"] == "/"
    assert late.post(url).status_code == 403
    assert ada.get("/api/me").json()["name"] == "Ada"
    assert ben.get("/api/me").json()["quota"]["runs"] == 3
    assert lecturer.get("/api/classes").json()["items"][0]["students"] == 2


def test_revoking_a_class_ends_its_sessions_runs_and_links(lecturer, workspace):
    link, student = post(lecturer, "/api/classes").json(), Client()
    student.post(link["url"])
    run = queued(workspace.classes.get().students.get())
    shared = post(student, "/api/shares", run=run.pk).json()["url"]
    assert Client().get(shared).status_code == 200
    lecturer.delete(f"/api/classes/{link['id']}")
    assert student.get("/api/me").status_code == 401
    assert Run.objects.get().state == "stopped"
    assert Client().get(shared).status_code == Client().post(link["url"]).status_code == 404
