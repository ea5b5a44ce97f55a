"""One child process of the local cluster."""

import signal
import socket
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured

RESTART_SECONDS = 2
START_SECONDS = 180


class Service:
    def __init__(self, folder: Path, name: str, command: list[Any], **options: Any) -> None:
        self.name = name
        self._pid_file, self._command, self._options = folder / f"{name}.pid", command, options
        self._ended_at: float | None = None
        self._launch()

    def await_port(self, port: int) -> None:
        def is_open() -> bool:
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        self.await_ready(is_open)

    def await_ready(self, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + START_SECONDS
        while not is_ready():
            if self._process.poll() is not None or time.monotonic() > deadline:
                raise ImproperlyConfigured(
                    f"{self.name} did not start. See above or the logs in {self._pid_file.parent}."
                )
            time.sleep(0.1)

    def restart_if_ended(self) -> None:
        if self._process.poll() is None:
            return
        self._ended_at = self._ended_at or time.monotonic()
        if time.monotonic() > self._ended_at + RESTART_SECONDS:
            print(f"{self.name} has ended; starting it again", flush=True)
            self._ended_at = None
            self._launch()

    def stop(self) -> None:
        # On SIGTERM PostgreSQL would wait for every client to leave.
        self._process.send_signal(signal.SIGINT if self.name == "postgres" else signal.SIGTERM)
        try:
            self._process.wait(30)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._pid_file.unlink()

    def _launch(self) -> None:
        # In a session of its own it does not get Ctrl-C, so the database can be stopped last.
        self._process = subprocess.Popen(self._command, start_new_session=True, **self._options)
        fresh = self._pid_file.with_suffix(".new")
        fresh.write_text(str(self._process.pid))
        fresh.replace(self._pid_file)
