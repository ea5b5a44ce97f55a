"""A real Chromium. Any script error, blocked resource or request to another host fails a test."""

import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.helpers import LAPTOP, TIMEOUT, needs

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


# Playwright keeps an event loop running, in which Django refuses queries: so not "session".
@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("CARSEQ_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    needs(path, "Chromium: install it (apt install chromium), or set CARSEQ_CHROMIUM to its path")
    expect.set_options(timeout=TIMEOUT)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield chromium
        chromium.close()


def new_context(browser, base_url, **options):
    context = browser.new_context(base_url=base_url, **{"viewport": LAPTOP} | options)
    context.set_default_timeout(TIMEOUT)
    return context


def watched_page(context, base_url, faults):
    def check_console(message):
        # A refused request or a lost socket is something that the pages must handle.
        handled = ("Failed to load resource", "WebSocket connection to")
        if message.type == "error" and not message.text.startswith(handled):
            faults.append(message.text)

    def check_request(request):
        url = urlsplit(request.url)
        if url.scheme.startswith("http") and url.netloc != urlsplit(base_url or "").netloc:
            faults.append(f"asked another host for {request.url}")

    page = context.new_page()
    page.on("pageerror", lambda error: faults.append(error.stack or error.message))
    page.on("console", check_console)
    page.on("request", check_request)
    return page


@pytest.fixture
def new_page(browser):
    """Opens a page for another person: `new_page(base_url, **context_options)`."""
    contexts, faults = [], []

    def open_page(base_url, **options):
        contexts.append(new_context(browser, base_url, **options))
        return watched_page(contexts[-1], base_url, faults)

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture(scope="package")
def shared_context(browser, server):
    """Shared for its cache, since fetching and compiling Plotly takes longer than most tests."""
    return new_context(browser, server.url)


@pytest.fixture
def page(shared_context, server):
    """A page on the shared server. Runs that the test leaves going are stopped."""
    faults = []
    page = watched_page(shared_context, server.url, faults)
    yield page
    if page.url.startswith(server.url):
        page.evaluate("() => localStorage.clear()")
    page.close()
    for state in ("queued", "running", "paused"):
        for run in server.get("/api/runs", state=state)["items"]:
            server.client.post(f"/api/runs/{run['id']}/stop")
    assert not faults


@pytest.fixture
def no_plants_left(server):
    """A plant on the shared server would change how other tests' lists are read."""
    yield
    for plant in server.get("/api/plants")["items"]:
        server.client.delete(f"/api/plants/{plant['id']}")
