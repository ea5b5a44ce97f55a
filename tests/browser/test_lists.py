"""Searching, sorting and deleting in the lists, by keyboard and on a phone."""

from playwright.sync_api import expect

from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import PHONE, button
from tests.carseqweb.helpers import FOUR_CARS


def press(control, key="Enter"):
    """`press` alone does not wait until the control is ready."""
    control.page.wait_for_load_state()
    expect(control).to_be_visible()
    control.press(key)


def test_runs_are_found_sorted_and_deleted_across_pages_by_keyboard(page, server):
    instance = server.upload(FOUR_CARS, "sweep.txt")
    runs = [
        server.start_run(instance, algorithm="greedy", parameters={"beta": 10 + n % 20}, seed=n)
        for n in range(29)
    ]
    other = server.start_run(instance, algorithm="pv")
    server.wait(other["id"])
    page.goto("/runs/")
    page.get_by_label("Search").fill("Sweep greedy")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    with page.expect_navigation():
        press(page.get_by_role("link", name="Run", exact=True))
    titles = page.get_by_role("rowheader").get_by_role("link")
    expect(titles.first).to_have_text("greedy (beta = 10) on sweep")
    with page.expect_navigation():
        press(page.get_by_role("link", name="Next"))
    expect(titles).to_have_text([f"greedy (beta = {beta}) on sweep" for beta in range(26, 30)])

    for beta in (27, 29):
        press(page.get_by_label(f"Select greedy (beta = {beta})"), "Space")
    expect(page.locator("#selected")).to_have_text("2 selected")
    assert_accessible(page)
    press(button(page, "Delete selected"))
    dialog = page.get_by_role("dialog", name="Delete 2 runs?")
    expect(dialog).to_contain_text("“greedy (beta = 27) on sweep” and “greedy (beta = 29)")
    with page.expect_navigation():
        press(button(dialog, "Delete"))
    expect(titles).to_have_text([f"greedy (beta = {beta}) on sweep" for beta in (26, 28)])
    expect(button(page, "Delete selected")).to_be_disabled()

    press(page.get_by_label("Select this page"), "Space")
    press(button(page, "Select all 27 that match"))
    expect(page.locator("#selected")).to_have_text("27 selected, on all pages")
    press(page.get_by_label("Select greedy (beta = 26)"), "Space")
    expect(page.locator("#selected")).to_have_text("1 selected")
    press(page.get_by_label("Select this page"), "Space")
    press(button(page, "Select all 27 that match"))
    expect(page.locator("#selected")).to_contain_text("27")
    server.client.delete(f"/api/runs/{runs[0]['id']}")
    press(button(page, "Delete selected"))
    press(button(page.get_by_role("dialog", name="Delete 27 runs?"), "Delete"))
    expect(page.locator(".empty")).to_have_text("No run matches “Sweep greedy”.")
    assert [run["id"] for run in server.get("/api/runs", instance=instance)["items"]] == [
        other["id"]
    ]


def test_instances_are_sorted_by_best_cost_and_deleted_on_a_phone(new_page, server):
    crowded = server.upload(b"4 1 2\n1\n2\n0 3 1\n1 1 0\n", "pocket crowded.txt")
    easy = server.upload(FOUR_CARS, "pocket easy.txt")
    untried = server.upload(FOUR_CARS, "pocket untried.txt")
    for instance in (crowded, easy):
        server.wait(server.start_run(instance, algorithm="greedy", max_cycles=2)["id"], "finished")
    phone = new_page(server.url, viewport=PHONE, has_touch=True, is_mobile=True)
    phone.goto("/instances/")
    phone.get_by_label("Search").fill("pocket")
    phone.get_by_label("Sort by").select_option("Best cost, highest first")
    with phone.expect_navigation():
        button(phone, "Find").tap()
    expect(phone.locator(".best strong")).to_have_text(["1", "0"])
    phone.get_by_label("Select pocket crowded").tap()
    phone.get_by_label("Select pocket easy").tap()
    button(phone, "Delete selected").tap()
    button(phone.get_by_role("dialog", name="Delete 2 instances?"), "Delete").tap()
    expect(phone.get_by_role("rowheader")).to_have_text(["pocket untried"])
    statuses = [server.client.get(f"/api/instances/{pk}").status_code for pk in (easy, untried)]
    assert statuses == [404, 200]
