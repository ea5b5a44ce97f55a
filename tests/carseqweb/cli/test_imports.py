"""A command loads only what it needs, since loading is most of a short command's time."""

import json
import os
import subprocess
import sys

import pytest

from tests.carseqweb.cli.running import TINY

SCRIPT = """
import json, sys
from carseqweb.cli import app
for arguments in json.loads(sys.argv[1]):
    assert not app(arguments, standalone_mode=False)
print("\\n", json.dumps(list(sys.modules)))
"""
SOLVERS = {"numba", "llvmlite", "highspy", "optuna"}
OTHERS = {"django", "rich", "openpyxl", "plotly", "uvicorn", "pandas", "polars"}

pytestmark = pytest.mark.slow


def loaded_by(*commands, **env):
    command = [sys.executable, "-c", SCRIPT, json.dumps(commands, default=str)]
    done = subprocess.run(command, env=os.environ | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(json.loads(done.stdout.splitlines()[-1]))


def test_commands_on_files_load_no_compiler_web_server_or_spreadsheet_library(tmp_path):
    (tmp_path / "sequence").write_text("1 1 6 6 2 2 3 3 4 4 5 5")
    loaded = loaded_by(["info", TINY], ["check", TINY, tmp_path / "sequence"], ["generate"])
    assert "numpy" in loaded
    assert loaded & (SOLVERS | OTHERS) == set()


def test_reading_a_benchmark_file_loads_no_search_and_no_reader_of_order_lists(tmp_path):
    (tmp_path / "two.txt").write_text("2 1 2\n1\n2\n0 1 0\n1 1 1\n")
    loaded = loaded_by(["info", tmp_path / "two.txt"])
    assert "solver.formats.benchmark_sets.csplib" in loaded
    unneeded = {"solver.algorithms", "solver.formats.order_lists.reader", "charset_normalizer"}
    assert loaded & unneeded == set()


def test_help_and_the_installation_s_commands_load_no_compiler(tmp_path):
    loaded = loaded_by(
        ["--help"],
        ["solve", "--help"],
        ["manage", "migrate"],
        ["backup", tmp_path / "backup.zip"],
        ["prune", "--days=1"],
        ["restore", tmp_path / "backup.zip"],
        CARSEQ_DATA_DIR=str(tmp_path),
    )
    assert "django" in loaded
    assert loaded & SOLVERS == set()
