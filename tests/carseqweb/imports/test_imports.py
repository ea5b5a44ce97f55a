import json
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from carseqweb.imports.drafts import draft_of
from carseqweb.runs.models import StoredInstance
from carseqweb.runs.uploads import store_instances
from solver.formats.exports import INSTANCE_EXPORTS
from tests.carseqweb.helpers import post
from tests.carseqweb.imports.lists import EV_APART, VALUES, send
from tests.solver.formats.samples import CSPLIB, HEXALY, MODELS, ORDERS, ROADEF, parse

pytestmark = pytest.mark.django_db


def preview(client, text, **ratios):
    form = {"file": SimpleUploadedFile("a.csv", text.encode()), "ratios": json.dumps(ratios)}
    return client.post("/api/imports/preview", form).json()


@pytest.fixture
def edit(client, workspace):
    """Stores a sample, changes its draft, and gives the saved copy or the refusal."""

    def edited(content, change):
        (stored,) = store_instances(workspace, [parse(content)])
        draft = json.loads(json.dumps(draft_of(stored.load()))) | {"copy_of": stored.pk}
        change(draft)
        reply = client.post("/api/imports/editor", draft, content_type="application/json")
        if reply.status_code != 201:
            assert (reply.status_code, workspace.instances.count()) == (422, 1)
            return reply.json()["detail"]
        return StoredInstance.objects.get(pk=reply.json()["id"]).load()

    return edited


def test_a_preview_asks_for_ratios_and_stores_nothing(client, workspace):
    text = ORDERS.replace("2/5", "")
    assert preview(client, text)["problems"][0]["missing_ratios"] == ["Radio"]
    (instance,) = preview(client, text, Radio="1 of 3")["instances"]
    assert instance["is_order_list"]
    assert [(o["cars"], o["utilisation"]) for o in instance["options"]] == [(3, 1), (1, 0.5)]
    assert not preview(client, CSPLIB)["instances"][0]["is_order_list"]
    assert not workspace.instances.exists()


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_the_template_can_be_read_as_it_is(client, workspace, extension):
    instance = parse(client.get(f"/api/imports/template.{extension}").content)
    assert [(o.capacity, o.window) for o in instance.options] == [(1, 2), (2, 3), (1, 4)]
    assert instance.identifiers[::7] == ("A001", "A008")


@pytest.mark.parametrize("content", [CSPLIB, ORDERS, MODELS, ROADEF, HEXALY], ids=range(5))
def test_a_copy_with_another_ratio_keeps_everything_else(edit, content):
    original = parse(content)
    copy = edit(content, lambda draft: draft["options"][0].update(window=9))
    options = (replace(original.options[0], window=9), *original.options[1:])
    assert copy == replace(original, options=options, notes=copy.notes)


def test_changed_options_are_written_into_the_users_rows(edit):
    def change(draft):
        draft["options"][1]["name"] = "Stereo"
        draft["classes"][0]["needs"] = [False, True]
        draft["classes"].reverse()

    copy = edit(ORDERS, change)
    assert copy.columns == ("Order", "Dealer", "Sunroof", "Stereo")
    assert copy.rows[0] == ("007", "Nîmes", "0", "1")
    assert copy.classes[copy.given_order[0]].needs == (False, True)
    assert parse(INSTANCE_EXPORTS["xlsx"].write(copy)).rows == copy.rows


def test_added_cars_cost_the_others_nothing_and_are_marked_like_them(edit):
    def change(draft):
        draft["classes"][0] |= {"demand": 3, "added": [{"identifier": "R", "cells": {"Note": "!"}}]}
        draft["classes"].append({"label": "9", "demand": 1, "needs": [False], "colour": "Gold"})

    text = "Order,Note,Lack,Dach (1/2)\nA,x1,Rot,ja\nNew 1,x2,Blau,nein\n"
    copy = edit(text, change)
    assert copy.rows == (
        *parse(text).rows,
        ("R", "!", "Rot", "ja"),
        ("New 2", "", "Rot", "ja"),
        ("New 3", "", "Gold", "nein"),
    )
    assert copy.identifiers == tuple(row[0] for row in copy.rows)
    assert parse(INSTANCE_EXPORTS["xlsx"].write(copy)).rows == copy.rows


def test_a_copy_keeps_its_rules_and_warns_of_cars_that_they_cannot_see(client, workspace):
    pk = send(client, "/api/instances", VALUES, rules=[EV_APART]).json()["instances"][0]["id"]
    original = workspace.instances.get().load()
    draft = draft_of(original) | {"copy_of": pk}
    draft["classes"][0]["demand"] += 1
    post(client, "/api/imports/editor", **draft)
    copy = workspace.instances.first().load()
    assert (copy.rules, copy.rows[:12]) == (original.rules, original.rows)
    assert copy.warnings == (
        *original.warnings,
        "Added cars are blank under Engine, which rules name.",
    )
    draft["classes"][0]["added"] = [{"identifier": "A01"}]
    assert "2 cars have the identifier" in post(client, "/api/imports/editor", **draft).text


def test_a_class_that_goes_takes_only_its_own_cars_and_not_the_day_before(edit):
    def change(draft):
        draft["classes"][0]["demand"] = 5
        del draft["classes"][1]

    original, copy = parse(ROADEF), edit(ROADEF, change)
    cars = dict(zip(original.identifiers, original.given_order, strict=True))
    staying = tuple(name for name, c in cars.items() if c != 1)
    assert (copy.identifiers[: len(staying)], copy.car_count) == (staying, 6)
    assert [copy.classes[c].colour for c in copy.day.earlier] == ["7", "4"]
    assert all(name in copy.notes[-1] for name in cars.keys() - staying)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d["options"][0].update(capacity=3), "p cannot be greater than q"),
        (lambda d: d["options"][0].update(name="lprc1"), "more than one option"),
        (lambda d: d["options"][0].update(name=" "), "option 1 has no name"),
        (lambda d: d["classes"][0].update(demand=10**20), "past the limit"),
        (lambda d: d["classes"][0].update(needs=[True]), "1 option flags"),
        (lambda d: d["classes"][0].update(colour=""), "has no colour"),
        (lambda d: d["classes"].pop(), "has cars in the day before"),
        (lambda d: d.update(classes=[]), "no cars"),
    ],
)
def test_a_bad_draft_is_refused_with_its_cause(edit, change, cause):
    assert cause in edit(ROADEF, change)
