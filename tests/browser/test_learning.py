"""The pictures and captions of the learning, held to the run that they show."""

import re
from statistics import mean

import numpy as np
import pytest
from playwright.sync_api import expect

from solver.evaluation import evaluate
from solver.examples import load_examples
from tests.browser.helpers import (
    ANTS,
    PHONE,
    all_frames,
    button,
    curve,
    cycle_costs,
    open_run,
    shown_id,
    traces,
    wait_for_frame,
    wait_for_state,
)
from tests.carseqweb.helpers import carseq
from tests.carseqweb.upkeep.test_backups import RELEASED


def first_ants(server, run):
    return [ant for frame in all_frames(server, run["id"]) for ant in frame.get("ants", [])]


def watch(page, server, example):
    page.goto(f"/instances/{server.example(example)}/")
    button(page, "Watch the ants").click()


def test_the_first_ants_are_drawn_and_replayed_as_they_built(page, server):
    instance = load_examples()["critical-cars"]
    run = open_run(page, server, "critical-cars", "finished", algorithm="aco-t2", max_cycles=20)
    ants, greedy = first_ants(server, run), all_frames(server, run["id"])[0]["greedy"]
    costs = [ant["built"]["score"]["cost"] for ant in ants]
    bars, level = traces(page, "ant-costs")
    assert (bars["y"], level["y"][0]) == (costs, greedy["mean_cost"])
    assert costs[0] > 3 * greedy["mean_cost"] > 3 * mean(costs[10:])
    expect(page.locator("#ants-caption")).to_have_text(
        f"Ant 1 had {costs[0]} violations; ants 11–60 average {round(mean(costs[10:]))}: "
        f"they have learned. Greedy averages {round(greedy['mean_cost'])}."
    )
    expect(page.locator("#convergence-caption")).to_contain_text(
        f"; greedy's is about {round(greedy['mean_cycle_best'])}."
    )
    for part in page.locator("#answer, #controls, #charts .plot").all():
        expect(part).to_be_in_viewport(ratio=1)

    page.locator("#scrubber").fill("1")
    expect(page.locator("#answer")).to_have_text(f"Ant 2: {costs[1]} violations")
    expect(page.locator("#line-shows")).to_have_text(f"Current: {costs[1]} violations.")
    weights = np.array(ants[1]["class_pheromone"])
    assert sorted(traces(page, "weights")[0]["y"]) == sorted(weights)
    cars, places, stuck = traces(page, "places")
    assert stuck["x"] == [position + 1 for ant in ants[:2] for position in ant["stuck"]]
    heaviest = np.argsort(-weights)
    critical = heaviest[: np.searchsorted(instance.demand[heaviest].cumsum(), 150 / 4) + 1]
    lines = [np.isin(ant["built"]["order"], critical) for ant in ants[:2]]
    assert cars["z"][::2] == [line.astype(int).tolist() for line in lines]
    assert places["x"] == pytest.approx([np.flatnonzero(line).mean() + 1 for line in lines])
    before, after = map(round, places["x"])
    expect(page.locator("#places-caption")).to_contain_text(
        f"position {before}. Later ants move them forward to {after}, on average."
    )

    page.set_viewport_size(PHONE)
    page.evaluate("() => scrollTo(0, 0)")
    expect(page.locator("#line")).to_be_in_viewport(ratio=1)


def test_a_live_run_is_stepped_ant_by_ant_and_then_by_cycles(page, server):
    run = open_run(
        page, server, "critical-cars", "paused", algorithm=ANTS, paused=True, ant_by_ant=True
    )
    button(page, "One ant").click()
    expect(page.locator("#answer")).to_contain_text("Ant 2:")
    costs = [ant["built"]["score"]["cost"] for ant in first_ants(server, run)]
    assert traces(page, "ant-costs")[0]["y"] == costs
    button(page, "Skip to cycles").click()
    button(page, "One cycle").click()
    expect(page.locator("#moment")).to_have_text("cycle 1")


def test_even_trails_look_even_and_learned_ones_fill_the_scale(page, server):
    def share_of_the_scale():
        (matrix,) = traces(page, "trails")
        return np.ptp(matrix["z"]) / (matrix["zmax"] - matrix["zmin"])

    run = open_run(page, server, "learned-order", "finished", algorithm="aco-t1", max_cycles=300)
    assert share_of_the_scale() == pytest.approx(1)
    sinking = re.search(
        r"sinks from ([\d.]+) to ([\d.]+) as the ants learn",
        page.locator("#convergence-caption").inner_text(),
    )
    costs = cycle_costs(server, run["id"])
    ends = mean(costs[: len(costs) // 10]), mean(costs[-(len(costs) // 10) :])
    assert [float(figure) for figure in sinking.groups()] == pytest.approx(ends, abs=0.05)

    page.locator("#scrubber").fill("30")
    expect(page.locator("#answer")).to_contain_text("Cycle 1:")
    assert 0 < share_of_the_scale() < 0.02
    expect(page.locator("#trails-caption")).to_contain_text("still even")


def test_the_best_so_far_starts_at_the_first_cycle_when_its_ants_were_watched(page, server):
    settings = {"algorithm": ANTS, "max_cycles": 20, "ant_by_ant": True, "paused": True}
    run = open_run(page, server, "learned-order", "paused", **settings)
    for ant in range(2, 32):
        button(page, "One ant").click()
        expect(page.locator("#moment")).to_contain_text(f"ant {ant}")
    button(page, "Skip to cycles").click()
    button(page, "Resume").click()
    wait_for_frame(page, server.wait(run["id"], "finished")["frames"])
    best = np.minimum.accumulate(cycle_costs(server, run["id"])).tolist()
    drawn = curve(page, "convergence", "best so far")
    assert min(drawn) == 1
    assert [drawn[max(x for x in drawn if x <= cycle)] for cycle in range(1, 21)] == best


def test_greedy_is_not_said_to_learn(page, server):
    run = open_run(page, server, "critical-cars", "finished", algorithm="greedy", max_cycles=150)
    level = round(mean(cycle_costs(server, run["id"])))
    expect(page.locator("#convergence-caption")).to_contain_text(
        f"It stays near {level}: greedy learns nothing."
    )
    expect(page.locator("#ants-caption")).not_to_contain_text("learn")


def test_local_search_is_seen_to_mend(page, server):
    run = open_run(page, server, "critical-cars", "finished", algorithm="pv", max_cycles=30)
    start = all_frames(server, run["id"])[0]["start"]["score"]["cost"]
    best = curve(page, "convergence", "best so far")
    assert best[0] == start > best[max(best)] == run["cost"]
    expect(page.locator("#before-caption")).to_contain_text(f"{start} violations")
    page.locator("#scrubber").press("Home")
    expect(page.locator("#answer")).to_have_text(f"Start: {start} violations")

    run = open_run(page, server, "impossible", "finished", algorithm="aco-ls", max_cycles=2)
    ants = first_ants(server, run)
    assert [bars["y"] for bars in traces(page, "ant-costs")[:2]] == [
        [ant[key]["score"]["cost"] for ant in ants] for key in ("built", "improved")
    ]


def test_cars_that_are_too_easy_say_so_and_offer_harder_ones(page, server):
    watch(page, server, "tiny")
    run = server.wait(shown_id(page), "finished")
    expect(page.locator("#advice")).to_contain_text(f"only {run['sequences_built']} ants")
    expect(page.locator("#convergence")).to_be_hidden()
    button(page, "Watch them learn on Critical cars").click()
    expect(page.locator(".about")).to_contain_text("Critical cars")


def test_ants_on_a_day_offer_solve_which_does_better_and_draws_its_gap(page, server):
    ants = open_run(page, server, "production-day", "finished", algorithm=ANTS, max_cycles=5)
    expect(page.locator("#advice")).to_contain_text("usually does much better")
    button(page, "Solve").click()
    expect(page.locator(".about")).to_contain_text("Automatic")

    run = open_run(page, server, "production-day", "finished", max_cycles=200)
    assert run["cost"] < ants["cost"]
    gap = run["cost"] - run["lower_bound"]
    expect(page.locator("#convergence-caption")).to_contain_text("above its lower bound")
    heights = {trace["name"]: trace["y"][-1] for trace in traces(page, "convergence")}
    assert heights["best so far"] == pytest.approx(np.log1p(gap))
    low, high = page.evaluate("() => document.getElementById('convergence').layout.yaxis.range")
    assert heights["best so far"] - heights["lower bound"] > (high - low) / 4


def test_the_objectives_start_with_hard_rules_and_a_replan_claims_no_gain(page, server):
    day = load_examples()["plant-rules"]
    run = open_run(page, server, "plant-rules", "finished", max_cycles=20)
    given, score = evaluate(day, day.given_order), run["score"]
    expect(page.locator("#criteria li").first).to_have_text(
        f"Hard violations {given.hard:,} → {score['hard']:,}"
    )
    fields = {"start": run["sequence"], "max_moved": 5, "max_cycles": 1}
    open_run(page, server, "plant-rules", "finished", **fields)
    expect(page.locator("#criteria-panel")).to_contain_text("Of the best order so far")
    expect(page.locator("#criteria")).not_to_contain_text("→")


def test_rules_that_the_ants_cannot_keep_are_named_and_solve_is_offered(page, server):
    page.goto("/")
    page.evaluate(
        """async (instance) => {
            const { startRun, WATCH } = await import("/static/js/launch.js");
            await startRun({ ...WATCH, instance });
        }""",
        server.example("plant-rules"),
    )
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text(re.compile(r"cannot keep rule \d+ \("))
    button(dialog, "Solve").click()
    assert server.get(f"/api/runs/{shown_id(page)}")["algorithm"] == "auto"


def test_the_best_curve_rises_where_hard_violations_fall(page):
    page.goto("/lesson/")
    best = page.evaluate("""async () => {
        const { History } = await import("/static/js/run/history.js");
        const history = new History();
        history.add({ number: 1, cycles: 1, seconds: 1, cost: 9, hard: 2, costs: [9] });
        history.add({ number: 2, cycles: 3, seconds: 2, cost: 5, hard: 1, costs: [7, 5] });
        history.add({ number: 3, cycles: 5, seconds: 3, cost: 12, hard: 0, costs: [3, 12] });
        return history.bestCurve("cycles", history.latest, null);
    }""")
    assert best == {"x": [1, 3, 5], "y": [9, 5, 12]}


def test_a_run_that_release_1_0_stored_is_replayed_and_followed(new_page, start_server, tmp_path):
    data = {"CARSEQ_DATA_DIR": str(tmp_path / "restored")}
    assert carseq("restore", RELEASED / "1.0.zip", **data).returncode == 0
    server = start_server(env=data)
    page = new_page(server.url)
    page.goto("/runs/8/")
    wait_for_state(page, "finished")
    wait_for_frame(page, 7)
    assert list(curve(page, "convergence", "cycle's best").values()) == cycle_costs(server, 8)
    expect(page.locator("#ants-panel")).to_be_hidden()
    page.locator("#scrubber").fill("1")
    expect(page.locator("#answer")).to_have_text("Cycle 2: 5 violations")
    button(page, "Follow one ant").click()
    expect(page.locator("#ant-title")).to_have_text("Ant 31: car 3 of 10")
