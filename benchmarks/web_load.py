"""The embedded server: 100 runs at once, the run list with 10,000 runs, and pages under load."""

import argparse
import sqlite3
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from benchmarks.servers import Server, until
from carseqweb.core.environment import cores


def burst(server: Server) -> None:
    instance, began = server.example("easy"), time.perf_counter()
    with ThreadPoolExecutor(100) as pool:
        list(pool.map(lambda seed: server.start_run(instance, seed=seed), range(100)))
    until(lambda: server.get("/api/runs", state="finished", limit=1)["count"] == 100)
    print(
        f"100 runs submitted at once finished in {time.perf_counter() - began:.1f} s, "
        f"with {server.log.count('database is locked')} 'database is locked'"
    )


def multiply_runs(server: Server, times: int) -> None:
    with closing(sqlite3.connect(server.data_dir / "carseq.sqlite3")) as database, database:
        names = [row[1] for row in database.execute("PRAGMA table_info(runs_run)")]
        columns = ", ".join(f'"{name}"' for name in names if name != "id")
        for _ in range(times - 1):
            database.execute(
                f"INSERT INTO runs_run ({columns}) SELECT {columns} FROM runs_run WHERE id <= 100"
            )


def page_times(servers: list[Server], path: str, rounds: int) -> list[float]:
    """Median milliseconds, asking the servers by turns."""

    def timed(server: Server) -> float:
        began = time.perf_counter()
        server.client.get(path).raise_for_status()
        return 1000 * (time.perf_counter() - began)

    times = [[timed(server) for server in servers] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def stored_size(server: Server, run: int) -> float:
    with closing(sqlite3.connect(server.data_dir / "carseq.sqlite3")) as database:
        return (
            database.execute("SELECT size FROM runs_run WHERE id = ?", [run]).fetchone()[0] / 1000
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=100)
    rounds = parser.parse_args().rounds
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "few")) as few,
        Server(Path(folder, "many")) as many,
    ):
        for server in (few, many):
            server.await_solver()
        for server in (few, many):
            burst(server)
        multiply_runs(many, 100)
        assert many.get("/api/runs")["count"] == 10_000
        for path in ("/runs/", "/api/runs"):
            small, large = page_times([few, many], path, rounds)
            print(
                f"{path}: {small:.1f} ms with 100 runs, "
                f"{large:.1f} ms with 10,000: {large / small:.2f} times"
            )

        ants = {"algorithm": "aco-t1-t2", "max_cycles": 10**9, "time_limit": 10}
        instance = few.example("impossible")
        runs = [few.start_run(instance, **ants)["id"] for _ in range(cores())]
        for run in runs:
            few.wait(run, "running")
        print(f"/runs/ while every core solves: {page_times([few], '/runs/', rounds)[0]:.1f} ms")
        few.wait(runs[0])
        print(
            f"stored: {stored_size(few, 1):.0f} kB for an easy run, "
            f"{stored_size(few, runs[0]):.0f} kB for 10 s of ants on 100 cars"
        )


if __name__ == "__main__":
    main()
