"""The run page's rules and table of cars, and the edits that are made there."""

import json
import random
import re

import pytest
from playwright.sync_api import expect

from solver.examples import load_examples
from solver.formats.tables.cells import csv_bytes
from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import PHONE, button, open_run, point_at, traces, x_range
from tests.browser.import_steps import file_of, labelled
from tests.browser.plan_steps import add_order, chosen_row, find_car, move_to, replan

DAY = load_examples()["plant-rules"]
ROWS = dict(zip(DAY.identifiers, DAY.rows, strict=True))


@pytest.fixture
def plan(page, server):
    run = open_run(page, server, "plant-rules", "finished", time_limit=0.3)
    expect(page.locator("#edit-score")).to_contain_text("As planned")
    return run["sequence"]


def score_of(server, sequence):
    path = f"/api/instances/{server.example('plant-rules')}/evaluate"
    return server.post(path, sequence=sequence)["score"]


def test_the_page_scores_every_kind_of_rule_as_the_evaluator_does(page, server):
    instance = server.get(f"/api/instances/{server.example('plant-rules')}")
    path, rng = f"/api/instances/{instance['id']}/evaluate", random.Random(1)
    scored = [server.post(path, sequence=rng.sample(DAY.identifiers, 240)) for _ in range(30)]
    scores = [each["score"] for each in scored]
    assert all(map(any, zip(*(score["by_rule"] for score in scores), strict=True)))
    page.goto("/lesson/")
    script = """async (json) => {
        const { Instance } = await import("/static/js/instance.js");
        const [instance, orders] = JSON.parse(json);
        const marked = ({ marks }) => marks.reduce((sum, { count }) => sum + count, 0);
        return orders.map((order) => {
            const { cost, hard, byRule } = new Instance(instance).evaluate(order);
            return [cost, hard, byRule.map(marked)];
        });
    }"""
    found = page.evaluate(script, json.dumps([instance, [each["order"] for each in scored]]))
    assert found == [[score["cost"], score["hard"], score["by_rule"]] for score in scores]


def test_a_paint_has_its_own_colour_in_the_line_and_the_legend(page, plan):
    paints = [ROWS[car][DAY.columns.index("Colour")] for car in plan]
    cells = traces(page, "line")[0]
    strip = [cells["colorscale"][z][1] for z in cells["z"][0]]
    shades = dict(zip(paints, strip, strict=True))
    red, black, white = (bytes.fromhex(shades[paint][1:]) for paint in ("Red", "Black", "White"))
    assert red[0] > 3 * max(red[1:])
    assert max(black) < 50 < 230 < min(white)
    for paint, shade in shades.items():
        swatch = page.locator("#paints li", has_text=paint).locator(".swatch")
        expect(swatch).to_have_css("--swatch", shade)


def test_a_move_by_hand_is_scored_outlasts_a_reload_and_is_kept(page, server, plan):
    find_car(page, "0041987")
    move_to(page, 200)
    page.locator("#cars").press("Alt+ArrowDown")
    page.locator("#cars").press("Alt+ArrowDown")
    page.locator("#cars").press("Control+z")
    moved = [car for car in plan if car != "0041987"]
    moved.insert(200, "0041987")
    before, score = score_of(server, plan), score_of(server, moved)
    page.reload()
    edited = page.locator("#edit-score")
    expect(edited).to_contain_text(f"After 2 edits: {before['hard']} → {score['hard']} hard")
    expect(edited).to_contain_text(f"{score['colour_changes']} colour changes")
    expect(page.locator("#rule-list [data-rule='8'] .badge")).to_have_text("broken ✕")

    kept = replan(page, server, "Keep as it is")
    assert (kept["sequence"], kept["score"]) == (moved, score)
    expect(page.locator("#answer")).to_contain_text("Hard rules broken")
    expect(page.locator("#again")).to_be_disabled()


def test_a_pin_holds_a_refusal_loses_no_edit_and_a_blocked_car_comes_back(page, server, plan):
    # No hard rule is about these cars, so none competes with the pin.
    plain = {"Saloon", "Standard", "Petrol"}
    pinned, blocked, *_ = (car for car in plan[:49:-1] if plain <= set(ROWS[car]))
    find_car(page, pinned)
    move_to(page, 160)
    button(page, "Pin").click()
    find_car(page, blocked)
    page.keyboard.press("b")
    add_order(page, {"Order": plan[0], "Colour": "red", "Model": "Vann", "Engine": "EV"})
    expect(page.get_by_role("dialog").get_by_text("No other car")).to_have_count(1)
    expect(page.locator("#order-error")).to_contain_text("already in the list")
    assert_accessible(page)
    labelled(page, "Order").fill("<b>Rush")
    page.get_by_role("dialog").get_by_label("Due by position").fill("30")
    button(page, "Add").click()
    labelled(page, "Keep the first").fill("40")
    button(page, "Re-plan now").click()
    expect(page.locator("#replan-error")).to_contain_text("keep at most 29")
    labelled(page, "Keep the first").fill("")
    labelled(page, "Move at most").fill("40")
    sequence = replan(page, server)["sequence"]
    assert (sequence[159], blocked in sequence) == (pinned, False)
    assert "<b>Rush" in sequence[:30]
    expect(page.locator("#changes")).to_contain_text("<b>Rush")
    expect(page.locator("#car-count")).to_have_text("240 cars, 1 blocked")
    assert_accessible(page)

    labelled(page, "Which cars the table lists").select_option("blocked")
    page.get_by_role("gridcell", name=blocked).click()
    button(page, "Bring back").click()
    sequence = replan(page, server)["sequence"]
    assert (sequence[159], sorted(sequence)) == (pinned, sorted([*plan, "<b>Rush"]))


def test_a_changed_list_is_replanned_under_the_same_rules(page, server, plan):
    later = csv_bytes([DAY.columns, *DAY.rows[1:], ("0049999", *DAY.rows[0][1:])])
    page.get_by_label("Changed list").set_input_files(file_of(later, "later.csv"))
    run = replan(page, server)
    assert sorted(run["sequence"]) == sorted([*DAY.identifiers[1:], "0049999"])
    expect(page.locator("#changes-summary")).to_contain_text("1 new, 1 gone")
    expect(page.locator("#rule-list li")).to_have_count(len(DAY.rules))


def test_a_list_of_quantities_is_shown_whole_and_edited(page, server):
    rows = "Class,Quantity,Colour,NQ5_WIDE\nWWO1,4,Red,1\nWWO2,4,Blue,0\n"
    rules = "Cars,At most,In any,Priority\nNQ5_WIDE,1,2,hard\n"
    files = {"file": ("a.csv", rows), "rules": ("b.csv", rules)}
    (instance,) = server.client.post("/api/instances", files=files).json()["instances"]
    open_run(page, server, instance["id"], "finished", time_limit=0.2)
    # The list has one colour change, but only because it breaks the rule.
    expect(page.locator("#answer")).to_have_text(re.compile(r"^6 colour changes"))
    button(page, "Edit").click()
    page.get_by_role("gridcell", name="WWO1").first.click()
    is_cut = "(cells) => cells.filter((c) => c.scrollWidth > c.clientWidth).map((c) => c.title)"
    page.set_viewport_size(PHONE)
    assert page.locator("#cars :is(th, td)").evaluate_all(is_cut) == []
    button(page, "Block").click()
    assert len(replan(page, server)["sequence"]) == 7


def test_a_table_of_5000_cars_holds_few_rows_and_is_tied_to_the_line(page, server):
    rows = [(f"N{n:04}", f"<i>{n % 50}", n % 3 // 2) for n in range(5000)]
    instance = server.upload(csv_bytes([("Order", "Dealer", "Roof (1/2)"), *rows]), "long.csv")
    plan = open_run(page, server, instance, "finished", max_cycles=1)["sequence"]
    expect(page.locator("#car-count")).to_have_text("5,000 cars")
    assert 5 < page.locator("#cars tr").count() < 50
    page.get_by_label("Search the cars").fill("<i>49")
    expect(page.locator("#car-count")).to_have_text("100 of 5,000 cars")
    for _ in range(7):
        button(page, "Zoom in").click()
    find_car(page, plan[4320])
    expect(page.get_by_role("gridcell", name=plan[4321])).to_be_visible()
    start, end = x_range(page, "line")
    assert start < 4321 < end < start + 50

    point_at(page, 4325, 1)
    expect(page.locator(".tooltip")).to_contain_text(f"Car {plan[4324]}")
    page.mouse.down()
    page.mouse.up()
    expect(chosen_row(page)).to_contain_text(f"4,325{plan[4324]}")
    expect(chosen_row(page)).to_be_in_viewport(ratio=0.5)
    page.locator("#cars").press("End")
    expect(chosen_row(page)).to_contain_text(f"5,000{plan[-1]}")
