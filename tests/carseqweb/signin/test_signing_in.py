import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from carseqweb.accounts.models import ApiToken

PASSWORD = "a long and unusual password"


@pytest.fixture
def ada(db, settings):
    settings.CARSEQ_ACCOUNTS = True
    return User.objects.create_user("ada", password=PASSWORD)


def sign_in(client, password=PASSWORD, username="ada", **more):
    return client.post("/sign-in/", {"username": username, "password": password}, **more)


def name_of(client, **options):
    return client.get("/api/me", **options).json().get("name")


def test_only_this_machine_is_trusted_without_signing_in(client, workspace):
    assert name_of(client) == "Main workspace"
    assert name_of(client, REMOTE_ADDR="192.0.2.9") is None
    for header in ("x-forwarded-for", "forwarded", "x-real-ip"):
        assert name_of(client, headers={header: "127.0.0.1"}) is None
    assert name_of(client, headers={"authorization": "Bearer wrong"}) is None


def test_the_lecturer_s_link_signs_in_and_no_other_does(client, workspace, settings):
    assert client.get("/sign-in/anything/").status_code == 403
    settings.CARSEQ_SIGN_IN_KEY = "right"
    assert client.get("/sign-in/wrong/").status_code == 403
    assert name_of(client) is None
    client.get("/sign-in/right/")
    assert name_of(client) == "Main workspace"
    client.post("/sign-out/")
    assert name_of(client) is None


def test_signing_in_leads_back_to_the_page_but_never_to_another_site(client, ada):
    form = client.get("/runs/")["Location"]
    assert client.post(form, {"username": "ada", "password": PASSWORD})["Location"] == "/runs/"
    assert name_of(client) == "ada"
    assert sign_in(Client(), query_params={"next": "//elsewhere.example/"})["Location"] == "/"


def test_five_wrong_passwords_lock_that_name_at_that_address_only(client, ada):
    User.objects.create_user("ben", password=PASSWORD)
    assert [sign_in(client, "wrong").status_code for _ in range(5)] == [200] * 4 + [429]
    assert sign_in(client).status_code == 429
    assert name_of(client) is None
    assert sign_in(Client(), username="ben").status_code == 302
    assert sign_in(Client(), REMOTE_ADDR="192.0.2.9").status_code == 302


@pytest.mark.parametrize("password", [PASSWORD, "wrong"])
def test_attempts_during_a_lock_do_not_prolong_it(client, ada, password):
    def let_pass(minutes):
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))

    for _ in range(5):
        sign_in(client, "wrong")
    let_pass(14)
    assert sign_in(client, password).status_code == 429
    let_pass(2)
    assert sign_in(client).status_code == 302


def test_no_sign_in_passes_to_whoever_inherits_an_id(client, ada, workspace):
    sign_in(client)
    link = workspace.classes.create(max_students=1, max_runs=1, max_megabytes=1)
    student = Client()
    student.post(f"/join/{link.token}/", {"name": "Sam"})
    removed = link.students.get()
    script = Client(headers={"authorization": f"Bearer {ApiToken.issue(removed, 'CI')}"})
    assert [name_of(each) for each in (client, student, script)] == ["ada", "Sam", "Sam"]

    ids = {"user": ada.pk, "link": link.pk}
    ada.delete(), link.delete()
    User.objects.create_user("ada", password=PASSWORD, pk=ids["user"])
    heir = workspace.classes.create(pk=ids["link"], max_students=9, max_runs=1, max_megabytes=1)
    heir.students.create(pk=removed.pk)
    assert [name_of(each) for each in (client, student, script)] == [None] * 3
    assert student.post(f"/join/{link.token}/").status_code == 404


def test_a_form_needs_its_csrf_token(ada):
    assert sign_in(Client(enforce_csrf_checks=True)).status_code == 403


def test_a_token_is_shown_once_works_and_can_be_revoked(client, ada):
    sign_in(client)
    token = re.search(r"carseq_[\w-]{32}", client.post("/account/tokens/", {"name": "CI"}).text)[0]
    assert token not in client.get("/account/").text + str(list(ApiToken.objects.values()))
    script = Client(headers={"authorization": f"Bearer {token}"})
    assert name_of(script) == "ada"
    client.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert script.get("/api/me").status_code == 401


def test_a_disabled_account_loses_its_session_and_tokens(client, ada):
    sign_in(client)
    assert name_of(client) == "ada"
    script = Client(headers={"authorization": f"Bearer {ApiToken.issue(ada.workspace, 'CI')}"})
    assert name_of(script) == "ada"
    User.objects.update(is_active=False)
    assert name_of(client) is name_of(script) is None


def test_a_new_password_signs_other_devices_out(client, ada):
    other, new = Client(), "another unusual password"
    sign_in(client), sign_in(other)
    assert name_of(other) == "ada"
    fields = {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    assert client.post("/account/password/", fields | {"old_password": "x"}).status_code == 200
    assert client.post("/account/password/", fields).status_code == 302
    assert (name_of(client), name_of(other)) == ("ada", None)
