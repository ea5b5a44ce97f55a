"""A planner's work from end to end: from a dropped list to the exported plan."""

from itertools import pairwise

import openpyxl
import pytest
from playwright.sync_api import expect

import solver
from tests.browser.helpers import button, download, shown_id, wait_for_state, x_range
from tests.browser.import_steps import (
    build_rule,
    choose_role,
    drop,
    labelled,
    save_plant,
    solve,
    unfold,
)
from tests.browser.plan_steps import add_order, chosen_row, find_car, line_marks, replan
from tests.carseqweb.imports.lists import VALUES


def result(page, server):
    run = server.wait(shown_id(page), "finished")
    wait_for_state(page, "finished")
    return run


def saved_workbook(page, folder):
    path = folder / "plan.xlsx"
    download(page, "Workbook").save_as(path)
    header, *rows = openpyxl.load_workbook(path).active.values
    return path, [dict(zip(header, row, strict=True)) for row in rows]


def test_rules_are_built_on_a_list_of_values_and_a_broken_span_is_found(page, server, tmp_path):
    drop(page, VALUES)
    build_rule(page, ("Engine", "EV"), "apart", count=1, priority="hard")
    build_rule(page, ("Trim", "Old"), "before", before=("Trim", "New"), priority="hard")
    # Five vans do not fit into three blocks that take one each.
    build_rule(page, ("Model", "Van"), "shift", limit="most", count=1, length=4, name="Vans")
    labelled(unfold(page, "Settings"), "Time limit (s)").fill("0.3")
    solve(page)
    run = result(page, server)
    expect(page.locator("#answer")).to_contain_text("2 violations")
    expect(page.locator("#rule-count")).to_have_text("1 of 3 broken")
    expect(page.locator("#rule-list .badge")).to_have_text(["broken ✕2", "kept", "kept"])

    vans = [car <= "A05" for car in run["sequence"]]
    excess = {end: sum(vans[end - 4 : end]) - 1 for end in (4, 8, 12)}
    marks = {end: count for end, count in excess.items() if count > 0}
    assert line_marks(page) == {"3. Vans": marks}
    end = max(marks)
    button(page, f"Show rule 3 at {end - 3} to {end}").click()
    expect(page.locator(".tooltip")).to_contain_text(
        f"Broken: {marks[end] + 1} such cars at positions {end - 3} to {end}"
    )
    expect(chosen_row(page)).to_contain_text(run["sequence"][end - 2])

    path, rows = saved_workbook(page, tmp_path)
    assert [row["Order"] for row in rows] == run["sequence"]
    at_fault = [at for end in marks for at in range(end - 3, end + 1) if vans[at - 1]]
    assert [row["Position"] for row in rows if row["Violations"] == "Rule 3 (Vans)"] == at_fault
    again = solver.read(path)
    assert solver.score(again, again.identifiers).by_rule == (0, 0, 2)


def orders(first, cars):
    """The paint has neither a telling heading nor colours' names, and Paid looks like an option."""
    lines = ["Order,Model,Engine,Finish,Sunroof (1/3),Paid"]
    for n in range(cars):
        model, engine = ("Van", "Saloon", "Estate")[n % 3], "EV" if n % 7 == 0 else "Petrol"
        sunroof, paid = "x" * (n % 5 == 0), "yes" if n % 11 else "no"
        lines.append(f"{first + n:07},{model},{engine},N{n % 4},{sunroof},{paid}")
    return "\n".join(lines)


@pytest.mark.usefixtures("no_plants_left")
def test_a_whole_day_and_the_next(page, server, tmp_path):
    drop(page, orders(41_000, 120), "monday.csv")
    expect(page.locator("#preview .notice").first).to_contain_text("Paid")
    choose_role(page, "Paid", "carried")
    choose_role(page, "Finish", "colour")
    build_rule(page, ("Engine", "EV"), "apart", count=2, priority="hard")
    settings = unfold(page, "Settings")
    labelled(settings, "Paint batch limit").fill("20")
    labelled(settings, "Time limit (s)").fill("0.5")
    save_plant(page, "Line 2")
    solve(page)
    plan = result(page, server)["sequence"]

    button(page, "Edit").click()
    find_car(page, plan[79])
    expect(page.locator("#chosen-car")).to_have_text(f"Car {plan[79]}, position 80")
    button(page, "Block").click()
    cells = {"Order": "0050001", "Model": "Van", "Engine": "EV", "Finish": "N2"}
    add_order(page, cells | {"Due by position": "50"}, "Sunroof")
    expect(chosen_row(page)).to_contain_text("due by 50")
    labelled(page, "Keep the first").fill("10")
    run = replan(page, server)
    sequence, moved = run["sequence"], run["moved"]
    assert sorted(sequence) == sorted({*plan, "0050001"} - {plan[79]})
    assert (sequence[:10], run["score"]["hard"]) == (plan[:10], 0)
    rush = sequence.index("0050001") + 1
    assert rush <= 50
    assert moved <= 6
    expect(page.locator("#changes-summary")).to_contain_text(f"{moved} car")
    expect(page.locator("#changes button", has_text="→")).to_have_count(moved)
    expect(page.locator("#changes")).to_contain_text(f"{plan[79]} (was at 80)")
    button(page, "Zoom in").click()
    button(page, f"0050001: {rush}").click()
    expect(chosen_row(page)).to_contain_text("0050001")
    assert x_range(page, "line")[0] < rush < x_range(page, "line")[1]
    expect(labelled(page, "Keep the first")).to_have_value("10")

    path, rows = saved_workbook(page, tmp_path)
    assert [row["Order"] for row in rows] == sequence
    assert rows[rush - 1].items() >= (cells | {"Sunroof": "x"}).items()
    again = solver.read(path)
    assert solver.score(again, again.identifiers).cost == run["cost"]

    tuesday = orders(42_000, 110)
    drop(page, tuesday, "tuesday.csv")
    run = result(page, server)
    expect(page.locator("#plant-note")).to_contain_text("Read with the plant Line 2")
    expect(page.locator("#rule-count")).to_have_text("1 of 1 kept")
    paint = {line[:7]: line.split(",")[3] for line in tuesday.splitlines()[1:]}
    changes = sum(paint[a] != paint[b] for a, b in pairwise(run["sequence"]))
    expect(page.locator("#answer")).to_contain_text(f"{changes} colour changes")
    assert sorted(run["sequence"]) == list(paint)
