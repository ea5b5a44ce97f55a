"""Every state says what is happening and what to do."""

import json
import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import ANTS, button, open_run, wait_for_change, wait_for_state

UNSTARTED = {"cost": None, "status": None, "score": None, "cycles": 0, "frames": 0}
BREAKING_SOLVER = """
from carseqweb.cli import main
from solver.solving import Solving

def advance(solving, *limits, advance=Solving.advance, **more):
    # The search that finds greedy's level sets a parameter, and the run sets none.
    if not solving.settings.parameters and solving.settings.seed == 13 and solving.cycles >= 3:
        raise MemoryError("no room for the trails")
    return advance(solving, *limits, **more)

Solving.advance = advance
main()
"""


@pytest.mark.parametrize(
    ("fields", "state", "words"),
    [
        ({"state": "queued", "waiting": "queue", "queue_position": 3}, "queued", "number 3 in"),
        ({"state": "queued", "waiting": "compiling"}, "compiling", "being compiled"),
        (
            {"state": "queued", "waiting": "compiling", "compiling": {"done": 3, "total": 7}},
            "compiling",
            "3 of 7 parts",
        ),
        ({"state": "running", "compiling": {"done": 3, "total": 7}}, "running", "one more part"),
        ({"state": "queued", "waiting": "no_worker"}, "queued", "carseq worker"),
        ({"state": "failed", "error": "<i>Out of memory</i>"}, "failed", "<i>Out of memory</i>"),
        ({"state": "stopped"}, "stopped", "before it began"),
    ],
)
def test_a_run_without_a_sequence_says_why(page, server, fields, state, words):
    """The server's own tests bring these states about; here its message stands in for them."""
    run = server.wait(server.start_run(server.example("tiny"))["id"], "finished")
    message = json.dumps({"run": run | UNSTARTED | fields, "frames": [], "more": False})
    page.route_web_socket("**/ws/runs/**", lambda socket: socket.send(message))
    page.goto(f"/runs/{run['id']}/")
    wait_for_state(page, state)
    expect(page.locator("#state-notice")).to_contain_text(words)
    expect(page.get_by_role("progressbar")).to_have_count(int(state in ("compiling", "running")))
    position = 3 / 7 if "compiling" in fields else -1
    expect(page.locator("#compiling progress")).to_have_js_property("position", position)
    expect(page.locator("#charts")).to_be_hidden()
    has_ended = state in ("failed", "stopped")
    expect(button(page, "Try again" if has_ended else "Stop")).to_be_visible()


def test_after_a_crash_the_open_page_shows_the_run_interrupted_and_continues_it(
    new_page, start_server
):
    server = start_server()
    page = new_page(server.url)
    page.goto("/runs/")
    expect(page.locator(".empty")).to_contain_text("No runs yet")
    run = open_run(page, server, "impossible", "running", algorithm=ANTS, pace=4)
    wait_for_change(page, "convergence")

    server.kill()
    expect(page.locator("#connection")).to_contain_text("The connection is lost")
    server.restart()
    wait_for_state(page, "interrupted")
    cost = server.wait(run["id"], "interrupted")["cost"]
    expect(page.locator("#answer")).to_have_text(re.compile(f"^{cost} violation"))
    expect(page.locator("#state-notice")).to_contain_text("are kept")
    expect(page.locator("#line")).to_be_visible()

    button(page, "Continue from its best").click()
    expect(page.locator(".about")).to_contain_text(f"continued from an order with {cost} violation")


def test_a_solver_error_reaches_the_page_beside_the_best_so_far(new_page, start_server):
    server = start_server(command=(sys.executable, "-c", BREAKING_SOLVER))
    page = new_page(server.url)
    open_run(page, server, "impossible", "paused", algorithm="greedy", seed=13, paused=True)
    button(page, "Resume").click()
    wait_for_state(page, "failed")
    expect(page.locator("#state-notice-text")).to_have_text(
        "The solver failed: MemoryError: no room for the trails. "
        "Its best sequence and its history are kept."
    )
    expect(page.locator("#answer")).to_contain_text("violations")
    expect(page.locator("#line")).to_be_visible()


def test_the_page_of_a_run_that_is_deleted_says_so(page, server):
    run = open_run(page, server, "impossible", "paused", algorithm="greedy", paused=True)
    server.client.delete(f"/api/runs/{run['id']}")
    expect(page.locator("#connection")).to_have_text("This run has been deleted.")
    expect(page.locator("#controls")).to_be_hidden()
    page.reload()
    expect(page.get_by_role("heading")).to_have_text("There is nothing here")
