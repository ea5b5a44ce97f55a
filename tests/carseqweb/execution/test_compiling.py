"""A run that waits for kernels says so, and can be stopped meanwhile."""

import pytest

from carseqweb.execution import job as job_module
from carseqweb.runs.models import State
from solver.compile_progress import Compiling, reporter
from solver.solving import Solving
from tests.carseqweb.helpers import Viewer, opened, queued


@pytest.mark.parametrize("stops", [False, True])
@pytest.mark.parametrize("cycle", [None, 3], ids=["at the start", "later"])
def test_a_wait_is_shown_until_it_ends_or_the_run_is_stopped(
    workspace, client, monkeypatch, cycle, stops
):
    run = queued(workspace, max_cycles=10)
    (job, (writer,)), url, shown = opened(run), f"/api/runs/{run.pk}", []

    def wait_for_kernels():
        for done in range(3):
            reporter.get()(Compiling(done, 2, 0.1))
            assert writer.is_behind
            writer.write()
            shown.append(client.get(url).json()["compiling"])
            if stops:
                job.open_runs[0].ending = (State.STOPPED, "")

    class Waiting(Solving):
        def __init__(self, *arguments):
            if cycle is None:
                wait_for_kernels()
            super().__init__(*arguments)

        def advance(self, cycles, **more):
            if self.cycles == cycle:
                wait_for_kernels()
            return super().advance(1, **more)

    monkeypatch.setattr(job_module, "Solving", Waiting)
    job.execute()
    writer.write()
    waits = [{"done": 0, "total": 2}, {"done": 1, "total": 2}, None]
    assert shown == (waits[:1] if stops else waits)
    ended = client.get(url).json()
    expected = ("stopped", cycle or 0) if stops else ("finished", 10)
    assert (ended["state"], ended["cycles"], ended["compiling"]) == (*expected, None)


def test_a_fresh_server_reports_its_compiling_and_shuts_down_meanwhile(start_server, tmp_path):
    server = start_server(env={"NUMBA_CACHE_DIR": str(tmp_path / "kernels")})
    with Viewer(server, server.start_run(server.example("impossible"))["id"]) as viewer:
        viewer.until(lambda run: run["compiling"] or run["frames"])
    assert viewer.run["waiting"] == "compiling"
    assert viewer.run["compiling"]["done"] < viewer.run["compiling"]["total"]
    assert server.terminate() == 0
    assert "Traceback" not in server.log
