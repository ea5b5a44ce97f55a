"""Getting files in, the run form, and the lists."""

import json
import re

from playwright.sync_api import expect

from solver.algorithms import ALGORITHMS
from solver.examples import FOLDER
from tests.browser.helpers import ANTS, button, shown_id, wait_for_state

FOUR_CARS = "4 1 2\n1\n2\n0 2 1\n1 2 0\n"


def drop(page, paths):
    """Drop files or folders as the desktop does."""
    box = page.locator("#drop").bounding_box()
    data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        event = {"type": kind, "x": box["x"] + 30, "y": box["y"] + 30, "data": data}
        session.send("Input.dispatchDragEvent", event)


def test_one_drop_solves_a_file(page, tmp_path):
    (tmp_path / "four.txt").write_text(FOUR_CARS)
    page.goto("/")
    drop(page, [tmp_path / "four.txt"])
    expect(page.locator("#answer")).to_have_text(re.compile("^0 violations, proved optimal"))


def test_a_dropped_folder_is_one_production_day(page):
    page.goto("/")
    page.get_by_label("Then").select_option("open it")
    drop(page, [FOLDER / "production-day"])
    expect(page.get_by_role("heading", name="Production day", exact=True)).to_be_visible()
    expect(page.locator("main")).to_contain_text("400 cars")


def test_pasted_text_is_refused_with_its_line_then_mended_and_opened(page):
    page.goto("/")
    page.get_by_label("Then").select_option("open it")
    button(page, "Paste text").click()
    page.get_by_label("Name").fill("Monday")
    page.get_by_label("The instance").fill(FOUR_CARS.replace("\n1\n", "\n3\n"))
    button(page, "Read it").click()
    expect(page.locator("#outcome")).to_contain_text(re.compile(r"Nothing was added.*line \d.*3/2"))

    page.get_by_label("The instance").fill(FOUR_CARS)
    button(page, "Read it").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Monday")
    expect(page.get_by_role("group", name="Options")).to_contain_text(re.compile(r"1/2\s+100.0%"))
    expect(page.get_by_role("group", name="Classes").locator("tbody tr")).to_have_count(2)


def test_several_files_list_what_was_read_and_what_was_not(page):
    page.goto("/")
    files = {"good.txt": FOUR_CARS, "short.txt": FOUR_CARS[:-6]}
    page.locator("#files").set_input_files(
        [{"name": n, "mimeType": "text/plain", "buffer": t.encode()} for n, t in files.items()]
    )
    expect(page.locator("#outcome .error")).to_contain_text("short.txt")
    expect(page.locator("#outcome a")).to_have_text(["good"])


def test_the_run_form_follows_the_registry_and_shows_a_field_error(page, server):
    page.goto(f"/instances/{server.example('tiny')}/")
    form = page.locator("#run-form")
    expect(form).to_be_hidden()
    page.get_by_text("Choose the algorithm").click()
    for name, algorithm in ALGORITHMS.items():
        form.get_by_label("Algorithm").select_option(name)
        defaults = {info.name: info.default for info in algorithm.parameters.describe()}
        inputs = form.locator("[data-parameter]").all()
        assert {i.get_attribute("name"): float(i.input_value()) for i in inputs} == defaults

    form.get_by_label("Algorithm").select_option(ANTS)
    for name, bad, good in (("rho1", "1.5", "0.5"), ("seed", "ten", "10")):
        field = form.locator(f"[name={name}]")
        field.fill(bad)
        button(page, "Start the run").click()
        expect(field).to_be_focused()
        expect(field).to_have_accessible_description(re.compile("number|integer"))
        field.fill(good)
    button(page, "Start the run").click()
    settings = server.wait(shown_id(page), "finished")["settings"]
    assert (settings["seed"], settings["parameters"]["rho1"]) == (10, 0.5)
    expect(page.locator(".about")).to_contain_text("(rho1 = 0.5)")


def test_tuned_parameters_load_from_a_file_or_a_link(page, server, tmp_path):
    page.goto(f"/instances/{server.example('tiny')}/?algorithm=aco-t2&alpha2=3.5&seed=7")
    form = page.locator("#run-form")
    expect(form.locator("[name=alpha2]")).to_be_visible()
    expect(form.locator("[name=alpha2]")).to_have_value("3.5")

    tuned = tmp_path / "tuned.json"
    tuned.write_text("[1, 2")
    page.locator("#tuned").set_input_files(tuned)
    expect(form.get_by_role("alert")).to_contain_text("not a result of carseq tune")
    tuned.write_text(json.dumps({"algorithm": ANTS, "parameters": {"alpha1": 1.25, "ants": 12}}))
    page.locator("#tuned").set_input_files(tuned)
    expect(form.locator("[name=ants]")).to_have_value("12")
    button(page, "Start the run").click()
    wait_for_state(page, "finished")
    expect(page.locator(".about")).to_contain_text("(ants = 12, alpha1 = 1.25) · seed 7")


def test_the_run_list_follows_renames_and_deletes_a_run(page, server):
    instance = server.example("impossible")
    run = server.start_run(instance, algorithm="greedy", paused=True, max_cycles=50)
    server.wait(run["id"], "paused")
    page.goto("/runs/")
    row = page.locator("tr", has=page.locator(f"a[href='/runs/{run['id']}/']"))
    expect(row).to_contain_text("paused")
    server.client.post(f"/api/runs/{run['id']}/resume")
    expect(row).to_contain_text("finished")
    expect(row.locator("[data-field=cost]")).to_have_text(
        str(server.wait(run["id"], "finished")["cost"])
    )

    button(row, "Rename").click()
    page.get_by_role("dialog").get_by_label("Name").fill("Tuesday's try")
    page.keyboard.press("Enter")
    expect(row.get_by_role("link")).to_have_text("Tuesday's try")
    page.wait_for_load_state()
    button(row, "Delete").click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(row).to_have_count(0)
    assert server.client.get(f"/api/runs/{run['id']}").status_code == 404
