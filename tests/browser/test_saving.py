"""Charts are saved for slides, and an algorithm has one colour wherever it is drawn."""

import struct
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser.helpers import ANTS, open_run, traces, wait_for, wait_for_state


def saved(page, item):
    """Use an item of a Save menu."""
    item.locator("xpath=ancestor::details/summary").click()
    with page.expect_download() as saving:
        item.click()
    return saving.value


def svg_names(page):
    """Save every chart on the page as SVG; give each file's name and its text."""
    files = [saved(page, item) for item in page.locator(".save button", has_text="SVG").all()]
    assert len(files) == page.locator(".js-plotly-plot").count()
    return {
        file.suggested_filename: " ".join(ElementTree.parse(file.path()).getroot().itertext())
        for file in files
    }


def test_every_chart_of_a_run_saves_under_a_telling_name(page, server):
    name = "<b>Día</b> 1/2"
    open_run(page, server, "impossible", "finished", algorithm=ANTS, max_cycles=4, name=name)
    files = svg_names(page)
    assert len(files) == 7
    assert all(name in text for text in files.values())
    assert "Assembly line" in files["b-día-b-1-2-assembly-line.svg"]
    picture = saved(page, page.locator("#trails-panel button", has_text="PNG"))
    assert picture.suggested_filename == "b-día-b-1-2-learned-order-tau1.png"
    assert struct.unpack(">II", picture.path().read_bytes()[16:24]) == (1920, 1080)


def test_races_and_experiments_save_their_charts_and_agree_on_colours(page, server):
    def colours(chart):
        lines = [trace for trace in traces(page, chart) if "line" in trace]
        return {trace["name"]: trace["line"]["color"] for trace in lines}

    instance, names = server.example("critical-cars"), ["aco-t2", ANTS]
    racers = [{"algorithm": name} for name in names]
    race = server.post("/api/races", instance=instance, racers=racers, max_cycles=150)
    page.goto(f"/races/{race['id']}/")
    expect(page.locator("#answer")).to_contain_text("was first to 0 violations")
    wait_for(page, "() => document.getElementById('costs').data.length === 3")
    in_race = colours("costs")
    assert "race-on-critical-cars-best-cost-so-far.svg" in svg_names(page)
    page.locator("#scrubber").press("Home")
    expect(page.locator("#answer")).to_contain_text("lead")

    plan = {"algorithms": names[::-1], "seeds": 1, "max_cycles": 150, "name": "Two"}
    page.goto(
        f"/experiments/{server.post('/api/experiments', instances=[instance], **plan)['id']}/"
    )
    wait_for_state(page, "finished")
    assert colours("success") == in_race
    assert len(set(in_race.values())) == 2
    assert list(svg_names(page)) == ["two-success-against-time.svg"]
