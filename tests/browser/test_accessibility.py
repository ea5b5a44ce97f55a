"""The main pages pass an axe scan in both themes, and fit a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import ANTS, button, open_run


def home(page, server):
    page.goto("/")
    button(page, "Paste text").click()


def instance(page, server):
    page.goto(f"/instances/{server.example('production-day')}/?algorithm={ANTS}")
    page.get_by_text("Race algorithms").click()


def instances(page, server):
    page.goto("/instances/")
    expect(page.get_by_role("table")).to_be_visible()


def runs(page, server):
    server.start_run(server.example("tiny"))
    page.goto("/runs/")
    expect(page.get_by_role("table")).to_be_visible()


def live_run(page, server):
    open_run(page, server, "impossible", "paused", algorithm=ANTS, paused=True)


def ant(page, server):
    live_run(page, server)
    button(page, "Follow one ant").click()
    button(page, "Skip to where it is stuck").click()
    expect(page.locator("#ant-explanation")).to_contain_text("stuck")


def first_ants(page, server):
    open_run(page, server, "tiny", "finished", algorithm=ANTS)
    page.locator("#ants-panel summary").click()


def shared_day(page, server):
    open_run(page, server, "production-day", "finished", max_cycles=3)
    button(page, "Share").click()
    expect(page.get_by_role("dialog")).to_be_visible()


def race(page, server):
    racers = [{"algorithm": "greedy"}, {"algorithm": "pv"}]
    fields = {"instance": server.example("impossible"), "racers": racers, "max_cycles": 5}
    page.goto(f"/races/{server.client.post('/api/races', json=fields).json()['id']}/")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)


def play(page, server):
    page.goto(f"/instances/{server.example('tiny')}/play/")
    expect(page.get_by_role("option")).to_have_count(12)


def classes(page, server):
    server.client.post("/api/classes", json={"name": "Monday"})
    page.goto("/classes/")
    expect(page.locator("#links section").first).to_be_visible()


@pytest.mark.parametrize(
    "show",
    [
        home,
        instance,
        instances,
        runs,
        live_run,
        first_ants,
        ant,
        shared_day,
        race,
        play,
        classes,
    ],
)
def test_a_page_has_no_serious_finding_and_fits_a_phone(page, server, show):
    show(page, server)
    assert_accessible(page)
