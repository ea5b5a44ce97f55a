"""Rules, roles and answers on an upload, and the routes behind the rule builder."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.carseqweb.helpers import post
from tests.carseqweb.imports.lists import EV_APART, RULES_CSV, VALUES, send
from tests.solver.formats.samples import CSPLIB, ORDERS

pytestmark = pytest.mark.django_db

TOTALLED = "Order,Quantity,Sunroof (1/2)\nA,3,1\nB,4,0\nC,5,0\nTotal,12,1\n"


def uploaded(client, text=VALUES, **fields):
    reply = send(client, "/api/instances", text, **fields)
    assert reply.status_code == 201, reply.json()
    return client.get(f"/api/instances/{reply.json()['instances'][0]['id']}").json()


@pytest.mark.parametrize("rules", [[EV_APART], RULES_CSV.encode()], ids=["json", "file"])
def test_an_upload_takes_rules_and_roles(client, workspace, rules):
    instance = uploaded(client, rules=rules, columns={"colour": "Finish", "quantity": None})
    (rule,) = instance["rules"]
    assert rule.items() >= (EV_APART | {"matching_cars": 4}).items()
    assert {car_class["colour"] for car_class in instance["classes"]} == {"N1", "N2"}


def test_a_second_file_holds_the_rules(client, workspace):
    texts = {"orders.csv": VALUES, "rules.csv": RULES_CSV}
    files = [SimpleUploadedFile(name, text.encode()) for name, text in texts.items()]
    assert client.post("/api/instances", {"file": files}).json()["problems"] == []
    assert workspace.instances.get().load().rules[0].to_mapping() == EV_APART


def test_a_doubt_is_in_the_reply_and_the_instance_until_it_is_answered(client, workspace):
    (added,) = client.post("/api/instances", {"text": TOTALLED}).json()["instances"]
    assert added["cars"] == 12
    assert "line 5" in added["warnings"][0]
    assert client.get(f"/api/instances/{added['id']}").json()["warnings"] == added["warnings"]
    assert "line 5" in client.get(f"/instances/{added['id']}/").text
    (shown,) = send(client, "/api/imports/preview", TOTALLED).json()["lists"]
    assert shown["row_doubts"] == [{"lines": [5], "are_cars": False}]
    answered = uploaded(client, TOTALLED, choices={"take_in": [5]})
    assert (answered["cars"], answered["warnings"]) == (24, [])


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"rules": [EV_APART, {"cars": "Motor = EV", "at_most": 1}]}, "rule 2: there is no column"),
        ({"rules": (RULES_CSV + "Engin = EV,1,3,\n").encode()}, "rules.csv, line 3"),
        ({"rules": [EV_APART | {"at_least": 2}]}, "At least 2 is above At most 1"),
        ({"rules": [EV_APART | {"from": 13}]}, "off the line"),
        ({"rules": [EV_APART] * 201}, "past the limit of 200"),
        ({"rules": [EV_APART | {"cars": "Engine = " + "x" * 600}]}, "past the limit of 500"),
        ({"rules": EV_APART}, "rules: must be a list"),
        ({"rules": ["Engine"]}, "the list of rules"),
        ({"rules": b"not a table"}, "found no rule table"),
        ({"rules": [EV_APART], "columns": {"colour": "Finnish"}}, "the nearest is Finish"),
        ({"columns": {"paint": "Finish"}}, "columns: a role is one of"),
        ({"columns": "[" * 10**5}, "columns: must be JSON"),
        ({"choices": {"header": 2}}, "choices: has no 'header'"),
        ({"plant": "Line 2"}, "plant: must be a saved plant's id"),
    ],
)
def test_a_wrong_field_is_refused_with_its_cause_and_nothing_is_stored(
    client, workspace, fields, cause
):
    reply = send(client, "/api/instances", VALUES, **fields)
    assert (reply.status_code, workspace.instances.count()) == (422, 0)
    assert cause in reply.json()["detail"]


def test_a_number_too_large_to_send_back_is_refused_where_rules_are_only_checked(client, workspace):
    rules, pk = [EV_APART | {"at_most": 10**30}], uploaded(client, rules=[EV_APART])["id"]
    assert send(client, "/api/imports/preview", VALUES, rules=rules).status_code == 422
    assert post(client, f"/api/instances/{pk}/rules/check", rules=rules).status_code == 422


def test_a_preview_offers_the_lists_values_and_checks_each_rule(client, workspace):
    rules = [{"cars": "Model = van and Options has S1", "at_most": 1}, {"cars": "Motor"}]
    (shown,) = send(client, "/api/imports/preview", VALUES, rules=rules).json()["lists"]
    columns = {column["heading"]: column for column in shown["rule_columns"]}
    assert columns["Engine"]["values"] == [["Petrol", 5], ["EV", 4], ["Diesel", 3]]
    assert columns["Options"]["codes"][:3] == [["S1", 6], ["S2", 6], ["S3", 5]]
    good, wrong = shown["checked_rules"]["rules"]
    assert (good["matching"], good["error"]) == (3, "")
    assert [clause["operator"] for clause in good["clauses"]["cars"]] == ["=", "has"]
    assert "needs At least, At most or Before" in wrong["error"]


def test_an_impossibility_is_told_with_its_numbers(client, workspace):
    path = f"/api/instances/{uploaded(client, rules=[EV_APART])['id']}/rules/check"
    rule = {"cars": "Engine = EV", "at_least": 1, "in_each": 2, "priority": "hard"}
    (told,) = post(client, path, rules=[rule]).json()["impossible"]
    assert "needs 6 cars with Engine = EV, and the list has 4" in told


def test_other_rules_give_a_new_instance_with_the_same_cars(client, workspace):
    first = uploaded(client, rules=[EV_APART])
    path = f"/api/instances/{first['id']}/rules"
    for rules, cause in (
        ([], "needs a rule"),
        ([{"cars": "X", "at_most": 1}], "rule 1"),
        (3, "list"),
    ):
        assert cause in post(client, path, rules=rules).json()["detail"]
    assert workspace.instances.count() == 1
    reply = post(client, path, rules=[{"cars": "Trim = Old", "before": "Trim = New"}]).json()
    copy = client.get(f"/api/instances/{reply['id']}").json()
    assert [rule["matching_cars"] for rule in copy["rules"]] == [3]
    assert copy["identifiers"] == first["identifiers"]
    assert client.get(f"/api/instances/{first['id']}").json() == first


def test_rules_can_name_the_options_and_classes_of_any_format(client, workspace):
    pk = uploaded(client, CSPLIB)["id"]
    columns = client.get(f"/instances/{pk}/rules/").context["data"]["columns"]
    assert [(c["is_flag"], dict(c["values"])["1"]) for c in columns] == [(1, 3), (1, 1), (0, 1)]
    rule = {"cars": columns[0]["heading"], "at_most": 0, "to": 2}
    (checked,) = post(client, f"/api/instances/{pk}/rules/check", rules=[rule]).json()["rules"]
    assert checked["matching"] == 3


def test_the_page_counts_the_hard_violations_of_the_uploaded_order(client, workspace):
    pk = uploaded(client, rules=[EV_APART], columns={"colour": "Finish"})["id"]
    page = client.get(f"/instances/{pk}/").text
    # Electric cars stand at 1, 2, 6 and 7, so the windows from 1, 5 and 6 hold one too many.
    assert 'Violations of hard rules</th><td class="number">3<' in page
    assert "η" not in page.partition('id="classes"')[2].partition("</section>")[0]


def test_the_page_offers_only_the_algorithms_that_keep_the_rules(client, workspace):
    ratio = {"cars": "Dealer = Leeds", "at_most": 1, "in_any": 2}
    pages = [
        client.get(f"/instances/{uploaded(client, ORDERS, rules=[rule])['id']}/")
        for rule in (ratio, ratio | {"priority": "hard"})
    ]
    assert "aco-t1-t2" in [algorithm["name"] for algorithm in pages[0].context["algorithms"]]
    assert [algorithm["name"] for algorithm in pages[1].context["algorithms"]] == ["auto"]
    assert ["Watch the ants" in page.text for page in pages] == [True, False]
    assert ["would refuse these rules" in page.text for page in pages] == [False, True]
