"""What the run page says of a result: proofs, gaps, conflicts and production days."""

import re
from itertools import groupby, pairwise

from playwright.sync_api import expect

from solver.examples import load_examples
from solver.instance import CarClass, Day, Instance, Option
from tests.browser.helpers import (
    button,
    curve,
    open_run,
    point_at,
    shown_id,
    traces,
    wait_for,
    wait_for_frame,
    wait_for_state,
    x_range,
)


def test_solve_proves_the_optimum_says_why_not_zero_and_relaxes_a_ratio(page, server):
    page.goto(f"/instances/{server.example('impossible')}/")
    button(page, "Solve").click()
    run = server.wait(shown_id(page), "finished")
    assert (run["algorithm"], run["pace"]) == ("auto", None)
    wait_for_frame(page, run["frames"])
    answer = re.compile(rf"^{run['cost']} violations?, proved optimal, [\d.]+ m?s$")
    expect(page.locator("#answer")).to_have_text(answer)
    ends = [
        [*curve(page, "convergence", name).values()][-1] for name in ("best so far", "lower bound")
    ]
    assert ends == [run["cost"], run["cost"]]
    panels = page.locator(".panel:visible").all()
    assert len(panels) >= 2
    for panel in panels:
        expect(panel.locator(".js-plotly-plot").first).to_be_visible()

    expect(page.locator("#why")).to_contain_text(f"Why not zero? {run['explanation']}")
    expect(page.locator("#relax button")).to_have_count(len(run["conflict"]))
    with page.expect_navigation():
        page.locator("#relax button").first.click()
    relaxed = server.wait(shown_id(page), "finished")
    assert relaxed["instance"] != run["instance"]
    assert relaxed["cost"] < run["cost"]


def test_a_result_without_a_proof_gives_its_gap(page, server):
    page.goto("/lesson/")
    answers = page.evaluate("""async () => {
        const { resultText } = await import("/static/js/run/summary.js");
        const run = { state: "finished", status: "time_limit", cost: 27, seconds: 61.2 };
        return [26, 0].map((lower_bound) => resultText({ ...run, lower_bound }, {}));
    }""")
    assert answers == [
        "27 violations, gap 1 to the bound of 26, 1 min 1 s",
        "27 violations, not proved optimal, 1 min 1 s",
    ]


def test_watch_the_ants_is_one_click_from_the_home_page(page, server):
    page.goto("/")
    button(page, "Watch the ants learn").click()
    run = server.wait(shown_id(page), "running")
    assert (run["algorithm"], run["pace"]) == ("aco-t1-t2", 4)
    expect(page.locator(".js-plotly-plot:visible")).to_have_count(7)


def test_an_algorithm_without_pheromone_shows_no_panel_for_it(page, server):
    open_run(page, server, "impossible", "finished", algorithm="pv", max_cycles=5)
    titles = ["Convergence", "Before local search", "Assembly line"]
    expect(page.locator(".panel h2")).to_have_text(titles)
    expect(page.locator(".js-plotly-plot:visible")).to_have_count(3)


def test_a_day_shows_each_objective_against_the_upload_and_is_replanned(page, server):
    run = open_run(page, server, "production-day", "finished", time_limit=0.3)
    day = server.client.get(f"/api/instances/{run['instance']}").json()
    given, found = day["given_score"], run["score"]
    change = f"High-priority violations {given['high']} → {found['high']}"
    expect(page.locator("#answer")).to_contain_text(
        f"{given['high']} → {found['high']} high-priority violation"
    )
    expect(page.locator("#criteria")).to_contain_text(change)
    expect(page.locator("#criteria")).to_contain_text(
        f"Colour changes {given['colour_changes']} → {found['colour_changes']}"
    )
    page.get_by_label("What the convergence chart shows").select_option("colour changes")
    wait_for(page, "() => document.getElementById('convergence').data[0].name === 'best order'")
    assert [*curve(page, "convergence", "best order").values()][-1] == found["colour_changes"]

    earlier = round(0.5 - x_range(page, "line")[0])
    strip = traces(page, "line")[0]["z"][0][earlier - 1 :]
    assert sum(a != b for a, b in pairwise(strip)) == found["colour_changes"]
    point_at(page, -1, 0)
    expect(page.locator(".tooltip")).to_contain_text("Day before")
    point_at(page, 200, 0)
    expect(page.locator(".tooltip")).to_contain_text(f"Car {run['sequence'][199]}")

    page.get_by_text("More", exact=True).click()
    button(page, "Re-plan, keeping the first cars…").click()
    page.get_by_label("Cars to keep").fill("120")
    with page.expect_navigation():
        button(page, "Re-plan").click()
    wait_for_state(page, "finished")
    expect(page.locator("#line")).to_contain_text("120 cars kept")
    assert server.wait(shown_id(page), "finished")["sequence"][:120] == run["sequence"][:120]


def test_hover_names_the_same_cars_as_the_result_when_the_first_are_kept(page, server):
    start = load_examples()["production-day"].identifiers[::-1]
    run = open_run(page, server, "production-day", "finished", max_cycles=2, start=start, keep=200)
    for position in (20, 390):
        point_at(page, position, 0)
        expect(page.locator(".tooltip")).to_contain_text(f"Car {run['sequence'][position - 1]}")


def test_a_batch_limit_that_cannot_be_met_is_said_and_its_batches_are_boxed(page, server):
    classes = (CarClass(0, 9, (False,), "red"), CarClass(1, 1, (True,), "blue"))
    day = Instance("Too much red", (Option("Sunroof", 1, 2),), classes, Day(batch_limit=2))
    run = open_run(page, server, server.upload(day), "finished", time_limit=0.2)
    expect(page.locator("#answer")).to_contain_text("paint batch limit not met")
    expect(page.locator("#why")).to_contain_text(run["explanation"])
    red = [list(at) for c, at in groupby(range(10), run["order"].__getitem__) if c == 0]
    too_long = [(batch[0] + 0.5, batch[-1] + 1.5) for batch in red if len(batch) > 2]
    corners = traces(page, "line")[1]["x"]
    assert too_long
    assert list(zip(corners[::6], corners[1::6], strict=True)) == too_long
