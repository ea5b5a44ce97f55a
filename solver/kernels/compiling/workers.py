"""Compiles kernels in child processes, since Numba compiles only one at a time in a process.

A worker is a fresh interpreter that reads kernels' names from a pipe and writes their files. Unlike
`multiprocessing`, it never imports the user's script. A lock beside each file keeps two runs, in
one process or in several, from compiling the same kernel.
"""

import atexit
import gc
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from solver.kernels.compiling import cache

MOST_WORKERS = 8  # Each takes about 200 MB.
POLL_SECONDS = 0.02
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
_WORKERS = min(_CORES or 1, MOST_WORKERS)

_foreground: set["Workers"] = set()
_processes: set["subprocess.Popen[bytes]"] = set()


class Workers:
    """Fills in the missing files of some kernels, by name. On exit it starts no further kernel."""

    def __init__(self, files: dict[str, Path], in_background: bool) -> None:
        self._files = files
        self._in_background = in_background
        self._ended = threading.Event()
        # In a frozen application, `sys.executable` would start the application again.
        count = 0 if getattr(sys, "frozen", False) else min(len(files), _WORKERS)
        self._threads = [
            threading.Thread(target=self._work, name="carseq-compile", daemon=True)
            for _ in range(count)
        ]

    def __enter__(self) -> Self:
        if not self._in_background:
            _foreground.add(self)
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._ended.set()
        _foreground.discard(self)

    def wait(self, seconds: float) -> bool:
        """Whether the workers are done or have failed, after waiting at most this long."""
        deadline = time.monotonic() + seconds
        for thread in self._threads:
            thread.join(max(deadline - time.monotonic(), 0))
        return not self._missing() or not any(thread.is_alive() for thread in self._threads)

    def _missing(self) -> dict[str, Path]:
        return {name: file for name, file in self._files.items() if not file.exists()}

    def _work(self) -> None:
        worker = _Worker(self._in_background)
        try:
            while not self._ended.is_set() and self._missing():
                if (self._in_background and _foreground) or not self._compile_one(worker):
                    worker.close()
                    self._ended.wait(POLL_SECONDS)
        except (OSError, NotImplementedError):
            self._ended.set()  # No process or no lock could be had: the caller compiles instead.
        finally:
            worker.close()

    def _compile_one(self, worker: "_Worker") -> bool:
        """Return false if every missing kernel is being compiled elsewhere."""
        for name, file in self._missing().items():
            try:
                claim = FileLock(file.with_suffix(".lock")).acquire(blocking=False)
            except Timeout:
                continue
            with claim:
                if not file.exists():
                    worker.compile(name, file)
            return True
        return False


class _Worker:
    """A child process, started on first use."""

    def __init__(self, in_background: bool) -> None:
        self._in_background = in_background
        self._process: subprocess.Popen[bytes] | None = None

    def compile(self, name: str, file: Path) -> None:
        process = self._process = self._process or self._start(file.parent)
        assert process.stdin
        assert process.stdout
        process.stdin.write(f"{name} {file.name}\n".encode())
        while (answer := process.stdout.readline()) and answer.strip() != b"compiled":
            pass
        if not file.exists():
            raise ChildProcessError(name)

    def close(self) -> None:
        if self._process:
            with self._process as process:
                process.kill()
            _processes.discard(process)
            self._process = None

    def _start(self, folder: Path) -> "subprocess.Popen[bytes]":
        program = f"import {__name__} as workers; workers.serve()"
        paths = [
            str(cache.SOURCES.parent.parent),
            *(str(Path(path).absolute()) for path in sys.path),
        ]
        niceness = 10 if self._in_background else 0
        # Windows takes these flags, and other systems a process group, to keep Ctrl-C away from it.
        flags = ["CREATE_NO_WINDOW", *["BELOW_NORMAL_PRIORITY_CLASS"] * self._in_background]
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", program, str(folder), cache.KEY, str(niceness)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"},
            process_group=0,
            creationflags=sum(getattr(subprocess, flag, 0) for flag in flags),
        )
        _processes.add(process)
        return process


@atexit.register
def _end_workers() -> None:
    for process in list(_processes):
        process.kill()


def serve() -> None:
    """A worker's main loop. It ends with its parent, when the pipe closes."""
    folder, key, niceness = sys.argv[1:]
    if key != cache.KEY:
        return  # The sources or the settings are not the parent's.
    with suppress(AttributeError, OSError):
        os.nice(int(niceness))
    gc.disable()  # Numba makes millions of objects, and this process is short-lived.
    for request in sys.stdin:
        name, file = request.split()
        module, _, function = name.rpartition(".")
        getattr(import_module(module), function).compile(Path(folder, file))
        os.write(1, b"\ncompiled\n")
