"""Real carseq processes on loopback, for the web benchmarks and the tests."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self, TypeVar

import httpx

from solver import Instance
from solver.formats.exports import INSTANCE_EXPORTS

T = TypeVar("T")

ROOT = Path(__file__).resolve().parent.parent
CARSEQ = (sys.executable, "-c", "from carseqweb.cli import main; main()")
FINAL_STATES = ("finished", "stopped", "failed", "interrupted")
# Long enough for a first compilation on a busy machine.
PATIENCE = 240


def until(
    condition: Callable[[], T | None], what: str = "a condition", seconds: float = PATIENCE
) -> T:
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        time.sleep(0.03)
    return outcome


class Process:
    """A carseq command that keeps running. `log` is what it has printed since its last start."""

    def __init__(
        self,
        folder: Path,
        *args: str,
        env: Mapping[str, str] | None = None,
        command: Sequence[str] = CARSEQ,
        cwd: Path = ROOT,
    ) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.data_dir = folder / "data"
        self.env = os.environ | {"CARSEQ_DATA_DIR": str(self.data_dir)} | dict(env or {})
        self.env.pop("DJANGO_SETTINGS_MODULE", None)
        self._command, self._cwd, self._log = [*command, *args], cwd, folder / "log"
        self._launch()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.kill()

    @property
    def log(self) -> str:
        return self._log.read_text()

    def await_log(self, pattern: str) -> re.Match[str]:
        def found() -> re.Match[str] | None:
            has_ended = self.process.poll() is not None
            match = re.search(pattern, self.log)
            if has_ended and not match:
                raise RuntimeError(f"the process ended without {pattern!r}:\n{self.log}")
            return match

        return until(found, pattern)

    def await_solver(self) -> None:
        self.await_log("The solver is ready")

    def kill(self) -> None:
        """As `kill -9`."""
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def terminate(self) -> int:
        self.process.terminate()
        return self.process.wait(60)

    def restart(self) -> None:
        self.kill()
        self._launch()

    def _launch(self) -> None:
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                self._command, env=self.env, cwd=self._cwd, stdout=log, stderr=log, process_group=0
            )


class Api:
    """The few calls that most tests and benchmarks need."""

    def __init__(self, url: str) -> None:
        self.url = url
        self.client = httpx.Client(base_url=url, timeout=60, trust_env=False)

    def get(self, path: str, **query: Any) -> Any:
        return self._json(self.client.get(path, params=query or None))

    def post(self, path: str, **body: Any) -> Any:
        return self._json(self.client.post(path, json=body))

    def upload(self, content: Instance | bytes, name: str = "cars.txt") -> int:
        if isinstance(content, Instance):
            export = INSTANCE_EXPORTS["roadef" if content.day else "txt"]
            name, content = f"{content.name}.{export.extension}", export.write(content)
        reply = self.client.post("/api/instances", files={"file": (name, content)})
        return self._json(reply)["instances"][0]["id"]

    def example(self, slug: str) -> int:
        instances = self.get("/api/instances", limit=1000)["items"]
        return next(instance["id"] for instance in instances if instance["example"] == slug)

    def start_run(self, instance: int, **fields: Any) -> dict[str, Any]:
        return self.post("/api/runs", instance=instance, **fields)

    def wait(self, run_id: int, *states: str, frames: int = 0) -> dict[str, Any]:
        """The run, once it has that many frames and one of the states, by default a final one."""

        def reached() -> dict[str, Any] | None:
            run = self.get(f"/api/runs/{run_id}")
            if run["state"] in (states or FINAL_STATES) and run["frames"] >= frames:
                return run
            if run["state"] in FINAL_STATES:
                raise RuntimeError(f"run {run_id} is {run['state']}, not {states}: {run['error']}")
            return None

        return until(reached, f"run {run_id} to be {states or 'over'}")

    def socket_url(self, run_id: int, **query: Any) -> str:
        return f"ws{self.url.removeprefix('http')}/ws/runs/{run_id}/?{httpx.QueryParams(query)}"

    @staticmethod
    def _json(response: httpx.Response) -> Any:
        if response.is_error:
            raise RuntimeError(f"{response.status_code} from {response.url}: {response.text}")
        return response.json()


class Server(Process, Api):
    """`carseq serve` on a free port of loopback, which it keeps when it is restarted."""

    def __init__(self, folder: Path, *args: str, **options: Any) -> None:
        Process.__init__(self, folder, "serve", "--host=127.0.0.1", *args, "--port=0", **options)
        try:
            port = self._await_port()
        except BaseException:
            self.kill()
            raise
        self._command[-1] = f"--port={port}"
        Api.__init__(self, f"http://127.0.0.1:{port}")

    @property
    def sign_in_url(self) -> str:
        return self.await_log(r"http\S+/sign-in/\S+")[0]

    def restart(self) -> None:
        super().restart()
        self._await_port()

    def _await_port(self) -> str:
        return self.await_log(r"carseq is at http://[^:]+:(\d+)/")[1]


class Cluster(Process):
    """`carseq cluster` in a folder of its own, which PostgreSQL's user can reach."""

    def __init__(self, *args: str, env: Mapping[str, str] | None = None) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="carseq-cluster-"))
        self._folder.chmod(0o711)
        super().__init__(self._folder, "cluster", "--port=0", *args, env=env)
        try:
            urls = self.await_log("The cluster is at (.*)\n")[1].split(" and ")
        except BaseException:
            self.__exit__()
            raise
        self.web = [Api(url.rstrip("/")) for url in urls]
        exports = shlex.split((self.data_dir / "env").read_text())[1::2]
        self.variables = dict(export.split("=", 1) for export in exports)

    def __exit__(self, *exception: object) -> None:
        self.terminate()
        shutil.rmtree(self._folder)

    def pid(self, service: str) -> int:
        return int((self.data_dir / f"{service}.pid").read_text())

    def await_workers(self, count: int) -> None:
        """Wait until this many workers, restarted ones included, have loaded their kernels."""
        until(lambda: self.log.count("The solver is ready") >= count, f"{count} workers")
