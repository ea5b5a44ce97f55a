import pytest

from tests.carseqweb.helpers import ENDLESS


@pytest.fixture
def start(server):
    """Starts endless ant runs on the shared server, and deletes them afterwards."""
    instance, started = server.example("impossible"), []

    def start_run(**fields):
        started.append(server.start_run(instance, **ENDLESS | fields)["id"])
        return started[-1]

    yield start_run
    for run in started:
        server.client.delete(f"/api/runs/{run}")
