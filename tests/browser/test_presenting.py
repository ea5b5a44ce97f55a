"""Presenting: large type, keys, and full screen that lasts."""

from playwright.sync_api import expect

from carseqweb.pages.lesson import STEPS
from tests.browser.helpers import ANTS, button, open_run, wait_for, wait_for_state


def test_presenting_has_large_type_and_is_controlled_by_keys(page, server):
    run = open_run(page, server, "impossible", "paused", algorithm=ANTS, paused=True, pace=2)
    size = "() => document.getElementById('line').layout.font.size"
    normal = page.evaluate(size)
    page.keyboard.press("f")
    wait_for(page, f"(normal) => document.fullscreenElement && ({size})() > 1.25 * normal", normal)
    expect(page.locator("header.site")).to_be_hidden()
    for chart in ("convergence", "weights", "line"):
        expect(page.locator(f"#{chart}")).to_be_in_viewport(ratio=1)

    page.keyboard.press("ArrowRight")
    expect(page.locator("#moment")).to_have_text("cycle 2")
    page.keyboard.press("a")
    expect(page.locator("#ant-title")).to_contain_text("car 1 of")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#ant-title")).to_contain_text("car 2 of")
    page.keyboard.press("+")
    page.keyboard.press("Space")
    wait_for_state(page, "running")
    assert server.client.get(f"/api/runs/{run['id']}").json()["pace"] == 4
    page.keyboard.press("Space")
    wait_for_state(page, "paused")
    page.keyboard.press("Escape")
    expect(page.locator("header.site")).to_be_visible()


def test_space_pauses_after_a_click_on_faster(page, server):
    run = open_run(page, server, "impossible", "running", algorithm=ANTS, pace=1)
    button(page, "Present").click()
    button(page, "Faster").click()
    page.keyboard.press("Space")
    assert server.wait(run["id"], "paused")["pace"] == 2


def test_full_screen_lasts_from_page_to_page_and_ends_on_the_page_that_was_shown(page):
    page.goto("/lesson/2/")
    page.keyboard.press("f")
    wait_for(page, "() => document.fullscreenElement")
    page.locator("#launch").click()
    shown = page.frame_locator("iframe")
    expect(shown.locator("#state")).to_have_text("running")
    expect(shown.locator("header.site")).to_be_hidden()
    wait_for(page, "() => location.pathname.startsWith('/runs/')")
    page.keyboard.press("Space")
    expect(shown.locator("#state")).to_have_text("paused")
    page.keyboard.press("n")
    wait_for(page, "() => location.pathname === '/lesson/3/' && document.fullscreenElement")

    page.keyboard.press("f")
    expect(page.locator("iframe")).to_have_count(0)
    expect(page.get_by_role("heading", level=1)).to_contain_text("3.")
    expect(page.locator("header.site")).to_be_visible()


def test_a_presented_race_of_four_fits_the_screen(page, server):
    racers = [{"algorithm": name} for name in ("greedy", "aco-t1", "aco-t2", ANTS)]
    fields = {"instance": server.example("critical-cars"), "racers": racers, "max_cycles": 40}
    page.goto(f"/races/{server.post('/api/races', **fields)['id']}/?lesson=5")
    expect(page.locator(".racers .badge")).to_have_text(["finished"] * 4)
    button(page, "Present").click()
    expect(page.locator(".js-plotly-plot")).to_have_count(5)
    for chart in page.locator(".js-plotly-plot").all():
        expect(chart).to_be_in_viewport(ratio=1)


def test_every_presented_step_of_the_lesson_fits_the_screen(page):
    page.goto("/lesson/")
    button(page, "Present").click()
    for number in range(1, len(STEPS)):
        page.goto(f"/lesson/{number}/")
        expect(page.locator("header.site")).to_be_hidden()
        expect(page.locator(".lesson article")).to_be_in_viewport(ratio=1)
