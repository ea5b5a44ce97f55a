"""Real server processes, and the workspace that Django's test client owns."""

import itertools
import signal
from contextlib import ExitStack
from pathlib import Path

import httpx
import pytest

from benchmarks.servers import Api, Server
from carseqweb.accounts.models import Workspace
from tests.proxy import Proxy

BROWSER_TESTS = Path(__file__).parent / "browser"


def pytest_configure():
    # A shell's background job starts with Ctrl-C ignored, and some tests press it.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)  # Before `-m` deselects.
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(BROWSER_TESTS):
            item.add_marker(pytest.mark.browser)
        if {"server", "start_server"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One loopback server for every test that does it no harm."""
    with Server(tmp_path_factory.mktemp("server"), env={"CARSEQ_CORES": "2"}) as server:
        yield server


@pytest.fixture
def start_server(tmp_path):
    """Starts servers of the test's own: `start_server("--classroom", env={...})`."""
    numbers = itertools.count()
    with ExitStack() as servers:
        yield lambda *args, **options: servers.enter_context(
            Server(tmp_path / f"server-{next(numbers)}", *args, **options)
        )


@pytest.fixture
def server_under_path(start_server):
    """A classroom server, reached through `.proxy` at a `.url` that ends in /carseq."""
    with Proxy("/carseq") as proxy:
        server = start_server("--classroom", env={"CARSEQ_PUBLIC_URL": proxy.url})
        proxy.upstream, server.proxy = httpx.URL(server.url).port, proxy
        Api.__init__(server, proxy.url)
        server.client.get(server.sign_in_url)
        yield server


@pytest.fixture
def workspace(db):
    return Workspace.main()
