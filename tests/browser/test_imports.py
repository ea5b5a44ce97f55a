"""Order lists, the editor and exports."""

import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import button, download, shown_id, wait_for_state
from tests.solver.formats.samples import CLASSES, ORDERS, RATIOS, essentials, parse


def drop(page, text):
    page.goto("/")
    file = {"name": "week 3.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("#files").set_input_files(file)


def stored(server, instance):
    return parse(server.client.get(f"/api/instances/{instance}/export/xlsx").content)


def test_an_order_list_is_shown_then_solved_and_comes_back_as_a_workbook(page, server):
    before = server.get("/api/instances")["count"]
    drop(page, ORDERS.replace("Leeds", "<img src=x>"))
    expect(page.locator("#preview")).to_contain_text("Order identifies each car.")
    expect(page.get_by_role("cell", name="<img src=x>").first).to_be_visible()
    assert server.get("/api/instances")["count"] == before

    button(page.locator("#preview"), "Solve").click()
    run = shown_id(page)
    wait_for_state(page, "finished")
    sheet = openpyxl.load_workbook(
        io.BytesIO(download(page, "Workbook").path().read_bytes())
    ).active
    assert [cell.value for cell in sheet["B"]] == ["Order", *server.wait(run)["sequence"]]


def test_ratios_that_are_missing_or_spoilt_are_asked_for(page, server):
    drop(page, "Order,Sunroof,Radio,Rush\nRatio,02-Jan\na,x,,yes\nb,x,x,no\nc,,,no\n")
    expect(page.locator("#preview")).to_contain_text("turned it into a date")
    page.get_by_label("Sunroof").fill("1/2")
    page.get_by_label("Radio").fill("half")
    page.get_by_label("Not an option").last.check()
    button(page, "Use these ratios").click()
    expect(page.locator("#preview")).to_contain_text("the ratio of Radio is 'half'")
    page.get_by_label("Radio").fill("2 of 5")
    page.keyboard.press("Enter")
    expect(page.locator("#preview")).to_contain_text("Options: Sunroof 1/2, Radio 2/5.")
    assert_accessible(page)
    button(page, "Just add it").click()
    assert essentials(stored(server, shown_id(page, "instances")))[0] == RATIOS


def test_the_template_is_offered_and_can_be_dropped_back(page):
    page.goto("/")
    with page.expect_download() as saving:
        page.get_by_role("link", name="Spreadsheet template").click()
    page.locator("#files").set_input_files(saving.value.path())
    expect(page.locator("#preview")).to_contain_text("8 cars")


def test_an_instance_is_created_in_the_editor(page, server):
    page.goto("/instances/new/")
    button(page, "Remove row 4").click()
    button(page, "Remove option 2").click()
    button(page, "Add an option").click()
    page.keyboard.type("<b>Radio")
    expect(page.get_by_role("columnheader", name="<b>Radio")).to_be_visible()
    page.get_by_label("p of option 2").fill("2")
    page.get_by_label("q of option 2").fill("1")
    for row, cars in enumerate("213", 1):
        page.get_by_label(f"Cars in row {row}").fill(cars)
    page.get_by_label("Option 2 in row 2").check()
    expect(page.locator("#options .utilisation-text").first).to_have_text("100% (3)")
    button(page, "Save").click()
    expect(page.locator("#form-error")).to_contain_text("p cannot be greater than q")

    page.get_by_label("q of option 2").fill("5")
    button(page, "Save").click()
    assert essentials(stored(server, shown_id(page, "instances"))) == (RATIOS, CLASSES)


def test_a_copy_of_a_day_is_edited_and_solved(page, server):
    day = server.example("production-day")
    original = stored(server, day)
    page.goto(f"/instances/{day}/")
    page.get_by_role("link", name="Edit a copy").click()
    page.get_by_label("Paint batch limit").fill("20")
    button(page, "Next").click()
    page.get_by_label("Colour in row 51").fill("Gold")
    cars = page.get_by_label("Cars in row 51")
    cars.fill("99")
    expect(page.locator("#warning")).to_be_visible()
    assert_accessible(page)
    cars.fill(str(original.classes[50].demand))
    expect(page.locator("#warning")).to_be_hidden()
    button(page, "Save and solve").click()
    copy = stored(server, server.get(f"/api/runs/{shown_id(page)}")["instance"])
    assert (copy.day.batch_limit, copy.classes[50].colour) == (20, "Gold")
    assert (copy.identifiers, copy.day.earlier) == (original.identifiers, original.day.earlier)
    assert stored(server, day) == original
