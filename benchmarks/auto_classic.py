"""`auto` on two threads, on the Perron and Shaw instances and on CSPLib's."""

from pathlib import Path
from statistics import median

import solver
from benchmarks.public_sets import classic, parser_for, print_header, print_row, records
from solver.bounds.certificate import verify

HARDEST = "100-98"


def run(instance: solver.Instance, seed: int) -> solver.Result:
    return solver.solve(instance, seed=seed, time_limit=60, threads=2)


def perron_shaw(data: Path) -> None:
    paths = sorted((data / "perron-shaw").glob("*.txt"))
    instances = [solver.read(path) for path in paths if path.stem != HARDEST]
    print_header("seed", "at cost 0", "seconds for all")
    for seed in range(5):
        results = [run(instance, seed) for instance in instances]
        solved = sum(result.cost == 0 for result in results)
        print_row(seed, f"{solved} of {len(results)}", f"{sum(r.seconds for r in results):.2f}")
    results = [run(classic(data, HARDEST), seed) for seed in range(10)]
    seconds = [result.seconds for result in results]
    print(
        f"\n{HARDEST}: cost 0 for {sum(result.cost == 0 for result in results)} of 10 seeds, "
        f"median {median(seconds):.2f} s, longest {max(seconds):.2f} s"
    )


def csplib(data: Path, seed: int) -> None:
    print_header("instance", "best known", "cost", "bound", "seconds")
    matched, proofs = 0, []
    rows = records(data / "csplib_best_known.csv")
    for row in rows:
        instance = classic(data, row["instance"])
        result = run(instance, seed)
        bound = verify(instance, result.certificate) if result.certificate else 0
        matched += result.cost <= int(row["best_known"])
        if result.cost == bound:
            proofs.append(result.seconds)
        print_row(row["instance"], row["best_known"], result.cost, bound, f"{result.seconds:.2f}")
    print(
        f"\nBest known cost on {matched} of {len(rows)}; {len(proofs)} proved optimal, "
        f"median {median(proofs):.2f} s, longest {max(proofs):.2f} s"
    )


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("set", choices=["perron-shaw", "csplib"])
    parser.add_argument("--seed", type=int, default=0, help="for csplib")
    arguments = parser.parse_args()
    if arguments.set == "csplib":
        csplib(arguments.data, arguments.seed)
    else:
        perron_shaw(arguments.data)
