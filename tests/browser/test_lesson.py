"""Each step's button is pressed, and each of its claims checked on the run that it started."""

from statistics import mean

import numpy as np
import pytest
from playwright.sync_api import expect

from carseqweb.pages.lesson import CYCLES, STEPS
from solver.examples import load_examples
from tests.browser.helpers import ANTS, all_frames, curve, cycle_costs, shown_id, wait_for_frame


def problem(server, page, run):
    tiny = load_examples()["tiny"]
    return {
        "full": tiny.car_count == 12 and tiny.utilisation.tolist() == pytest.approx([1, 1, 1]),
        "perfect": (run["cost"], run["cycles"]) == (0, 1),
    }


def greedy(server, page, run):
    costs = cycle_costs(server, run["id"])
    halves = costs[: CYCLES // 2], costs[CYCLES // 2 :]
    return {
        "fails": run["cost"] >= 5 and run["sequences_built"] == 30 * CYCLES,
        "flat": [round(mean(half)) for half in halves] == [13, 13] and len(set(costs)) > 3,
    }


def critical_cars(server, page, run):
    weights = all_frames(server, run["id"])[-1]["snapshot"]["class_pheromone"]
    same_cars = run["instance"] == server.example(STEPS[1].example)
    return {
        "finds_critical": np.argmax(weights) == load_examples()["critical-cars"].heuristic.argmax(),
        "lower": same_cars and round(mean(cycle_costs(server, run["id"]))) == 7,
        "perfect": run["cost"] == 0 and run["cycles"] <= CYCLES,
    }


def order(server, page, run):
    costs, frames = cycle_costs(server, run["id"]), all_frames(server, run["id"])
    first, last = (np.array(frames[i]["snapshot"]["pair_pheromone"]) for i in (0, -1))
    return {
        "sinks": mean(costs[-10:]) < mean(costs[:10]) / 2,
        "contrast": first.max() < 1.05 * first.min() and last.max() > 2 * last.min(),
        "perfect": run["cost"] == 0,
    }


def both(server, page, *runs):
    run = {run["algorithm"]: run for run in runs}
    perfect = {name for name in run if run[name]["cost"] == 0}
    used_all = all(run[name]["cycles"] == CYCLES for name in run.keys() - perfect)
    return {
        "needs_critical": perfect == {"aco-t2", ANTS} and used_all,
        "both_first": run[ANTS]["sequences_built"] < run["aco-t2"]["sequences_built"],
        "greedy_last": run["greedy"]["cost"] == max(each["cost"] for each in runs),
    }


def proof(server, page, run):
    wait_for_frame(page, run["frames"])
    options = load_examples()["impossible"].options
    why = page.locator("#why-text").inner_text()
    return {
        "imperfect": run["cost"] > 0,
        "proved": max(curve(page, "convergence", "lower bound").values()) == run["cost"]
        and "proved optimal" in page.locator("#answer").inner_text(),
        "explained": len(run["conflict"]) > 1
        and all(options[o].name in why for o in run["conflict"]),
    }


CHECKS = (problem, greedy, critical_cars, order, both, proof)


@pytest.mark.parametrize("number", range(1, len(STEPS) + 1), ids=[step.slug for step in STEPS])
def test_every_claim_is_true_of_the_run_that_the_button_starts(page, server, number):
    page.goto(f"/lesson/{number}/")
    claims = [item.get_attribute("data-claim") for item in page.locator("#claims li").all()]
    page.locator("#launch").click()
    kind = f"{STEPS[number - 1].kind}s"
    address = f"/api/{kind}/{shown_id(page, kind)}"
    # Pace does not change a run, and the test need not wait for it.
    server.client.post(f"{address}/pace", json={"pace": None})
    started = server.client.get(address).json()
    runs = [server.wait(run["id"], "finished") for run in started.get("runs", [started])]

    assert CHECKS[number - 1](server, page, *runs) == dict.fromkeys(claims, True)
    if number < len(STEPS):
        expect(page.get_by_role("link", name="Go on with the lesson")).to_have_attribute(
            "href", f"/lesson/{number + 1}/"
        )
