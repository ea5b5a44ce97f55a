"""Planning, following, exporting and cancelling an experiment."""

from dataclasses import replace

from playwright.sync_api import expect

from solver.examples import load_examples
from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import button, download, shown_id, traces, wait_for, wait_for_state


def test_an_experiment_is_planned_followed_and_exported(page, server):
    server.upload(replace(load_examples()["easy"], name="A planned shift"))
    page.goto("/experiments/")
    page.get_by_role("link", name="New experiment").click()
    expect(page.locator("#chosen")).to_have_text("0 instances chosen")
    page.get_by_label("No perfect sequence").first.check()
    page.get_by_label("Show instances by name").fill("planned")
    expect(page.locator(".checklist").get_by_text("No perfect sequence").first).to_be_hidden()
    expect(page.locator("#chosen")).to_contain_text("1 instance chosen: No perfect sequence")
    button(page, "None").click()
    button(page, "All shown").click()
    expect(page.locator("#chosen")).to_have_text("1 instance chosen: A planned shift")
    for name in ("aco-t1", "aco-t1-t2"):
        page.locator(f"[name=algorithms][value='{name}']").uncheck()
    page.get_by_label("Seeds").fill("3")
    page.get_by_label("Seconds per run").fill("60")
    page.get_by_label("Name", exact=True).fill("<i>β & co")
    page.get_by_text("Compare parameter values").click()
    page.get_by_label("β").fill("2 99")
    expect(page.locator("#size")).to_contain_text("1 instance × 3 algorithms × 3 seeds = 9 runs")
    expect(page.locator("#parameters summary")).to_contain_text("beta = 2 99")
    button(page, "Start").click()
    expect(page.locator("#beta-error")).to_contain_text("from 0 to 30")
    assert_accessible(page)

    page.get_by_label("β").fill("4, 6")
    button(page, "Start").click()
    shown_id(page, "experiments")
    wait_for_state(page, "finished")
    expect(page.get_by_role("heading", name="<i>β & co")).to_be_visible()
    expect(page.get_by_role("cell", name="44–100%")).to_have_count(3)
    wait_for(page, "() => document.getElementById('success').data.length === 3")
    assert {trace["name"]: trace["y"][-1] for trace in traces(page, "success")} == {
        "aco-t2": 1,
        "greedy beta=4": 1,
        "greedy beta=6": 1,
    }
    assert "A planned shift,aco-t2,3,3" in download(page, "Table as CSV").path().read_text()
    assert_accessible(page)


def test_progress_moves_and_cancelling_keeps_the_results_so_far(page, server):
    plan = {"algorithms": ["greedy"], "seeds": 2_000, "time_limit": 0.1, "name": "Long"}
    made = server.post("/api/experiments", instances=[server.example("impossible")], **plan)
    try:
        page.goto(f"/experiments/{made['id']}/")
        expect(page.locator("#count")).not_to_have_text(page.locator("#count").inner_text())
        button(page, "Cancel").click()
        button(page, "Stop it").click()
        wait_for_state(page, "cancelled")
        expect(page.get_by_role("rowheader", name="No perfect sequence")).to_be_visible()
    finally:
        server.post(f"/api/experiments/{made['id']}/cancel")

    page.get_by_role("link", name="Experiments").click()
    expect(page.get_by_role("row", name="Long")).to_contain_text("cancelled")
    assert_accessible(page)
    page.get_by_role("link", name="Long").click()
    button(page, "Delete").click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(page.get_by_role("heading", name="Experiments")).to_be_visible()
    expect(page.get_by_role("link", name="Long")).to_have_count(0)


def test_a_button_looks_and_acts_unready_until_the_pages_scripts_have_arrived(new_page, server):
    plan = {"algorithms": ["greedy"], "seeds": 1, "max_cycles": 1}
    made = server.post("/api/experiments", instances=[server.example("tiny")], **plan)
    page, held = new_page(server.url), []
    page.route("**/plotly.min.js", lambda route: held.append(route))
    with page.expect_request("**/plotly.min.js"):
        page.goto(f"/experiments/{made['id']}/", wait_until="commit")
    expect(button(page, "Delete")).to_have_css("pointer-events", "none")
    expect(button(page, "Delete")).to_have_css("opacity", "0.5")

    held[0].continue_()
    button(page, "Delete").click()
    expect(page.get_by_role("dialog")).to_be_visible()
