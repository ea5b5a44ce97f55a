"""Following an ant, racing and comparing."""

import re

import pytest
from playwright.sync_api import expect

import solver
from solver.examples import load_examples
from tests.browser.helpers import (
    ANTS,
    PHONE,
    button,
    curve,
    open_run,
    shown_id,
    wait_for,
    wait_for_change,
    wait_for_state,
)


def figures(page, rows, name):
    cells = page.locator(f"#ant-choices :is({rows}) [data-figure={name}]").all_inner_texts()
    return [float(re.sub(r"[,%+<>]", "", cell)) for cell in cells]


def cut_off(page, selector):
    """The text of the elements that are too narrow for it."""
    narrow = "(all) => all.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.innerText)"
    expect(page.locator(selector).first).to_be_visible()
    return page.locator(selector).evaluate_all(narrow)


def test_an_ant_is_followed_with_the_papers_probabilities_and_the_run_is_unchanged(page, server):
    run = open_run(page, server, "impossible", "running", algorithm=ANTS, pace=4, max_cycles=500)
    wait_for_change(page, "convergence")
    button(page, "Follow one ant").click()
    expect(page.locator("#ant-title")).to_contain_text("car 1 of 100")
    for car in range(2, 7):
        button(page, "Next car ›").click()
        expect(page.locator("#ant-title")).to_contain_text(f"car {car} of 100")
        pair, by_class, shown = (
            figures(page, ".chosen, .candidate", name)
            for name in ("pair_pheromone", "class_pheromone", "probability")
        )
        assert sum(shown) == pytest.approx(100, abs=0.2)
        weights = [tau1**2 * tau2**6 for tau1, tau2 in zip(pair, by_class, strict=True)]
        assert shown == pytest.approx([100 * w / sum(weights) for w in weights], abs=0.03)
    expect(page.locator("#ant-cars .handle")).to_have_count(5)
    names = "|".join(option.name for option in load_examples()["impossible"].options)
    expect(page.locator("#ant-choices .ruled-out").first).to_contain_text(
        re.compile(f"ruled out by ({names})")
    )

    button(page, "Skip to where it is stuck").click()
    expect(page.locator("#ant-explanation")).to_contain_text("The ant is stuck")
    assert min(figures(page, "tr", "deposit")) >= 1
    assert not cut_off(page, "#ant-cars .handle, #ant-choices")

    page.get_by_label("Speed").press("End")
    button(page, "Resume").click()
    wait_for_state(page, "finished")
    expect(page.locator("#line")).to_be_visible()
    unwatched = solver.solve(load_examples()["impossible"], ANTS, max_cycles=500)
    assert server.wait(run["id"], "finished")["sequence"] == unwatched.sequence


def test_an_ant_of_the_finished_tiny_run_plays_itself_and_shows_what_rules_a_class_out(
    page, server
):
    tiny = load_examples()["tiny"]
    open_run(page, server, "tiny", "finished", algorithm=ANTS)
    button(page, "Follow one ant").click()
    expect(page.locator("#ant-title")).to_have_text("Ant 1: car 1 of 12")
    button(page, "Autoplay").click()
    expect(page.locator("#ant-title")).not_to_contain_text(re.compile("car [12] "))
    button(page, "Hold").click()

    page.locator("#ant-position").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#ant-title")).to_have_text("Ant 1: car 2 of 12")
    needs = {str(car.label): car.needs for car in tiny.classes}
    first = needs[page.locator("#ant-cars .handle").inner_text()]
    full = [bool(need) and o.capacity == 1 for need, o in zip(first, tiny.options, strict=True)]
    assert page.locator("#ant-cars .next .full").count() == sum(full) > 0
    shown = page.locator("#ant-options .car").evaluate_all(
        "(cars) => cars.map((car) => [car.children[1].textContent,"
        " [...car.querySelectorAll('.cell')].map((cell) =>"
        " cell.querySelector('svg') ? 'needs' : cell.classList[1] ?? '')])"
    )
    assert dict(shown) == {
        label: [
            ("blocked" if f else "needs") if n else "" for n, f in zip(needed, full, strict=True)
        ]
        for label, needed in needs.items()
    }
    name = tiny.options[full.index(True)].name
    expect(page.locator("#ant-choices")).to_contain_text(f"{name} (2 in cars 1–2, limit 1)")


def test_any_cycle_of_a_finished_run_is_followed_and_the_draw_clips_no_label(page, server):
    run = open_run(page, server, "impossible", "finished", algorithm="greedy", max_cycles=40)
    page.set_viewport_size(PHONE)
    button(page, "Follow one ant").click()
    expect(page.locator("#ant-title")).to_have_text("Ant 1,171: car 1 of 100")
    page.locator("#ant-cycle").fill("7")
    page.keyboard.press("Enter")
    expect(page.locator("#ant-title")).to_have_text("Ant 181: car 1 of 100")
    step = server.get(f"/api/runs/{run['id']}/ant", cycle=7, count=1)["steps"][0]
    expect(page.locator("#ant-explanation")).to_contain_text(f"The draw, {step['draw']:.4f}")
    labels = page.locator(".slices > span").evaluate_all("""(slices) => slices.map((slice) => {
        const range = document.createRange();
        range.selectNodeContents(slice);
        const [text, box] = [range, slice].map((each) => each.getBoundingClientRect());
        return text.top >= box.bottom ? "hidden" : text.width <= box.width ? "whole" : "clipped";
    })""")
    assert set(labels) == {"hidden", "whole"}


@pytest.mark.parametrize("keep", [0, 150])
def test_a_greedy_ant_is_followed_through_a_day_from_its_first_free_car(page, server, keep):
    start = load_examples()["production-day"].identifiers
    fields = {"algorithm": "greedy", "paused": True, "start": start, "keep": keep}
    open_run(page, server, "production-day", "paused", **fields)
    button(page, "Follow one ant").click()
    expect(page.locator("#ant-title")).to_contain_text(f"car {keep + 1} of 400")
    expect(page.locator("#ant-formula")).to_contain_text("its η6 over")
    page.locator("#ant-position").fill("400")
    page.keyboard.press("Enter")
    expect(page.locator("#ant-explanation")).to_contain_text("The sequence is complete")
    assert not cut_off(page, "#ant-cars .handle")


def test_a_race_is_set_up_watched_on_either_axis_and_stopped(page, server):
    page.goto(f"/instances/{server.example('impossible')}/")
    page.get_by_text("Race algorithms").click()
    button(page, "Add a racer").click()
    third = page.get_by_role("group", name="Racer 3")
    third.get_by_label("Algorithm").select_option(ANTS)
    third.get_by_text("Settings").click()
    third.get_by_label("α1").fill("99")
    button(page, "Start the race").click()
    expect(third.locator(".field-error")).to_contain_text("from 0 to 10")
    third.get_by_label("α1").fill("4")
    expect(third.locator("summary")).to_have_text("Settings: alpha1 = 4")
    button(page, "Start the race").click()

    race = shown_id(page, "races")
    labels = ["greedy", ANTS, f"{ANTS}, alpha1 = 4"]
    expect(page.locator(".racers h2")).to_have_text(labels)
    wait_for_change(page, "costs")
    expect(page.locator(".racers .js-plotly-plot")).to_have_count(3)
    button(page, "Pause").click()
    expect(page.locator(".racers .badge")).to_have_text(["paused"] * 3)
    button(page, "Stop").click()
    expect(page.locator(".racers .badge")).to_have_text(["stopped"] * 3)

    page.get_by_label("Compare by").select_option("sequences built")
    expect(page.locator("#costs")).to_contain_text("sequences built")
    runs = server.client.get(f"/api/races/{race}").json()["runs"]
    for label, run in zip(labels, runs, strict=True):
        assert max(curve(page, "costs", label).items()) == (run["sequences_built"], run["cost"])


def test_finished_runs_are_ticked_and_compared(page, server):
    instance = server.example("critical-cars")
    runs = [
        server.wait(server.start_run(instance, algorithm=name, max_cycles=60)["id"], "finished")
        for name in ("greedy", ANTS)
    ]
    page.goto(f"/runs/?instance={instance}")
    expect(button(page, "Compare")).to_be_disabled()
    for run in runs:
        page.locator(f"[name=run][value='{run['id']}']").check()
    button(page, "Compare").click()
    expect(page.locator("#answer")).to_contain_text(f"{ANTS} wins with {runs[1]['cost']} violation")
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    page.locator("#scrubber").press("Home")
    wait_for(page, "() => document.getElementById('costs').data[0].x.length === 1")
