"""One experiment on a cluster with one worker, then with two. Each worker has one core."""

import argparse
import time

import psutil

from benchmarks.servers import Cluster


def measure(workers: int, seeds: int, cycles: int) -> float:
    with Cluster("--web=1", f"--workers={workers}", env={"CARSEQ_CORES": "1"}) as cluster:
        cluster.await_workers(workers)
        (web,) = cluster.web
        plan = {"algorithms": ["aco-t1-t2"], "seeds": seeds, "max_cycles": cycles}
        instance, began = web.example("impossible"), time.perf_counter()
        web.post("/api/experiments", instances=[instance], **plan)
        while (experiment := web.get("/api/experiments")["items"][0])["state"] != "finished":
            time.sleep(0.25)
        seconds = time.perf_counter() - began
        assert experiment["done"] == seeds
        memory = [
            psutil.Process(cluster.pid(name)).memory_info().rss / 2**20
            for name in ("web-1", "worker-1")
        ]
        print(
            f"{workers} worker(s): {seeds} runs in {seconds:.1f} s; "
            f"a web process holds {memory[0]:.0f} MB, a worker {memory[1]:.0f} MB"
        )
        return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=24)
    parser.add_argument("--cycles", type=int, default=5000, help="of each run")
    options = parser.parse_args()
    one, two = (measure(workers, options.seeds, options.cycles) for workers in (1, 2))
    print(f"two workers are {one / two:.2f} times as fast")


if __name__ == "__main__":
    main()
