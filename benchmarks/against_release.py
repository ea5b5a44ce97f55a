"""Today's code beside an earlier commit's: the wait on a fresh machine, seeded results, ant speed.

A wait is wall time with an empty kernel cache. Needs `git` and the project's history.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.ant_speed import INSTANCES
from benchmarks.public_sets import parser_for, print_header, print_row
from benchmarks.servers import CARSEQ, ROOT, Server
from solver.algorithms import ALGORITHMS
from solver.examples import FOLDER

RELEASE = "04ab9b6"
DAY = "roadef2005/A/048_39_1_EP_RAF_ENP"
# Solves each line's request with the `solver` of the folder that it runs in.
SOLVE_REQUESTS = """
import json, sys, solver
for line in sys.stdin:
    path, algorithm, seed, cycles = json.loads(line)
    result = solver.solve(solver.read(path), algorithm, seed=seed, max_cycles=cycles)
    speed = (result.sequences_built or 0) / result.seconds
    print(json.dumps({"sequence": result.sequence, "speed": speed}), flush=True)
"""


def cold_environment(checkout: Path, folder: str) -> dict[str, str]:
    return {"NUMBA_CACHE_DIR": f"{folder}/cache", "PYTHONPATH": str(checkout)}


def command_seconds(arguments: Sequence[str], checkout: Path) -> float:
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | cold_environment(checkout, folder)
        began = time.perf_counter()
        subprocess.run([*CARSEQ, *arguments], cwd=folder, env=env, capture_output=True, check=True)
        return time.perf_counter() - began


def first_frame_seconds(checkout: Path) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        began = time.perf_counter()
        with Server(Path(folder), env=cold_environment(checkout, folder), cwd=checkout) as server:
            server.client.get("/").raise_for_status()
            run = server.start_run(server.example("critical-cars"), algorithm="aco-t1-t2", pace=4)
            while not (run := server.get(f"/api/runs/{run['id']}"))["frames"]:
                assert not run["error"], run["error"]
                time.sleep(0.2)
            return time.perf_counter() - began


def compare_wait(what: str, seconds: Callable[[Path], float], earlier: Path, runs: int = 1) -> None:
    turns = [(seconds(earlier), seconds(ROOT)) for _ in range(runs)]
    then, now = map(median, zip(*turns, strict=True))
    print_row(what, f"{then:.2f}", f"{now:.2f}", f"{now / then:.2f}")


def commands(data: Path, earlier: Path) -> None:
    print_header("command", "earlier, s", "today, s", "ratio")
    path = str(data / "csplib/pb_200_10.txt")
    for (command, *flags), runs in (
        (["solve"], 1),
        (["solve", "--algorithm", "aco-t1-t2", "--max-cycles", "5"], 1),
        (["info"], 5),
    ):
        seconds = partial(command_seconds, [command, path, *flags])
        compare_wait(" ".join([command, *flags]), seconds, earlier, runs)
    with_rules = ["solve", str(FOLDER / "plant-rules"), "--max-cycles", "5"]
    print_row("solve, with a plant's rules", "", f"{command_seconds(with_rules, ROOT):.2f}", "")


def page(data: Path, earlier: Path) -> None:
    print_header("from the server's start", "earlier, s", "today, s", "ratio")
    compare_wait("to the demonstration's first frame", first_frame_seconds, earlier)


def solved_by_turns(earlier: Path, requests: Sequence[tuple[Path, str, int, int]]) -> list[Any]:
    """For each request, the earlier commit's answer and today's."""

    def start(checkout: Path) -> "subprocess.Popen[str]":
        env = os.environ | {"PYTHONPATH": str(checkout)}
        command, pipe = [sys.executable, "-c", SOLVE_REQUESTS], subprocess.PIPE
        return subprocess.Popen(command, cwd=checkout, env=env, stdin=pipe, stdout=pipe, text=True)

    def ask(process: "subprocess.Popen[str]", request: object) -> Any:
        assert process.stdout
        print(json.dumps(request, default=str), file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    with start(earlier) as then, start(ROOT) as now:
        return [(ask(then, request), ask(now, request)) for request in requests]


def sequences(data: Path, earlier: Path) -> None:
    """On 100-98, `auto` runs long enough to send out its ants."""
    names = ("perron-shaw/100-98.txt", "csplib/pb_400_04.txt", DAY)
    requests = [
        (data / name, algorithm, seed, 300 if algorithm == "auto" else 10)
        for name in names
        for algorithm in ALGORITHMS
        for seed in (0, 1)
    ]
    answers = zip(requests, solved_by_turns(earlier, requests), strict=True)
    differing = [each for each, (then, now) in answers if then["sequence"] != now["sequence"]]
    print(f"{len(requests) - len(differing)} of {len(requests)} sequences are the same")
    if differing:
        sys.exit(f"These differ: {differing}")


def ants(data: Path, earlier: Path) -> None:
    print_header("instance", "earlier, sequences/s", "today, sequences/s", "ratio")
    for name in INSTANCES:
        path = data / "perron-shaw" / f"{name}.txt"
        answers = solved_by_turns(earlier, [(path, "aco-t1-t2", seed, 2_000) for seed in range(7)])
        then, now = (median(each["speed"] for each in side) for side in zip(*answers, strict=True))
        print_row(name, f"{then:,.0f}", f"{now:,.0f}", f"{now / then:.2f}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (commands, page, sequences, ants)}
    parser = parser_for(__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--commit", default=RELEASE)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", arguments.commit], cwd=folder, check=True)
        for checkout in (ROOT, Path(folder)):
            for package in ("solver", "carseqweb"):  # As an installer does.
                compileall.compile_dir(checkout / package, quiet=1)
        parts[arguments.part](arguments.data.resolve(), Path(folder))
