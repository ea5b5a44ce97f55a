"""From a server's first start, with no compiled kernels, to the first frame of the demonstration.

Give a checkout of an earlier release to compare with it.
"""

import argparse
import tempfile
import time
from pathlib import Path

from benchmarks.servers import ROOT, Server


def measure(checkout: Path) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        env = {"NUMBA_CACHE_DIR": f"{folder}/cache", "PYTHONPATH": str(checkout)}
        began = time.perf_counter()
        with Server(Path(folder), env=env, cwd=checkout) as server:
            server.client.get("/").raise_for_status()
            home = time.perf_counter() - began
            run = server.start_run(server.example("critical-cars"), algorithm="aco-t1-t2", pace=4)
            while not (run := server.get(f"/api/runs/{run['id']}"))["frames"]:
                assert not run["error"], run["error"]
                time.sleep(0.2)
            frame = time.perf_counter() - began
    print(f"{checkout}: home page after {home:.1f} s, first frame after {frame:.1f} s")
    return frame


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path, nargs="?", help="a checkout to compare with")
    earlier = parser.parse_args().earlier
    today = measure(ROOT)
    if earlier:
        print(f"today's takes {today / measure(earlier.resolve()):.2f} of that time")


if __name__ == "__main__":
    main()
