"""Signing in, the account page and the API's own documentation, under the security policy."""

from playwright.sync_api import expect

from benchmarks.servers import Api
from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import button
from tests.carseqweb.helpers import carseq


def test_a_user_signs_in_makes_and_revokes_a_token_and_signs_out(new_page, start_server):
    server = start_server(env={"CARSEQ_ACCOUNTS": "1"})
    account = ["--noinput", "--username=ada", "--email=ada@example.edu"]
    secret = {"DJANGO_SUPERUSER_PASSWORD": "a long password", "CARSEQ_DATA_DIR": server.data_dir}
    assert carseq("manage", "createsuperuser", *account, **secret).returncode == 0
    page, script = new_page(server.url), Api(server.url)

    page.goto("/account/")
    assert_accessible(page)
    page.get_by_label("Username").fill("ada")
    page.get_by_label("Password").fill("a long password")
    button(page, "Sign in").click()
    page.get_by_label("What the token is for").fill("<b>nightly</b>")
    button(page, "Make a token").click()
    script.client.headers["Authorization"] = f"Bearer {page.locator('#new-token').inner_text()}"
    assert script.get("/api/me")["name"] == "ada"
    assert_accessible(page)

    button(page, "Revoke <b>nightly</b>").click()
    expect(page.get_by_text("is revoked")).to_be_visible()
    assert script.client.get("/api/me").status_code == 401
    page.get_by_role("link", name="Administration").click()
    expect(page.get_by_role("link", name="Workspaces")).to_be_visible()
    page.goto("/account/")
    button(page, "Sign out").click()
    expect(button(page, "Sign in")).to_be_visible()


def test_the_api_can_be_tried_from_its_documentation(page):
    page.goto("/api/docs")
    page.locator('[data-path="/api/algorithms"]').click()
    button(page, "Try it out").click()
    button(page, "Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("aco-t1-t2")
