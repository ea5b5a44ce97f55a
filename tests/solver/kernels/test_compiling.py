import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.typing import NDArray

import solver
from solver.algorithms import annealer_with_ants
from solver.compile_progress import reporting_compilation
from solver.examples import load_examples
from solver.kernels.compiling import kernel
from solver.kernels.compiling.cache import KEY
from solver.kernels.rng import new_rng, peek
from solver.settings import Settings
from solver.warmup import compile_for
from tests.public_data import ROOT

EVERY_ALGORITHM_ON_AWKWARD_SIZES = """
import numpy as np, pytest, solver
from solver.algorithms import ALGORITHMS, auto
from solver.compile_progress import reporting_compilation
from solver.kernels.compiling import copy_into, kernel
from solver.warmup import warm_up
from tests.solver.instances import random_instance, shuffled
from tests.solver.rules.lists import random_list

overflow = kernel(lambda short, long: copy_into(short, long))
with pytest.raises(IndexError):
    overflow(np.zeros(8, np.int32)[:1], np.zeros(2, np.int32))

warm_up()
SIZES = [(1, 1, 1, 1), (3, 2, 2, 9), (70, 8, 20, 5), (150, 10, 30, 7), (90, 20, 9, 200)]
waits = []
with reporting_compilation(waits.append):
    for seed, sizes in enumerate(SIZES * 4):
        instance = random_instance(seed, *sizes, is_day=seed % 4 == 3, shortest=2)
        start = {"start": shuffled(instance).tolist(), "keep": sizes[0] // 2}
        auto.LONG_LINE = 0 if seed > 9 else 5_000
        for name in ALGORITHMS:
            cycles = 40 if name == "auto" else 12
            solver.solve(instance, name, max_cycles=cycles, **(start if seed % 3 == 2 else {}))
        with_rules = random_list(seed, sizes[0] + 5)
        plan = solver.solve(with_rules, max_cycles=10)
        solver.replan(with_rules, plan.sequence[:1:-1], seed % 3, time_limit=0.02)
print(len(waits), "waits")
"""

# A user's script, with no `__main__` guard. It says where its two small kernels came from.
SCRIPT = """
import sys
from solver.compile_progress import reporting_compilation
from solver.kernels.bounds.shortest_paths import trace
from solver.kernels.compiling import Kernel, compile_kernels
from solver.kernels.rng import new_rng, peek

reports, here, compile_here = [], [], Kernel.compile
Kernel.compile = lambda *arguments: here.append(compile_here(*arguments))
{prelude}
with reporting_compilation(reports.append):
    compile_kernels(peek, trace)
assert peek(new_rng(0, 0)) == {draw}
if reports:
    assert [report.done for report in reports] == sorted(report.done for report in reports)
    assert reports[0].done < reports[-1].done == reports[-1].total
print("here" if here else "workers" if reports else "cache", reports[-1].total if reports else 0)
"""


# File modes do not bind root, so the check for a writable folder is made to fail.
READ_ONLY = """
import tempfile
def refuse(**_): raise PermissionError
tempfile.TemporaryFile = refuse
"""


def run(*arguments, sources=ROOT, **environment):
    environment = os.environ | {"PYTHONPATH": str(sources)} | environment
    done = subprocess.run(
        [sys.executable, *arguments], cwd=sources, env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@pytest.fixture
def script(tmp_path):
    def run_script(prelude="", cache=tmp_path / "cache", **environment):
        path = tmp_path / f"script{time.monotonic_ns()}.py"
        path.write_text(SCRIPT.format(prelude=prelude, draw=peek(new_rng(0, 0))))
        return run(path, NUMBA_CACHE_DIR=str(cache), **environment)

    return run_script


@pytest.mark.slow
def test_the_warm_up_compiles_every_kernel_and_none_reads_or_writes_out_of_bounds():
    assert run("-c", EVERY_ALGORITHM_ON_AWKWARD_SIZES, NUMBA_BOUNDSCHECK="1") == "0 waits"


@pytest.mark.slow
def test_two_processes_share_the_work_and_a_damaged_file_is_compiled_again(script, tmp_path):
    with ThreadPoolExecutor(2) as both:
        sources = {each.result().split()[0] for each in [both.submit(script) for _ in range(2)]}
    assert {"workers"} <= sources <= {"workers", "cache"}
    assert script() == "cache 0"
    assert script(READ_ONLY) == "cache 0"
    (file,) = tmp_path.glob("cache/*/rng.peek.bin")
    file.write_bytes(file.read_bytes()[:500])
    assert script().endswith(" 1")
    assert script() == "cache 0"


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written_or_no_process_started(script, tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "temporary").mkdir()
    nowhere = tmp_path / "file" / "cache"
    assert script(cache=nowhere, TMPDIR=str(tmp_path / "temporary")) == "workers 2"
    assert not list((tmp_path / "temporary").iterdir())
    assert script(f"import tempfile; tempfile.tempdir = {str(nowhere)!r}", nowhere) == "here 2"
    assert script(f"sys.executable = {str(nowhere)!r}") == "here 2"


@pytest.mark.slow
def test_the_caches_key_covers_subfolders_and_not_the_path(tmp_path):
    shutil.copytree(ROOT / "solver", tmp_path / "solver", ignore=shutil.ignore_patterns("*.pyc"))
    program = "from solver.kernels.compiling.cache import KEY; print(KEY)"
    assert run("-c", program, sources=tmp_path) == KEY
    with (tmp_path / "solver/kernels/simd/packed_bytes.py").open("a") as helper:
        helper.write("ONES = 1\n")
    assert run("-c", program, sources=tmp_path) != KEY


@pytest.mark.slow
def test_a_run_loads_only_its_own_kernels():
    program = """
import solver
from solver.kernels.compiling.kernels import KERNELS
from tests.solver.instances import crowded

for algorithm in "aco-t2", "auto":
    solver.solve(crowded(), algorithm, max_cycles=5)
    print(*sorted(each.__name__ for each in KERNELS.values() if each.is_loaded))
"""
    assert run("-c", program).splitlines() == [
        "run_packed_ants",
        "anneal anneal_by_reversals explore run_packed_ants set_order step_back trace",
    ]


@pytest.mark.slow
def test_the_first_search_of_a_process_imports_nothing_on_its_clock():
    program = """
import sys
from solver.settings import Settings
from solver.solving import Solving
from tests.solver.instances import crowded

with Solving(crowded(), Settings("aco-t2")) as solving:
    before = set(sys.modules)
    solving.advance()
    print(sorted(set(sys.modules) - before))
"""
    assert run("-c", program) == "[]"


@pytest.fixture
def late_kernel(monkeypatch):
    """Sends `auto`'s ants at once, and makes them wait for a kernel that is not compiled."""

    @kernel
    def late(number: int) -> int:
        return number

    monkeypatch.setattr(annealer_with_ants, "WAITING_CYCLES", 3)
    monkeypatch.setattr(annealer_with_ants, "NEAR", 10**6)
    monkeypatch.setattr(annealer_with_ants, "hybrid_kernels", lambda task: [late])
    instance = load_examples()["impossible"]
    compile_for(instance, Settings())
    return instance


@pytest.mark.parametrize("threads", [1, 2])
def test_a_wait_in_the_middle_of_a_run_is_reported_and_off_the_clock(
    late_kernel, threads, monkeypatch
):
    waits, real_clock = [], time.perf_counter
    monkeypatch.setattr(time, "perf_counter", lambda: real_clock() + 1_000 * len(waits))
    settings = {"max_cycles": 12, "time_limit": 500, "threads": threads}
    with reporting_compilation(waits.append):
        waited = solver.solve(late_kernel, **settings)
    assert waits[0].done < waits[-1].done == waits[-1].total
    assert (waited.status, waited.cycles) == ("max_cycles", 12)
    if threads == 1:
        assert waited.order == solver.solve(late_kernel, **settings).order


def test_ctrl_c_during_such_a_wait_keeps_the_best_so_far(late_kernel):
    with reporting_compilation(lambda _: os.kill(os.getpid(), signal.SIGINT)):
        result = solver.solve(late_kernel, max_cycles=12)
    assert result.status == "stopped"
    assert 0 < result.cycles < 12


def test_an_argument_that_differs_from_its_annotation_is_named():
    @kernel
    def first(numbers: NDArray[np.int64]) -> int:
        return numbers[0]

    assert first(np.arange(3, 6)) == 3
    with pytest.raises(TypeError, match=r"numbers is array\(int64, 2d, C\), but is annotated"):
        first(np.zeros((2, 2), np.int64))
