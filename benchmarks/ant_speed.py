"""Sequences per second of aco-t1-t2 against this project's C version, on one thread. Needs `cc`."""

import json
import subprocess
import tempfile
from pathlib import Path
from statistics import median

import solver
from benchmarks.public_sets import classic, parser_for, print_header, print_row

# Neither side solves these early, so both are timed over the whole budget.
INSTANCES = ("100-98", "300-40", "500-13")


def compare(data: Path, baseline: Path, cycles: int, repeats: int) -> None:
    print_header("instance", "carseq, sequences/s", "C, sequences/s", "ratio")
    for name in INSTANCES:
        instance, ours, theirs = classic(data, name), [], []
        command = [
            str(baseline),
            str(data / "perron-shaw" / f"{name}.txt"),
            "aco-t1-t2",
            "1",
            str(cycles),
        ]
        for seed in range(repeats):
            result = solver.solve(instance, "aco-t1-t2", seed=seed, max_cycles=cycles)
            ours.append((result.sequences_built or 0) / result.seconds)
            theirs.append(json.loads(subprocess.check_output(command))["sequences_per_second"])
        ratio = median(ours) / median(theirs)
        print_row(name, f"{median(ours):,.0f}", f"{median(theirs):,.0f}", f"{ratio:.2f}")


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--cycles", type=int, default=5_000)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "baseline"), Path(__file__).with_name("aco_baseline.c")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        compare(arguments.data, program, arguments.cycles, arguments.repeats)
