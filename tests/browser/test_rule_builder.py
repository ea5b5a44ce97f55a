"""Building, reading back, changing and loading rules."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import assert_accessible
from tests.browser.helpers import button, shown_id
from tests.browser.import_steps import (
    build_rule,
    choose_cars,
    drop,
    file_of,
    labelled,
    rule_form,
    solve,
)
from tests.carseqweb.imports.lists import RULES_CSV, VALUES

KEYS = ("cars", "at_least", "at_most", "in_any", "in_each", "from", "to", "before", "priority")
EV, VAN = "Engine = EV", "Model = Van"


def stored_rules(page, server):
    rules = server.get(f"/api/instances/{shown_id(page, 'instances')}")["rules"]
    return [tuple(rule.get(key) for key in KEYS) for rule in rules]


def test_a_list_of_values_leads_to_the_builder_and_each_choice_gives_its_rule(page, server):
    drop(page, VALUES)
    expect(page.locator(".rule-form")).to_be_visible()
    expect(button(page.locator("#confirm"), "Solve")).to_be_disabled()
    first = build_rule(page, ("Options", "S1"), "window", count=2, length=5, name="<b>Roof")
    expect(first).to_contain_text("<b>Roof: At most 2 cars with Options has S1 in any 5")
    expect(first).to_contain_text("6 of 12 cars match")
    build_rule(page, ("Model", "Van"), "run", count=2, priority="hard")
    build_rule(page, ("Trim", "Black and white", "is not"), "apart", count=3, priority="low")
    build_rule(page, ("Engine", "EV"), "shift", limit="exactly", count=2, length=6)
    build_rule(page, ("Model", "Van"), "position", limit="between", count=1, up_to=2, first=-4)
    build_rule(page, ("Order", "A09"), "due", due=5)
    build_rule(page, ("Trim", "Old"), "before", before=("Trim", "New"))
    form = rule_form(page)
    choose_cars(form, "Model", "Van")
    labelled(form, "Kind of rule").select_option("spread")
    expect(form).to_contain_text(f"2 to 3 cars with {VAN} in each block of 6")
    button(form, "Add the rule").click()
    expect(page.locator(".rules > li")).to_have_count(8)

    # To open a rule and save it as it is must not change it.
    for number in range(1, 9):
        button(page, f"Edit rule {number}").click()
        button(page, "Change the rule").click()
    button(page, "Just add it").click()
    assert stored_rules(page, server) == [
        ("Options has S1", None, 2, 5, None, None, None, None, "high"),
        (VAN, None, 2, 3, None, None, None, None, "hard"),
        ('Trim != "Black and white"', None, 1, 4, None, None, None, None, "low"),
        (EV, 2, 2, None, 6, None, None, None, "high"),
        (VAN, 1, 2, None, None, -4, None, None, "high"),
        ("Order = A09", None, 0, None, None, 6, None, None, "high"),
        ("Trim = Old", None, None, None, None, None, None, "Trim = New", "high"),
        (VAN, 2, 3, None, 6, None, None, None, "high"),
    ]


def test_a_rule_is_read_back_as_it_is_built_and_nothing_typed_is_lost(page):
    drop(page, VALUES)
    build_rule(page, ("Model", "Van"), "run", count=2)
    form = rule_form(page)
    choose_cars(form, "Engine", "EV")
    button(form, "or…").click()
    labelled(form, "Value 2").select_option(label="Diesel (3)")
    button(form, "Add a condition").click()
    choose_cars(form.get_by_role("group", name="Condition 2"), "Model", "Van")
    expect(form).to_contain_text(f"Engine = EV | Diesel and {VAN}")
    expect(form).to_contain_text("3 of 12 cars match")

    labelled(form, "Limit").select_option("least")
    labelled(form, "Number of cars").fill("4")
    button(form, "Add the rule").click()
    expect(form).to_contain_text("At least 4 cars do not fit into 3 positions")
    solve(page)
    expect(page.locator("#preview")).to_contain_text("A rule is still open")
    assert_accessible(page)
    labelled(form, "Number of cars").fill("2")
    labelled(form, "Priority").select_option("hard")
    button(form, "Add the rule").click()
    expect(page.locator("#preview .notice.warning").first).to_contain_text(
        f"it needs 8 cars with Engine = EV | Diesel and {VAN}, and the list has 3"
    )


def test_a_stored_instances_rules_are_changed_and_a_wrong_one_is_mended(page, server):
    fields = {"files": {"file": ("a.csv", VALUES)}, "data": {"rules": RULES_CSV}}
    (original,) = server.client.post("/api/instances", **fields).json()["instances"]
    page.goto(f"/instances/{original['id']}/")
    expect(page.locator("#rules")).to_contain_text("Hard · 4 of 12 cars match")
    assert_accessible(page)
    page.get_by_role("link", name="Change the rules").click()
    button(page, "Remove rule 1").click()
    more = "Cars,At most,In any\nTrim = Old,1,2\nModell = Van,2,4\n"
    page.locator("[type=file]").set_input_files(file_of(more, "more.csv"))
    wrong = page.locator(".rules > li").nth(1)
    expect(wrong).to_contain_text("more.csv, line 3: there is no column 'Modell'")
    button(page, "Save").click()
    expect(page.locator("#form-error")).to_contain_text("rule 2: there is no column")
    assert_accessible(page)
    button(page, "Edit rule 2").click()
    button(page, "Choose from menus").click()
    choose_cars(page, "Model", "Van")
    button(page, "Change the rule").click()
    expect(wrong).to_contain_text("5 of 12 cars match")
    button(page, "Save").click()
    page.wait_for_url(lambda url: not url.endswith("/rules/"))
    assert [rule[:4] for rule in stored_rules(page, server)] == [
        ("Trim = Old", None, 1, 2),
        (VAN, None, 2, 4),
    ]


@pytest.mark.parametrize("way", ["dropped", "built"])
def test_a_rule_answers_a_list_of_flags_that_has_no_ratios(page, way):
    drop(page, "Order,Sunroof,Tow bar\nA1,1,0\nA2,0,1\nA3,1,0\nA4,0,0\n")
    expect(page.locator("#preview")).to_contain_text("no ratio is given for Sunroof, Tow bar")
    if way == "built":
        build_rule(page, ("Sunroof",), "apart", count=1)
    else:
        rules = file_of("Cars,At most,In any\nSunroof,1,2\n", "rules.csv")
        page.locator("#files").set_input_files(rules)
    expect(page.locator(".rules > li")).to_contain_text("2 of 4 cars match")
    expect(button(page.locator("#confirm"), "Solve")).to_be_enabled()


@pytest.mark.parametrize(
    ("rules", "offered"),
    [("Cars,At most,In any\nModel = Van,1,2\n", True), (RULES_CSV, False)],
    ids=["a ratio", "a hard rule"],
)
def test_a_race_is_offered_only_where_several_algorithms_honour_the_rules(
    page, server, rules, offered
):
    fields = {"files": {"file": ("a.csv", VALUES)}, "data": {"rules": rules}}
    (stored,) = server.client.post("/api/instances", **fields).json()["instances"]
    page.goto(f"/instances/{stored['id']}/")
    expect(page.get_by_text("Choose the algorithm and its settings")).to_be_visible()
    expect(page.get_by_text("Race algorithms against each other")).to_be_visible(visible=offered)
