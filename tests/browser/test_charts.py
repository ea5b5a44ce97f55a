import json
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from solver.evaluation import evaluate, window_loads
from solver.examples import load_examples
from solver.generator import generate
from solver.instance import CarClass, Day, Instance, Option
from tests.browser.helpers import (
    ANTS,
    all_frames,
    button,
    open_run,
    point_at,
    traces,
    wait_for,
    x_range,
)


def random_instance(rng):
    windows = rng.integers(1, 9, 3).tolist()
    options = tuple(
        Option(f"o{o}", int(rng.integers(1, q + 1)), q, bool(o % 2)) for o, q in enumerate(windows)
    )
    classes = tuple(
        CarClass(c, int(rng.integers(1, 4)), tuple((rng.random(3) < 0.6).tolist()), "rgb"[c % 3])
        for c in range(rng.integers(1, 7))
    )
    instance = Instance("random", options, classes)
    earlier = tuple(rng.integers(0, len(classes), rng.integers(0, 12)).tolist())
    ranking = tuple(rng.permutation(["high", "low", "colour"])[: rng.integers(2, 4)].tolist())
    return replace(instance, day=Day(ranking, 2, earlier)) if rng.random() < 0.5 else instance


def test_the_pages_count_violations_as_the_evaluator_does(page):
    rng = np.random.default_rng(1)
    cases, expected = [], []
    for _ in range(300):
        instance = random_instance(rng)
        objective = "excess" if instance.day else str(rng.choice(["windows", "excess"]))
        order = rng.permutation(np.repeat(np.arange(len(instance.classes)), instance.demand))
        score = evaluate(instance, order, objective)
        cases.append([instance.to_dict(), objective, order.tolist()])
        expected.append([score.cost, list(score.by_option), score.batch_overrun])
    page.goto("/lesson/")
    script = """async (cases) => {
        const { Instance } = await import("/static/js/instance.js");
        return JSON.parse(cases).map(([instance, objective, order]) => {
            const { cost, byOption, overrun } = new Instance(instance, objective).evaluate(order);
            return [cost, byOption.map(({ violations }) => violations), overrun];
        });
    }"""
    assert page.evaluate(script, json.dumps(cases)) == expected


def test_the_line_boxes_a_violation_and_hover_gives_its_class_and_load(page, server):
    instance = load_examples()["impossible"]
    run = open_run(page, server, "impossible", "finished", algorithm="greedy", max_cycles=2)
    o = int(np.flatnonzero(run["score"]["by_option"])[0])
    option, loads = instance.options[o], window_loads(instance, run["order"], o)[1]
    start = int(loads.argmax())
    point_at(page, start + 1, 1 + o)
    tooltip = page.locator(".tooltip")
    label = instance.classes[run["order"][start]].label
    expect(tooltip).to_contain_text(f"Position {start + 1}: class {label}")
    expect(tooltip).to_contain_text(
        f"Load {loads.max()} in {option.window} cars, capacity {option.capacity}: overloaded"
    )
    crosses = traces(page, "line")[2]
    assert {y - 1 for y in crosses["y"]} == set(np.flatnonzero(run["score"]["by_option"]))

    button(page, "Next violation").press("Enter")
    expect(tooltip).to_contain_text("overloaded")
    assert np.ptp(x_range(page, "line")) < 100


def test_class_weights_stand_in_the_order_of_eta_and_keep_their_colour(page, server):
    instance = load_examples()["critical-cars"]
    run = open_run(page, server, "critical-cars", "finished", algorithm=ANTS, max_cycles=5)
    weights = all_frames(server, run["id"])[-1]["snapshot"]["class_pheromone"]
    index = {str(car_class.label): c for c, car_class in enumerate(instance.classes)}
    bars, heuristic = traces(page, "weights")
    assert bars["y"] == [weights[index[label]] for label in bars["x"]]
    assert heuristic["y"] == pytest.approx(sorted(instance.heuristic, reverse=True))

    colours = dict(zip(bars["x"], bars["marker"]["color"], strict=True))
    history = traces(page, "weights-history")
    assert len(history) == 10
    for line in history:
        assert line["line"]["color"] == colours[line["meta"].split(":")[0].removeprefix("Class ")]
    cells = traces(page, "line")[0]
    assert [cells["colorscale"][value][1] for value in cells["z"][0]] == [
        colours[str(instance.classes[c].label)] for c in run["order"]
    ]


def test_fifty_thousand_cars_are_drawn_in_columns_that_zoom_to_single_cars(page, server):
    instance = generate(50_000, 5, 20, 0.9, seed=1).instance
    run = open_run(page, server, server.upload(instance), "finished", algorithm="pv", max_cycles=2)
    assert len(traces(page, "line")[0]["z"][0]) <= 1500
    for _ in range(10):
        button(page, "Zoom in").click()
    assert traces(page, "line")[0]["dx"] == 1
    point_at(page, 25_000, 0)
    expect(page.locator("#line-panel .tooltip")).to_contain_text(
        f"Position 25,000: class {run['sequence'][24_999]}"
    )


def test_a_long_history_is_thinned_but_keeps_its_extremes_and_its_ends(page):
    page.goto("/lesson/")
    found = page.evaluate("""async () => {
        const { History } = await import("/static/js/run/history.js");
        const history = new History();
        const scored = { order: [0], score: {} };
        for (let number = 1; number <= 2000; number++) {
            const costs = Array(1000).fill(20);
            if (number === 777) costs.splice(500, 2, 3, 90);
            const snapshot = { current: scored, best: scored };
            const cost = number < 777 ? 20 : 3;
            history.add({ number, cycles: 1000 * number, seconds: number, cost, costs, snapshot });
        }
        return {
            whole: history.cycleCurve(history.latest, null),
            near: history.cycleCurve(history.latest, [776500, 776503]),
            best: history.bestCurve("cycles", history.latest, null),
            kept: history.snapshots.map(({ number }) => number),
        };
    }""")
    assert len(found["whole"]["y"]) <= 700
    assert set(found["whole"]["y"]) == {3, 20, 90}
    assert found["near"] == {"x": [776500, 776501, 776502, 776503], "y": [20, 3, 90, 20]}
    assert found["best"] == {"x": [1, 776501, 2_000_000], "y": [20, 3, 3]}
    assert len(found["kept"]) == 600
    assert found["kept"][:10] + found["kept"][-1:] == [*range(1, 11), 2000]
    assert np.diff(found["kept"]).max() <= 8


def test_users_text_stays_text_in_pages_and_charts(page, server):
    markup = '<a href="/x">A</a>'
    rows = f"model;quantity;{markup};<br>%{{y}}\nratio;;1/3;1/2\n<b>GT</b>;6;1;1\nbase;4;0;0\n"
    reply = server.client.post(
        "/api/instances", files={"file": ("cars.csv", rows)}, data={"name": markup}
    )
    instance = reply.json()["instances"][0]["id"]
    open_run(page, server, instance, "finished", algorithm=ANTS, max_cycles=3, name=markup)
    expect(page.locator("#line")).to_contain_text(f"{markup} (1/3)")
    expect(page.locator("#line")).to_contain_text("<br>%{y} (1/2)")
    for chart in ("weights", "trails"):
        expect(page.locator(f"#{chart}")).to_contain_text("<b>GT</b>")
    for address in (
        page.url,
        "/",
        "/runs/",
        "/instances/",
        "/experiments/new/",
        f"/instances/{instance}/",
        f"/instances/{instance}/play/",
    ):
        if address != page.url:
            page.goto(address)
        expect(page.locator("main")).to_contain_text(markup)
        expect(page.locator('main a[href="/x"], .plot svg a')).to_have_count(0)


def test_the_theme_switch_restyles_the_charts_and_is_remembered(page, server):
    open_run(page, server, "tiny", "finished", algorithm="greedy")
    expect(page.locator("html")).to_have_attribute("data-theme", "light")
    button(page, "Switch between light and dark").click()
    wait_for(page, "() => document.getElementById('line').layout.paper_bgcolor === '#181f2b'")
    page.goto("/runs/")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
