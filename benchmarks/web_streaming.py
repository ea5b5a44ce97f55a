"""What recording and streaming to one viewer cost the solver.

The same seed and cycle budget run in this process and on a server, by turns. Both times are by
the wall clock, from the start of the search to its end, so every wait counts.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import orjson
from websockets.sync.client import connect

import solver
from benchmarks.servers import Server
from solver.examples import load_examples
from solver.generator import generate

ALGORITHM = "aco-t1-t2"


def alone(instance: solver.Instance, cycles: int) -> float:
    began = time.perf_counter()
    solver.solve(instance, ALGORITHM, max_cycles=cycles)
    return time.perf_counter() - began


def watched(server: Server, instance: int, cycles: int) -> float:
    run = server.start_run(instance, algorithm=ALGORITHM, max_cycles=cycles)
    with connect(server.socket_url(run["id"]), proxy=None) as socket:
        first, *_, last = (frame for text in socket for frame in orjson.loads(text)["frames"])
    assert last["cycles"] == cycles
    return last["time"] - first["time"] + first["seconds"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--example", help="by default, 500 generated cars")
    parser.add_argument("--seconds", type=float, default=1, help="of each run, roughly")
    parser.add_argument("--rounds", type=int, default=41)
    options = parser.parse_args()
    example = options.example
    instance = load_examples()[example] if example else generate(500, utilisation=1.0).instance
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        server.await_solver()
        stored = server.example(example) if example else server.upload(instance)
        trial = solver.solve(instance, ALGORITHM, time_limit=options.seconds, max_cycles=10**9)
        costs = [
            watched(server, stored, trial.cycles) / alone(instance, trial.cycles) - 1
            for _ in range(options.rounds)
        ]
    low, median, high = statistics.quantiles(costs)
    print(
        f"{instance.car_count} cars, {trial.cycles} cycles: watching costs {median:+.1%} "
        f"(median of {options.rounds} pairs; quartiles {low:+.1%} and {high:+.1%})"
    )


if __name__ == "__main__":
    main()
