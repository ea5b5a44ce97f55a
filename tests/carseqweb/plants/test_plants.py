import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import solver
from carseqweb.accounts.models import Workspace
from carseqweb.plants import service
from carseqweb.plants.models import StoredPlant
from carseqweb.runs import quotas
from tests.carseqweb.helpers import client_of
from tests.carseqweb.imports.lists import EV_APART, NEXT_DAY, VALUES, send
from tests.solver.formats.samples import CSPLIB, ORDERS

pytestmark = pytest.mark.django_db

ANSWERS = {
    "name": "Line 2",
    "rules": [EV_APART],
    "columns": {"colour": "Finish"},
    "choices": {"batch_limit": 4},
    "search": {"time_limit": 3},
}


def remember(client, text=VALUES, **changes):
    return send(client, "/api/plants", text, **ANSWERS | changes)


def change(client, plant, **body):
    return client.patch(f"/api/plants/{plant['id']}", body, content_type="application/json")


def upload(client, data, **fields):
    return client.post("/api/plants/upload", {"file": SimpleUploadedFile("p.json", data)} | fields)


@pytest.fixture
def plant(client, workspace):
    return remember(client).json()


@pytest.fixture
def student(workspace):
    return workspace.classes.create(max_students=5, max_runs=4, max_megabytes=1).students.create()


def test_the_next_list_with_those_headings_is_read_with_the_plant(client, workspace, plant):
    assert (plant["search"], workspace.instances.count()) == ({"time_limit": 3}, 0)
    (added,) = send(client, "/api/instances", NEXT_DAY).json()["instances"]
    instance = workspace.instances.get().load()
    assert (added["plant"], added["cars"]) == (plant["id"], 11)
    assert "Read with the plant Line 2." in instance.notes
    assert [rule.to_mapping() for rule in instance.rules] == [EV_APART]
    assert (instance.colours, instance.day.batch_limit) == (("N1", "N2"), 4)


def test_a_plant_is_not_used_for_other_headings_other_people_or_if_declined(client, plant, student):
    assert send(client, "/api/instances", ORDERS).json()["instances"][0]["plant"] is None
    for caller, fields in ((client, {"plant": "none"}), (client_of(student), {})):
        assert "no rule" in send(caller, "/api/instances", NEXT_DAY, **fields).json()["detail"]
    assert (
        send(client_of(student), "/api/instances", NEXT_DAY, plant=plant["id"]).status_code == 404
    )
    assert (
        "does not fit" in send(client, "/api/instances", ORDERS, plant=plant["id"]).json()["detail"]
    )


def test_a_list_that_nearly_fits_is_told_what_it_lacks(client, plant):
    renamed = NEXT_DAY.replace("Trim", "Grade")
    warning = "The plant Line 2 is not used, since the list lacks Trim."
    assert warning in send(client, "/api/imports/preview", renamed).json()["lists"][0]["warnings"]
    (added,) = send(client, "/api/instances", renamed, rules=[EV_APART]).json()["instances"]
    assert (added["plant"], added["warnings"][-1]) == (None, warning)
    (added,) = send(client, "/api/instances", renamed, plant=plant["id"]).json()["instances"]
    assert (added["plant"], added["warnings"]) == (plant["id"], [])


def test_of_two_plants_that_fit_the_last_changed_is_used_unless_one_is_named(client, plant):
    def used(**fields):
        return send(client, "/api/instances", NEXT_DAY, **fields).json()["instances"][0]["plant"]

    other = remember(client, name="Line 3").json()
    assert (used(), used(plant=plant["id"])) == (other["id"], plant["id"])
    change(client, plant, search={})
    assert used() == plant["id"]


def test_a_name_is_taken_over_only_when_asked(client, workspace, plant):
    assert remember(client, search={"seed": 1}).status_code == 409
    assert change(client, remember(client, name="Other").json(), name="Line 2").status_code == 409
    again = remember(client, search={"seed": 1}, replace=True).json()
    assert (again["id"], again["search"]) == (plant["id"], {"seed": 1})


def test_the_file_reads_a_list_in_python_and_can_be_uploaded(client, plant, student, tmp_path):
    data = client.get(f"/api/plants/{plant['id']}/file").content
    (tmp_path / "plant.json").write_bytes(data)
    (tmp_path / "day.csv").write_text(NEXT_DAY, encoding="utf-8")
    instance = solver.read(tmp_path / "day.csv", plant=tmp_path / "plant.json")
    assert (len(instance.rules), instance.day.batch_limit) == (1, 4)
    copy = upload(client_of(student), data).json()
    assert copy | {"id": plant["id"], "changed": plant["changed"]} == plant
    assert upload(client, data).status_code == 409
    assert "p.json: this is not a plant file" in upload(client, VALUES.encode()).json()["detail"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"name": " "}, "name: must not be empty"),
        ({"search": {"time_limit": 10**6}}, "time_limit: can be at most"),
        ({"search": {"threads": "two"}}, "threads"),
        ({"search": {"pace": 1}}, "search: takes only"),
        ({"choices": {"roles": {"Trim": "paint"}}}, "roles: takes"),
        ({"choices": {"roles": {"Trim": "option"}}}, "Trim is an option, so it needs a ratio"),
        ({"choices": {"roles": {"Trim": "option"}, "ratios": {"Trim": "3/2"}}}, "greater than q"),
        ({"choices": {"rules": [{"cars": "Engin = EV", "at_most": 1}]}}, "heading is 'Engine'"),
        ({"choices": {"rules": [{"cars": "Engine and Trim"}]}}, "rule 1: the rule needs"),
        ({"choices": {"yes_marks": {"Trim": ["x" * 999] * 600}}}, "past the limit of 500,000"),
    ],
)
def test_a_wrong_change_is_refused_and_the_plant_stays(client, plant, body, cause):
    reply = change(client, plant, **body)
    assert (reply.status_code, client.get(f"/api/plants/{plant['id']}").json()) == (422, plant)
    assert cause in reply.json()["detail"]


def test_a_value_with_an_and_in_it_can_be_saved(client, workspace):
    remember(client, rules=[{"cars": "Trim = Black and white", "at_most": 0, "to": 3}])
    send(client, "/api/instances", NEXT_DAY)
    instance = workspace.instances.get().load()
    assert instance.demand[list(instance.matches[0].cars)].sum() == 1


@pytest.mark.parametrize(
    ("text", "cause"), [(CSPLIB, "must be an order list"), (VALUES, "no rule")]
)
def test_only_a_list_that_can_be_read_gives_a_plant(client, workspace, text, cause):
    assert cause in send(client, "/api/plants", text, name="Line 2").json()["detail"]
    assert not workspace.plants.exists()


def test_plants_count_toward_the_limits_and_go_with_their_workspace(student, monkeypatch):
    client = client_of(student)
    remember(client)
    assert quotas.bytes_used(student) == student.plants.get().size > 500
    Workspace.objects.filter(pk=student.pk).update(max_megabytes=0)
    assert "storage" in remember(client, name="Another").json()["detail"]
    monkeypatch.setattr(service, "MAX_PLANTS", 1)
    assert "at most 1 plants" in remember(client, name="Another").json()["detail"]
    student.delete()
    assert not StoredPlant.objects.exists()


def test_names_and_headings_stay_text_on_the_pages(client, workspace):
    text = VALUES.replace("Model", "<i>Model")
    plant = remember(client, text, name='<b>"x"\n/../y').json()
    for path in ("/plants/", f"/plants/{plant['id']}/"):
        page = client.get(path).text
        assert "&lt;b&gt;" in page
        assert "<b>" not in page
        assert "<i>" not in page
    file = client.get(f"/api/plants/{plant['id']}/file")
    assert file["Content-Disposition"] == 'attachment; filename="_b_x_ _.._y.plant.json"'
    assert json.loads(file.content)["name"] == '<b>"x" /../y'
