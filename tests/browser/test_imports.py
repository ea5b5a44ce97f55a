"""Order lists, the editor and exports."""

import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import button, download, shown_id, wait_for_state
from tests.browser.import_steps import (
    choose_role,
    drop,
    file_of,
    labelled,
    settled,
    unfold,
)
from tests.carseqweb.imports.lists import RULES_CSV, VALUES, WITH_STATUS
from tests.solver.formats.samples import CLASSES, ORDERS, RATIOS, essentials, parse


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
    labelled(page, "Ratio of Sunroof").fill("1/2")
    choose_role(page, "Rush", "carried")
    labelled(page, "Ratio of Radio").fill("half")
    expect(page.locator("#preview")).to_contain_text("the ratio of Radio is 'half'")
    expect(labelled(page, "Ratio of Radio")).to_be_focused()
    labelled(page, "Ratio of Radio").fill("2 of 5")
    expect(page.locator("#preview")).to_contain_text("Options: Sunroof 1/2, Radio 2/5.")
    assert_accessible(page)
    button(page, "Just add it").click()
    assert essentials(stored(server, shown_id(page, "instances")))[0] == RATIOS


def added(page, server):
    button(page, "Just add it").click()
    return server.get(f"/api/instances/{shown_id(page, 'instances')}")


def test_ratios_are_asked_for_in_a_format_without_columns(page, server):
    drop(page, "6 2 3\n0 2 1 0\n1 1 1 1\n2 3 0 0\n", "cars.txt")
    labelled(page, "Ratio of Option 1").fill("1/2")
    labelled(page, "Ratio of Option 2").fill("2/5")
    assert [(o["capacity"], o["window"]) for o in added(page, server)["options"]] == RATIOS


def test_a_pasted_lists_doubts_stand_first_and_are_answered(page, server):
    page.goto("/")
    button(page, "Paste text").click()
    page.locator("#text").fill(
        "Order,Quantity,Sunroof (1/2),Seat (1/3)\nA,3,1,L\nB,4,0,C\nC,5,0,V\nTotal,12,1,C\n"
    )
    button(page, "Read it").click()
    expect(page.locator("#preview .notice").first).to_contain_text("Seat is 'L'")
    labelled(page, "L means yes in Seat").check()
    labelled(page, "V means yes in Seat").check()
    expect(page.locator("#preview .save-bar")).to_contain_text("12 cars")
    button(page, "Count line 5 as a car").click()
    expect(page.locator("#preview .save-bar")).to_contain_text("24 cars")
    rows = unfold(page, "Rows")
    labelled(rows, "Lines to leave out").fill("three")
    expect(page.locator("#preview .notice.error")).to_contain_text("“three” is not a line")
    assert_accessible(page)
    labelled(rows, "Lines to leave out").fill("")
    labelled(rows, "Use of line 3").select_option("left out")
    classes = added(page, server)["classes"]
    assert [(c["demand"], c["needs"]) for c in classes] == [(3, [1, 1]), (5, [0, 1]), (12, [1, 0])]


def test_cancelled_orders_and_a_column_that_is_not_the_paint_take_one_click_each(page, server):
    drop(page, WITH_STATUS)
    button(page, "Leave out the 2 rows where Status is 'cancelled'").click()
    button(page, "No, just carry Finish along").click()
    expect(page.locator("#preview .save-bar [role=status]")).to_have_text("4 cars in 2 classes")
    instance = added(page, server)
    assert (instance["identifiers"], instance["warnings"]) == (["A1", "A3", "A4", "A6"], [])


def test_the_code_page_header_roles_and_settings_are_chosen(page, server):
    text = "Řada,Lak,Střecha (1/2)\nOrder,Lak,Střecha (1/2)\nA,Ž1,1\nB,Č2,0\nC,Ž1,0\nD,Č2,1\n"
    drop(page, text.encode("cp1250"))
    button(page, "Choose the code page").click()
    labelled(page, "Code page").select_option("cp1252")
    labelled(page, "Header line").fill("2")
    choose_role(page, "Støecha", "carried")
    choose_role(page, "Lak", "colour")
    labelled(page, "Code page").select_option("cp1250")
    settled(page)
    labelled(page, "Priority of Střecha").select_option("low")
    labelled(unfold(page, "Settings"), "Paint batch limit").fill("1")
    labelled(page, "Objectives, most important first").select_option("colour,high,low")
    instance = added(page, server)
    assert (instance["identifiers"], instance["warnings"]) == (list("ABCD"), [])
    assert {each["colour"] for each in instance["classes"]} == {"Ž1", "Č2"}
    assert instance["day"] == {
        "ranking": ["colour", "high", "low"],
        "batch_limit": 1,
        "earlier": [],
    }
    assert not instance["options"][0]["high_priority"]


def test_a_sheet_is_chosen(page, server):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for title, cars in (("Monday", "AB"), ("Tuesday", "CDE")):
        sheet = book.create_sheet(title)
        for row in (["Order", "Sunroof (1/2)"], *([car, n % 2] for n, car in enumerate(cars))):
            sheet.append(row)
    book.save(saved)
    drop(page, saved.getvalue(), "week.xlsx")
    expect(button(page, "Add these 2")).to_be_visible()
    labelled(unfold(page, "Rows"), "Sheet").select_option("Tuesday")
    assert added(page, server)["identifiers"] == list("CDE")


def test_answers_outlast_a_bad_drop_and_hold_for_the_mended_file(page, server):
    drop(page, VALUES)
    choose_role(page, "Finish", "colour")
    page.locator("#files").set_input_files(file_of(RULES_CSV, "rules.csv"))
    expect(page.locator(".rules")).to_contain_text("4 of 12 cars match")
    page.locator("#files").set_input_files(file_of(ORDERS, "other.csv"))
    button(page.get_by_role("dialog"), "Cancel").click()
    page.locator("#files").set_input_files(file_of(b"%PDF", "wrong.pdf"))
    expect(page.locator("#outcome")).to_contain_text("Nothing was added")
    page.locator("#files").set_input_files(file_of(VALUES + "A13,Van,EV,New,S1,N3\n", "new.csv"))
    expect(page.locator(".rules")).to_contain_text("5 of 13 cars match")
    assert len(added(page, server)["paints"]) == 3


def test_a_car_is_added_in_the_editor_beside_the_others_and_under_their_rules(page, server):
    fields = {"files": {"file": ("a.csv", VALUES)}, "data": {"rules": RULES_CSV}}
    (original,) = server.client.post("/api/instances", **fields).json()["instances"]
    page.goto(f"/instances/{original['id']}/edit/")
    labelled(page, "Cars in row 1").fill("13")
    labelled(page, "Identifier of added car 1").fill("Rush")
    labelled(page, "Engine of added car 1").fill("EV")
    assert_accessible(page)
    button(page, "Save").click()
    expect(page.locator("#rules")).to_contain_text("5 of 13 cars match")
    copy = server.get(f"/api/instances/{shown_id(page, 'instances')}")
    assert copy["identifiers"] == [*(f"A{n:02}" for n in range(1, 13)), "Rush"]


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
    cars.fill("0")
    expect(page.locator("#warning")).to_contain_text("The copy loses")
    assert_accessible(page)
    cars.fill(str(original.classes[50].demand))
    expect(page.locator("#warning")).to_be_hidden()
    button(page, "Save and solve").click()
    copy = stored(server, server.get(f"/api/runs/{shown_id(page)}")["instance"])
    assert (copy.day.batch_limit, copy.classes[50].colour) == (20, "Gold")
    assert (copy.identifiers, copy.day.earlier) == (original.identifiers, original.day.earlier)
    assert stored(server, day) == original
