import json
import re

import pytest
from playwright.sync_api import expect

from solver.examples import load_examples
from solver.formats.exports import INSTANCE_EXPORTS
from tests.browser.helpers import (
    ANTS,
    all_frames,
    button,
    curve,
    cycle_costs,
    download,
    drag_across,
    open_run,
    shown_id,
    traces,
    wait_for,
    wait_for_change,
    wait_for_frame,
    wait_for_state,
    x_range,
)
from tests.public_data import public_data

LIVE_CHARTS = ("convergence", "weights", "weights-history", "line", "trails")


@pytest.fixture(params=["generated", "500-07"])
def instance_file(request, tmp_path):
    if request.param == "500-07":
        return public_data("perron-shaw/500-07.txt")
    path = tmp_path / "cars.txt"
    path.write_bytes(INSTANCE_EXPORTS["txt"].write(load_examples()["impossible"]))
    return path


def test_an_upload_is_watched_live_then_stopped_reloaded_and_replayed(page, server, instance_file):
    page.goto("/")
    page.get_by_label("Then").select_option("watch the ants")
    page.locator("#files").set_input_files(instance_file)
    run_id = shown_id(page)

    wait_for_change(page, "ant-costs", "places", "weights", "line")
    button(page, "Skip to cycles").click()
    wait_for_change(page, *LIVE_CHARTS)
    server.wait(run_id, "running", frames=4)
    wait_for_state(page, "running")
    for part in ("answer", "controls", "ant-costs", "places", *LIVE_CHARTS):
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=1)

    button(page, "Stop").click()
    run = server.wait(run_id, "stopped")
    wait_for_state(page, "stopped")
    wait_for_frame(page, run["frames"])
    ending = {chart: traces(page, chart) for chart in ("convergence", "weights", "line")}

    page.reload()
    wait_for_frame(page, run["frames"])
    expect(page.locator("#answer")).to_have_text(re.compile(f"^{run['cost']} violation"))
    assert {chart: traces(page, chart) for chart in ending} == ending
    assert list(curve(page, "convergence", "cycle's best").values()) == cycle_costs(server, run_id)

    page.locator("#scrubber").press("Home")
    expect(page.locator("#answer")).to_contain_text("Ant 1:")
    assert all(traces(page, chart) != ending[chart] for chart in ("convergence", "weights"))
    first = all_frames(server, run_id)[0]["ants"][0]["built"]["score"]["cost"]
    expect(page.locator("#line-shows")).to_contain_text(f"Current: {first} violation")
    page.locator("#scrubber").fill(str(int(page.locator("#scrubber").get_attribute("max")) - 2))
    button(page, "Play").click()
    wait_for_frame(page, run["frames"])
    assert {chart: traces(page, chart) for chart in ending} == ending


def test_speed_goes_from_one_cycle_at_a_time_to_flat_out(page, server):
    run = open_run(
        page, server, "impossible", "paused", algorithm=ANTS, paused=True, max_cycles=400
    )
    expect(page.locator("#moment")).to_have_text("cycle 1")
    button(page, "One cycle").click()
    button(page, "One cycle").click()
    expect(page.locator("#moment")).to_have_text("cycle 3")
    wait_for_state(page, "paused")

    page.get_by_label("Speed").fill("2")
    button(page, "Resume").click()
    wait_for_state(page, "running")
    assert server.client.get(f"/api/runs/{run['id']}").json()["pace"] == 2
    page.get_by_label("Speed").press("Home")
    expect(page.locator("#speed-text")).to_have_text("one cycle at a time")
    wait_for_state(page, "paused")

    page.get_by_label("Speed").press("End")
    wait_for_state(page, "finished")
    expect(page.locator("#moment")).to_have_text("cycle 400")
    expect(button(page, "Stop")).to_be_hidden()


def test_updates_keep_the_zoom(page, server):
    open_run(page, server, "impossible", "paused", algorithm=ANTS, paused=True, pace=4)
    for _ in range(5):
        button(page, "One cycle").click()
    wait_for(page, "() => document.getElementById('convergence').data[0].x.length === 6")
    charts = ("convergence", "line")
    whole = [x_range(page, chart) for chart in charts]
    for chart in charts:
        drag_across(page, chart, 0.3, 0.7)
    wait_for(page, "() => document.getElementById('line').layout.xaxis.range[0] > 20")
    zoomed = [x_range(page, chart) for chart in charts]
    assert all(near[0] > far[0] for near, far in zip(zoomed, whole, strict=True))

    button(page, "Resume").click()
    wait_for_change(page, "line", "weights")
    assert [x_range(page, chart) for chart in charts] == zoomed
    button(page, "All cars").click()
    assert x_range(page, "line") == whole[1]


def test_a_dropped_connection_is_announced_and_loses_nothing(page, server):
    page.add_init_script("""
        window.sockets = [];
        window.WebSocket = class extends WebSocket {
            constructor(url) {
                super(window.unplugged ? url.replace("/ws/", "/unplugged/") : url);
                sockets.push(this);
            }
        };
    """)
    paused = open_run(
        page, server, "impossible", "paused", algorithm=ANTS, paused=True, max_cycles=200
    )
    page.evaluate("() => { window.unplugged = true; sockets[0].close(); }")
    expect(page.locator("#connection")).to_contain_text("The connection is lost")

    server.client.post(f"/api/runs/{paused['id']}/resume")
    run = server.wait(paused["id"], "finished")
    page.evaluate("() => { window.unplugged = false; }")
    wait_for_frame(page, run["frames"])
    expect(page.locator("#connection")).to_be_hidden()
    assert page.evaluate("() => sockets.at(-1).url").endswith(f"after={paused['frames']}")
    assert curve(page, "convergence", "cycle's best") == dict(
        enumerate(cycle_costs(server, run["id"]), 1)
    )


def test_the_sequence_and_the_history_download(page, server):
    run = open_run(page, server, "impossible", "finished", algorithm="greedy", max_cycles=7)
    saved = json.loads(download(page, "Sequence: JSON").path().read_text())
    assert saved["sequence"] == run["sequence"]
    text = download(page, "Sequence: Text").path().read_text()
    assert text.split() == [str(car) for car in run["sequence"]]
    rows = download(page, "Sequence: CSV").path().read_text().splitlines()[1:]
    assert [row.split(",")[1] for row in rows] == text.split()
    rows = download(page, "Cost history").path().read_text().splitlines()[1:]
    assert [int(row.split(",")[1]) for row in rows] == cycle_costs(server, run["id"])
    assert len(rows) == 7


def test_a_saved_run_replays_with_no_server(page, new_page, server, tmp_path):
    name = "</script><b>mine</b>"
    run = open_run(page, server, "impossible", "finished", algorithm=ANTS, max_cycles=12, name=name)
    ending = {chart: traces(page, chart) for chart in LIVE_CHARTS}
    download(page, "Offline replay").save_as(tmp_path / "run.html")

    offline = new_page(None, offline=True)
    offline.goto((tmp_path / "run.html").as_uri())
    wait_for_frame(offline, run["frames"])
    assert {chart: traces(offline, chart) for chart in LIVE_CHARTS} == ending
    expect(offline.locator("#answer")).to_have_text(page.locator("#answer").inner_text())
    expect(offline.locator(".about")).to_contain_text(name)
    offline.locator("#scrubber").press("Home")
    wait_for_frame(offline, 1)
    expect(offline.locator("#moment")).to_have_text("ant 1")
