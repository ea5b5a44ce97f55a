import os
import subprocess
import sys

from tests.public_data import ROOT

EVERY_ALGORITHM_ON_AWKWARD_SIZES = """
import solver
from solver.algorithms import ALGORITHMS
from tests.solver.instances import random_instance, shuffled

SIZES = [(1, 1, 1, 1), (3, 2, 2, 9), (70, 8, 20, 5), (150, 10, 30, 7), (90, 20, 9, 200)]
for seed, sizes in enumerate(SIZES * 4):
    instance = random_instance(seed, *sizes, is_day=seed % 4 == 3, shortest=2)
    kept = {"start": shuffled(instance).tolist(), "keep": sizes[0] // 2} if seed % 3 == 2 else {}
    for name in ALGORITHMS:
        solver.solve(instance, name, max_cycles=40 if name == "auto" else 12, **kept)
"""

WITHOUT_A_CACHE = """
from solver.kernels.rng import new_rng
from solver.kernels.rng import Rng, peek
from solver.kernels.compiling import cache_folder
from solver.kernels.records import NO_COST, Record

assert cache_folder() is None
assert 0 <= peek(new_rng(0, 0)) < 1
"""


def run(program, **environment):
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_no_kernel_reads_or_writes_out_of_bounds():
    run(EVERY_ALGORITHM_ON_AWKWARD_SIZES, NUMBA_BOUNDSCHECK="1")


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    (tmp_path / "file").touch()
    run(WITHOUT_A_CACHE, NUMBA_CACHE_DIR=str(tmp_path / "file" / "cache"))
