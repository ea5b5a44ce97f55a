"""Runs the command, in this process or on a terminal of its own."""

import json
import os
import re
import select
import signal
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

from carseqweb.cli import app
from solver.examples import FOLDER

TINY, IMPOSSIBLE = FOLDER / "tiny.csv", FOLDER / "impossible.csv"
ORDERS, DAY = FOLDER / "orders.xlsx", FOLDER / "production-day"
MAIN = "from carseqweb.cli import main; main()"


def carseq(*arguments, status=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.stdout


def as_json(*arguments, status=0):
    return json.loads(carseq(*arguments, "--json", status=status))


def refused(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert (result.exit_code, result.stdout) == (2, "")
    (message,) = result.stderr.splitlines()
    return message


def interrupted(*arguments, once_shown, **variables):
    """Press Ctrl-C once the terminal shows a text. Give the exit status and standard output."""
    terminal, device = pytest.importorskip("pty").openpty()
    process = subprocess.Popen(
        [sys.executable, "-c", MAIN, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=device,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120", "TTY_COMPATIBLE": "1"} | variables,
        # A test run in the background would pass on an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        shown, deadline, is_pressed = b"", time.monotonic() + 240, False
        while process.poll() is None:
            assert time.monotonic() < deadline, shown[-500:]
            if select.select([terminal], [], [], 0.05)[0]:
                shown += os.read(terminal, 65_536)
            if not is_pressed and re.search(once_shown, shown.decode(errors="replace")):
                process.send_signal(signal.SIGINT)
                is_pressed = True
        assert is_pressed, shown[-500:]
        return process.returncode, process.stdout.read().decode()
    finally:
        process.kill()
        process.stdout.close()
        os.close(terminal)
        os.close(device)
