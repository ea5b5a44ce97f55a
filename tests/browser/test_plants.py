"""Saving a plant, using it with one drop, and keeping it."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import button, shown_id
from tests.browser.import_steps import (
    build_rule,
    choose_role,
    drop,
    labelled,
    save_plant,
    solve,
    unfold,
)
from tests.carseqweb.imports.lists import NEXT_DAY, RULES_CSV, VALUES

pytestmark = pytest.mark.usefixtures("no_plants_left")


@pytest.fixture
def plant(server):
    fields = {"name": "Line 2", "rules": RULES_CSV, "columns": '{"colour": "Finish"}'}
    return server.client.post("/api/plants", files={"file": ("a.csv", VALUES)}, data=fields).json()


def test_the_second_day_is_one_drop(page, server):
    drop(page, VALUES)
    choose_role(page, "Finish", "colour")
    build_rule(page, ("Engine", "EV"), "apart", count=1, priority="hard")
    settings = unfold(page, "Settings")
    labelled(settings, "Paint batch limit").fill("4")
    labelled(settings, "Time limit (s)").fill("0.5")
    save_plant(page, "Line <2>")
    expect(page.locator("#preview")).to_contain_text("Read with the plant Line <2>.")

    drop(page, NEXT_DAY)
    run = server.get(f"/api/runs/{shown_id(page)}")
    instance = server.get(f"/api/instances/{run['instance']}")
    assert (run["settings"]["time_limit"], instance["day"]["batch_limit"]) == (0.5, 4)
    assert (instance["cars"], len(instance["rules"])) == (11, 1)
    expect(page.get_by_text("Read with the plant Line <2>.")).to_be_visible()


def test_a_day_that_cannot_keep_the_plants_rules_is_shown_first(page, server, plant):
    drop(page, NEXT_DAY.replace("Diesel", "EV"))
    expect(page.locator("#preview")).to_contain_text("leaves room for 4 cars with Engine = EV")
    unfold(page, "Rules")
    button(page, "Edit rule 1").click()
    labelled(page, "Number of cars").fill("1")
    button(page, "Change the rule").click()
    labelled(unfold(page, "Settings"), "Time limit (s)").fill("soon")
    solve(page)
    expect(page.locator("#preview .notice.error")).to_contain_text("time_limit")
    labelled(page, "Time limit (s)").fill("0.5")
    button(unfold(page, "Remember the plant"), "Update the plant").click()
    expect(page.locator("#preview")).to_contain_text("The plant Line 2 is saved.")
    assert server.get(f"/api/plants/{plant['id']}")["choices"]["rules"][0]["in_any"] == 2


def test_a_plant_is_edited_downloaded_deleted_and_uploaded(page, server, plant):
    page.goto("/plants/")
    assert_accessible(page)
    page.get_by_role("link", name="Line 2").click()
    labelled(page, "Plant's name").fill("Line 3")
    labelled(page, "Threads").fill("2")
    labelled(page, "Role of Trim").select_option("colour")
    labelled(page, "Role of Model").select_option("option")
    labelled(page, "Marks for yes in Model").fill("Van | Coupé")
    build_rule(page, ("Options", "S3", "has the code"), "run", count=2)
    button(page, "Save").click()
    expect(page.locator("#form-error")).to_contain_text("Model is an option, so it needs a ratio")
    assert_accessible(page)
    labelled(page, "Ratio of Model").fill("3 of 4")
    button(page, "Save").click()
    expect(page.locator("#saved")).to_have_text("Saved")
    with page.expect_download() as saving:
        page.get_by_role("link", name="Download").click()
    button(page, "Delete").click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(page.locator(".empty")).to_be_visible()

    page.locator("[type=file]").set_input_files(saving.value.path())
    back = server.get(f"/api/plants/{shown_id(page, 'plants')}")
    assert (back["name"], back["search"]) == ("Line 3", {"threads": 2})
    instance = server.get(f"/api/instances/{server.upload(NEXT_DAY.encode(), 'day.csv')}")
    assert {each["colour"] for each in instance["classes"]} == {"Old", "New", "Black and white"}
    assert sum(each["demand"] * each["needs"][0] for each in instance["classes"]) == 7
    assert [rule["cars"] for rule in instance["rules"]] == ["Engine = EV", "Options has S3"]
