"""Steps that the browser tests share."""

import os
import re

import pytest
from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 740}
ANTS = "aco-t1-t2"
# Milliseconds. The first run of a fresh checkout waits for the kernels to compile.
TIMEOUT = int(os.environ.get("CARSEQ_BROWSER_TIMEOUT", 120_000))


def needs(found, advice):
    """Skip for want of a tool, except in CI, where nothing may be skipped."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"Needs {advice}")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def shown_id(page, kind="runs"):
    """Wait for the page of a run, race or instance, and give its id."""
    address = re.compile(rf"/{kind}/(\d+)/")
    page.wait_for_url(address)
    return int(address.search(page.url)[1])


def wait_for(page, function, argument=None):
    """Wait until a JavaScript function is true. `wait_for_function` needs eval, which we forbid."""
    poll = f"""async (argument) => {{
        for (const end = Date.now() + {TIMEOUT}; Date.now() < end; ) {{
            try {{ if (({function})(argument)) return true; }} catch {{}}
            await new Promise((resolve) => setTimeout(resolve, 25));
        }}
    }}"""
    assert page.evaluate(poll, argument), f"never became true: {function}"


def wait_for_state(page, state):
    expect(page.locator("#state")).to_have_text(state)


def wait_for_frame(page, number):
    expect(page.locator("#charts")).to_have_attribute("data-frame", str(number))


def open_run(page, server, example, state, **fields):
    """Start a run on an example or an instance's id, and open it once it is in `state`."""
    instance = server.example(example) if isinstance(example, str) else example
    run = server.wait(server.start_run(instance, **fields)["id"], state)
    page.goto(f"/runs/{run['id']}/")
    if state != "running":
        wait_for_frame(page, run["frames"])
    return run


def traces(page, chart):
    """What a Plotly chart is drawing."""
    return page.evaluate(
        "(id) => JSON.parse(JSON.stringify(document.getElementById(id).data))", chart
    )


def curve(page, chart, name):
    """A cost curve as {x: cost}."""
    (trace,) = (trace for trace in traces(page, chart) if trace["name"] == name)
    return dict(zip(trace["x"], trace["customdata"], strict=True))


def wait_for_change(page, *charts):
    """Wait until each of these charts has been drawn, and then drawn differently."""
    drawn = "(id) => JSON.stringify(document.getElementById(id).data)"
    wait_for(page, f"(ids) => ids.every({drawn})", list(charts))
    before = page.evaluate(f"(ids) => ids.map({drawn})", list(charts))
    changed = f"([ids, before]) => ids.map({drawn}).every((now, i) => now !== before[i])"
    wait_for(page, changed, [list(charts), before])


def x_range(page, chart):
    return page.evaluate("(id) => document.getElementById(id).layout.xaxis.range", chart)


def point_at(page, position, row):
    """Put the mouse on a cell of the assembly line. Positions count from 1 and rows from 0."""
    page.locator("#line").scroll_into_view_if_needed()
    area = page.locator("#line .nsewdrag").bounding_box()
    start, end = x_range(page, "line")
    edges = traces(page, "line")[0]["y"]
    page.mouse.move(
        area["x"] + area["width"] * (position - start) / (end - start),
        area["y"] + area["height"] * (row - edges[0]) / (edges[-1] - edges[0]),
    )


def drag_across(page, chart, start, end):
    """Zoom a chart to the stretch between two shares of its width."""
    area = page.locator(f"#{chart} .nsewdrag").bounding_box()
    middle = area["y"] + area["height"] / 2
    page.mouse.move(area["x"] + start * area["width"], middle)
    page.mouse.down()
    page.mouse.move(area["x"] + end * area["width"], middle, steps=3)
    page.mouse.up()


def all_frames(server, run_id):
    frames, more = [], True
    while more:
        message = server.client.get(f"/api/runs/{run_id}/frames?after={len(frames)}").json()
        frames += message["frames"]
        more = message["more"]
    return frames


def cycle_costs(server, run_id):
    return [cost for frame in all_frames(server, run_id) for cost in frame["costs"]]


def download(page, name):
    page.locator("#downloads summary").click()
    with page.expect_download() as saving:
        page.get_by_role("link", name=name).click()
    return saving.value
