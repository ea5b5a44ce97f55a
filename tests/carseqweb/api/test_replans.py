import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import solver
from carseqweb.accounts.models import Workspace
from carseqweb.runs.models import Run, StoredInstance
from carseqweb.runs.packing import pack, unpack
from carseqweb.runs.uploads import store_instances
from solver.formats.tables.cells import csv_bytes
from tests.carseqweb.helpers import EXAMPLES, executed, finished, post

DAY = EXAMPLES["plant-rules"]
BRIEF = {"time_limit": 0.2}


def ended(client, reply):
    assert reply.status_code == 201, reply.text
    (run,) = executed(Run.objects.get(pk=reply.json()["id"]))
    assert client.get(f"/runs/{run.pk}/").status_code == 200
    return client.get(f"/api/runs/{run.pk}").json()


def replanned(client, run_id, **fields):
    return ended(client, post(client, f"/api/runs/{run_id}/replan", **BRIEF | fields))


def test_edits_lead_to_a_plan_that_says_what_changed_and_carry_on(client, workspace):
    first = finished(workspace, DAY, algorithm="auto", max_cycles=None, **BRIEF)
    plan = first.result["sequence"]
    rush = dict(zip(DAY.columns, DAY.rows[0], strict=True)) | {"Order": "RUSH"}
    edits = {"block": [plan[100]], "add": [rush], "due": {"RUSH": 50}, "pin": {plan[70]: 75}}
    second = replanned(client, first.pk, keep=20, max_moved=30, **edits)
    sequence, changes = second["sequence"], second["changes"]
    assert (sequence[:20], sequence[74], second["score"]["hard"]) == (plan[:20], plan[70], 0)
    assert changes["added"] == [{"car": "RUSH", "to": sequence.index("RUSH") + 1}]
    assert changes["added"][0]["to"] <= 50
    assert changes["removed"] == [{"car": plan[100], "from": 101}]
    assert len(changes["moved"]) == second["moved"] <= 30
    for each in changes["moved"]:
        assert plan[each["from"] - 1] == sequence[each["to"] - 1] == each["car"]

    third = replanned(client, second["id"], unblock=[plan[100]], due={"RUSH": None})
    assert (third["sequence"][74], third["settings"]["max_moved"]) == (plan[70], 12)
    assert sorted(third["sequence"]) == sorted([*plan, "RUSH"])
    rules = client.get(f"/api/instances/{third['instance']}").json()["rules"]
    assert [rule["name"] for rule in rules[len(DAY.rules) :]] == [
        f"{plan[70]} pinned at position 75"
    ]


@pytest.mark.parametrize("example", ["tiny", "production-day", "plant-rules"])
def test_a_hand_made_sequence_is_kept_as_it_is(client, workspace, example):
    instance = EXAMPLES[example]
    first = finished(workspace, instance, algorithm="auto", max_cycles=1)
    plan = first.result["sequence"]
    names = plan if instance.identifiers else range(1, len(plan) + 1)
    kept = replanned(client, first.pk, sequence=list(names)[::-1], keep=len(plan))
    assert (kept["sequence"], kept["instance"]) == (plan[::-1], first.instance_id)
    assert kept["title"].startswith("Hand-made plan")
    for fields in ({"max_moved": 5}, {"keep": 5}):
        assert replanned(client, kept["id"], **fields)["settings"]["max_cycles"] is None


def test_cars_without_identifiers_are_named_by_their_position(client, workspace):
    first = finished(workspace, EXAMPLES["tiny"])
    second = replanned(client, first.pk, block=[3], add=[{"Car": "new"}], max_moved=0)
    assert [car for car in second["sequence"] if car != "new"] == [
        str(position) for position in range(1, 13) if position != 3
    ]
    reply = post(client, f"/api/runs/{second['id']}/replan", instance=first.instance_id)
    assert (reply.status_code, "no identifiers" in reply.text) == (422, True)


def test_a_changed_list_comes_as_a_file_or_as_a_stored_instance(client, workspace):
    first = finished(workspace, DAY, algorithm="auto", max_cycles=None, **BRIEF)
    content = csv_bytes([DAY.columns, *DAY.rows[1:], ("0049999", *DAY.rows[0][1:])])
    form = {"file": SimpleUploadedFile("later.csv", content), "fields": json.dumps(BRIEF)}
    second = ended(client, client.post(f"/api/runs/{first.pk}/replan/file", form))
    assert [each["car"] for each in second["changes"]["added"]] == ["0049999"]
    assert [each["car"] for each in second["changes"]["removed"]] == [DAY.identifiers[0]]
    assert len(second["score"]["by_rule"]) == len(DAY.rules)
    third = replanned(client, second["id"], instance=first.instance_id)
    assert sorted(third["sequence"]) == sorted(DAY.identifiers)


def test_a_refused_replan_stores_nothing(client, workspace):
    run = finished(workspace, EXAMPLES["production-day"], max_cycles=1)
    url, plan = f"/api/runs/{run.pk}/replan", run.result["sequence"]
    (foreign,) = store_instances(Workspace.objects.create(name="Another"), [DAY])
    (unrelated,) = store_instances(workspace, [solver.read([{"Order": "A", "Roof (1/2)": 1}])])
    assert post(client, url, instance=foreign.pk).status_code == 404
    for fields, name in (
        ({"sequence": plan[1:]}, "sequence"),
        ({"instance": unrelated.pk}, "sequence"),
        ({"block": plan[:1], "max_moved": -1}, "max_moved"),
        ({"block": plan[:1], "time_limit": 10**8}, "time_limit"),
        ({"due": {plan[99]: 5}, "keep": 10}, "keep"),
        ({"pin": {plan[0]: "first"}}, f"pin.{plan[0]}"),
    ):
        reply = post(client, url, **fields)
        assert list(reply.json().get("errors", ())) == [name], (fields, reply.text)
    for content, fields, words in ((b"a;b\n1;2\n", "", "changed.csv"), (b"x", "{", "JSON")):
        form = {"file": SimpleUploadedFile("changed.csv", content), "fields": fields}
        reply = client.post(f"{url}/file", form)
        assert (reply.status_code, words in reply.json()["detail"]) == (422, True), reply.text
    assert (Run.objects.count(), StoredInstance.objects.filter(example=None).count()) == (1, 3)


def test_a_day_stored_without_its_criteria_is_listed_in_its_own_units(client, workspace):
    run = finished(workspace, EXAMPLES["production-day"], algorithm="auto", max_cycles=2)
    described = client.get(f"/api/runs/{run.pk}").json()
    score = unpack(run.packed_findings)["score"]
    older = {name: value for name, value in score.items() if name not in ("hard", "by_rule")}
    findings = {"score": older} | {name: described[name] for name in ("conflict", "explanation")}
    Run.objects.update(packed_findings=pack(findings))
    assert client.get(f"/api/runs/{run.pk}").json() == described
    for page in ("/runs/", "/instances/"):
        assert f"{score['colour_changes']} colour changes" in client.get(page).text
