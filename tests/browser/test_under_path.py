"""The app behind a proxy that serves it at /carseq/ and nothing outside that."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.helpers import button, download, shown_id, wait_for, wait_for_state
from tests.carseqweb.helpers import FOUR_CARS

ROOT = Path(__file__).parents[2]
ADDRESSES = """() => [...document.querySelectorAll("[href], [src], [action], [data-next]")]
    .flatMap((e) => ["href", "src", "action", "data-next"].map((name) => e.getAttribute(name)))
    .filter((address) => address && !address.startsWith("data:"))
    .map((address) => new URL(address, location).pathname)"""


def test_no_script_stylesheet_or_template_spells_an_address_from_the_root():
    from_root = re.compile(r"""["'`]/[a-z]|(href|src|action)="/|url\(/""")
    files = [
        f for part in ("static/js", "static/css", "templates") for f in (ROOT / part).rglob("*.*")
    ]
    assert len(files) > 100
    assert [f.name for f in files if from_root.search(f.read_text(encoding="utf-8"))] == []


def test_a_file_is_solved_shared_and_deleted_without_leaving_the_path(new_page, server_under_path):
    server = server_under_path
    page = new_page(server.url)

    def assert_links_stay_inside():
        paths = page.evaluate(ADDRESSES)
        assert len(paths) > 5
        assert [path for path in paths if not path.startswith("/carseq/")] == []

    page.goto(server.sign_in_url)
    assert_links_stay_inside()
    file = {"name": "four.txt", "mimeType": "text/plain", "buffer": FOUR_CARS}
    page.locator("#files").set_input_files(file)
    run = shown_id(page)
    expect(page.locator("#line .main-svg").first).to_be_visible()
    wait_for_state(page, "finished")
    assert len(download(page, "Sequence: Text").path().read_text().split()) == 4
    button(page, "Share").click()
    wait_for(page, "() => document.getElementById('share-qr').naturalWidth > 0")
    assert_links_stay_inside()
    viewer = new_page(server.url)
    viewer.goto(page.get_by_role("textbox", name="The link").input_value())
    expect(viewer.locator("#line .main-svg").first).to_be_visible()

    instance = server.get(f"/api/runs/{run}")["instance"]
    page.goto(f"{server.url}/instances/{instance}/")
    assert_links_stay_inside()
    page.get_by_role("link", name="Experiment", exact=True).click()
    expect(page.locator("#chosen")).to_have_text("1 instance chosen: four")
    page.get_by_label("Seeds").fill("1")
    button(page, "Start").click()
    shown_id(page, "experiments")
    wait_for_state(page, "finished")
    assert_links_stay_inside()

    page.get_by_role("link", name="Instances").click()
    page.get_by_label("Select four").check()
    assert_links_stay_inside()
    button(page, "Delete selected").click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(page.get_by_role("link", name="four")).to_have_count(0)
    assert page.goto(f"{server.url}/runs/{run}/").status == 404
    assert_links_stay_inside()
    assert server.proxy.strays == []
