"""A lecturer, phones that follow a link, and students who join a class."""

import re

from playwright.sync_api import expect

from tests.browser.helpers import ANTS, PHONE, button, open_run, wait_for, wait_for_frame


def on_server(server, url):
    """A link names the machine's network address; the test stays on loopback."""
    return re.sub("^https?://[^/]+", server.url, url)


def share(lecturer, server):
    button(lecturer, "Share").click()
    wait_for(lecturer, "() => document.getElementById('share-qr').naturalWidth > 0")
    return on_server(server, lecturer.get_by_role("textbox", name="The link").input_value())


def test_phones_follow_shared_links_and_students_work_apart(new_page, start_server):
    server = start_server("--classroom")
    lecturer = new_page(server.url)
    phone = new_page(server.url, viewport=PHONE, has_touch=True, is_mobile=True)
    lecturer.goto(on_server(server, server.sign_in_url))
    server.client.get(on_server(server, server.sign_in_url))
    paused = open_run(lecturer, server, "impossible", "paused", algorithm=ANTS, paused=True)
    run = paused["id"]

    expect(lecturer.locator("#run-controls, #share, nav")).to_have_count(3)
    phone.goto(share(lecturer, server))
    wait_for_frame(phone, paused["frames"])
    server.post(f"/api/runs/{run}/step")
    wait_for(phone, "() => document.getElementById('convergence').data[0].x.length === 2")
    expect(phone.locator("#run-controls, #share, nav, main a")).to_have_count(0)
    button(lecturer, "Revoke the link").click()
    expect(phone.locator("#connection")).to_contain_text("no longer valid")
    assert phone.reload().status == 404

    racers = [{"algorithm": "greedy"}, {"algorithm": "pv"}]
    race = server.post("/api/races", instance=server.example("tiny"), racers=racers)
    lecturer.goto(f"/races/{race['id']}/")
    phone.goto(share(lecturer, server))
    expect(phone.locator(".js-plotly-plot")).to_have_count(3)
    expect(phone.locator("#run-controls, #share, nav, main a")).to_have_count(0)

    lecturer.goto("/classes/")
    expect(lecturer.locator("#no-links")).to_be_visible()
    lecturer.get_by_label("Name of the class").fill("Heuristics 101")
    button(lecturer, "Make the link").click()
    link = lecturer.get_by_label("The link for Heuristics 101").input_value()
    phone.goto(on_server(server, link))
    button(phone, "Join the class").click()
    phone.goto("/runs/")
    expect(phone.locator(".empty")).to_contain_text("No runs yet")
    expect(phone.get_by_role("link", name="Classes")).to_have_count(0)
    assert phone.goto(f"/runs/{run}/").status == 404

    lecturer.reload()
    expect(lecturer.locator("#links")).to_contain_text("1 of")
    button(lecturer, "Revoke").click()
    button(lecturer.get_by_role("dialog"), "Revoke").click()
    expect(lecturer.locator("#no-links")).to_be_visible()
    phone.goto("/runs/")
    expect(phone).to_have_url(re.compile("/sign-in/"))
