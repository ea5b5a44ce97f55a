import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from carseqweb.runs.models import Frame, Run, StoredInstance
from carseqweb.runs.uploads import store_examples
from solver.formats import read_files
from tests.carseqweb.helpers import EXAMPLES, FOUR_CARS, finished, post

pytestmark = pytest.mark.django_db


def upload(client, *files, **fields):
    named = [SimpleUploadedFile(name, content) for name, content in files]
    return client.post("/api/instances", {"file": named, **fields})


def test_an_upload_is_stored_as_it_was_read(client):
    reply = upload(client, ("four.txt", FOUR_CARS))
    assert reply.status_code == 201
    (summary,) = reply.json()["instances"]
    assert (summary["name"], summary["cars"], reply.json()["problems"]) == ("four", 4, [])
    stored = StoredInstance.objects.get(pk=summary["id"])
    assert [stored.load()] == read_files([("four.txt", FOUR_CARS)]).instances
    assert client.get(f"/api/instances/{stored.pk}").json()["options"][0]["utilisation"] == 1


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (b"4 1 2\n3\n2\n0 2 1\n1 2 0\n", (2, 3), "greater than q"),
        (b"5 1 2\n1\n2\n0 2 1\n1 2 0\n", (1, 5), "5"),
        (b"900000 1 1\n1\n2\n0 900000 1\n", (1,), "limit"),
        (bytes(range(256)) * 4, (None,), "text"),
        (b"", (None,), "empty"),
    ],
)
def test_a_wrong_file_names_the_line_and_cause_and_stores_nothing(client, content, line, cause):
    reply = upload(client, ("wrong.txt", content))
    (problem,) = reply.json()["problems"]
    assert (reply.status_code, problem["source"]) == (422, "wrong.txt")
    assert problem["line"] in line
    assert cause in problem["cause"]
    assert reply.json()["detail"] == problem["message"]
    assert not StoredInstance.objects.exists()


def test_good_files_are_kept_and_bad_ones_reported(client):
    reply = upload(client, ("a.txt", FOUR_CARS), ("b.txt", b"4 1 2\n"), ("c.txt", FOUR_CARS)).json()
    assert [instance["name"] for instance in reply["instances"]] == ["a", "c"]
    assert [problem["source"] for problem in reply["problems"]] == ["b.txt"]


def test_pasted_text_takes_the_name_given(client):
    reply = upload(client, text=FOUR_CARS.decode(), name=" Monday\0\nshift ")
    assert reply.json()["instances"][0]["name"] == "Monday shift"


def test_missing_ratios_are_named_and_can_be_sent_along(client):
    orders = ("orders.csv", b"Order,Sunroof\n007,yes\n008,no\n")
    assert upload(client, orders).json()["problems"][0]["missing_ratios"] == ["Sunroof"]
    assert upload(client, orders, ratios="[1]").json()["errors"].keys() == {"ratios"}
    reply = upload(client, orders, ratios=json.dumps({"Sunroof": "1/2"}))
    assert client.get(f"/api/instances/{reply.json()['instances'][0]['id']}").json()[
        "identifiers"
    ] == ["007", "008"]


@pytest.mark.parametrize("content_type", ["application/json", "multipart/form-data"])
def test_a_request_with_no_file_is_refused_in_words(client, content_type):
    reply = client.generic("POST", "/api/instances", "{}", content_type)
    assert reply.status_code in (400, 422)
    assert reply.json()["detail"]


def test_too_many_files_are_refused(client, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2
    reply = upload(client, *[("a.txt", FOUR_CARS)] * 3)
    assert reply.status_code == 413
    assert "2 files" in reply.json()["detail"]


def test_a_new_name_reaches_downloads_as_text(client, workspace):
    url = f"/api/instances/{finished(workspace).instance_id}"
    client.patch(url, {"name": '../"Ünï"\r\nSet-Cookie: x'}, content_type="application/json")
    assert client.get(url).json()["name"] == '../"Ünï" Set-Cookie: x'
    header = client.get(f"{url}/export/txt")["Content-Disposition"]
    assert header == "attachment; filename*=utf-8''_%C3%9Cn%C3%AF_%20Set-Cookie_%20x.txt"
    assert client.patch(url, {"name": " "}, content_type="application/json").status_code == 422


def test_deleting_an_instance_takes_its_runs_and_no_others(client, workspace):
    deleted, kept = finished(workspace), finished(workspace)
    assert client.delete(f"/api/instances/{deleted.instance_id}").status_code == 204
    assert list(Run.objects.all()) == [kept]
    assert set(Frame.objects.values_list("run", flat=True)) == {kept.pk}


def test_examples_are_stored_once_and_belong_to_nobody(client):
    store_examples()
    store_examples()
    listed = client.get("/api/instances").json()
    assert sorted(instance["example"] for instance in listed["items"]) == sorted(EXAMPLES)
    assert client.delete(f"/api/instances/{listed['items'][0]['id']}").status_code == 403


def test_every_download_on_offer_works_and_others_are_refused(client):
    store_examples()
    for example in ("tiny", "production-day", "orders"):
        stored = StoredInstance.objects.get(example=example)
        downloads = client.get(f"/api/instances/{stored.pk}").json()["downloads"]
        assert "xlsx" in [download["format"] for download in downloads]
        for download in downloads:
            content = client.get(download["url"]).content
            assert read_files([("copy", content)]).instances[0].car_count == stored.cars
        assert client.get(f"/api/instances/{stored.pk}/export/pdf").status_code == 404


def test_a_sequence_of_one_s_own_is_scored_or_refused(client):
    pk = upload(client, ("four.txt", FOUR_CARS)).json()["instances"][0]["id"]
    scored = post(client, f"/api/instances/{pk}/evaluate", sequence=[1, 0, 0, 1]).json()
    assert (scored["score"]["cost"], scored["overloads"]) == (1, [[1]])
    assert post(client, f"/api/instances/{pk}/evaluate", sequence=[0, 0, 0, 1]).status_code == 422


def test_a_ratio_can_be_relaxed_until_it_allows_every_car(client):
    pk = upload(client, ("four.txt", FOUR_CARS)).json()["instances"][0]["id"]
    copy = post(client, f"/api/instances/{pk}/relax", option=0).json()["id"]
    assert client.get(f"/api/instances/{copy}").json()["options"][0]["window"] == 1
    for instance, option in ((copy, 0), (pk, 1), (pk, -1)):
        assert (
            "option"
            in post(client, f"/api/instances/{instance}/relax", option=option).json()["errors"]
        )
