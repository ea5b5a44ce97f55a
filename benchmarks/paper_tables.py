"""Reruns Table 1 or Table 3 of Solnon (2006): success rates, the paper's in brackets.

Table 1 gives each run the paper's 5,000 cycles. Table 3 gives each the same time on one thread.
"""

from pathlib import Path
from statistics import mean
from typing import Any

import solver
from benchmarks.public_sets import (
    NO_CYCLE_LIMIT,
    classic,
    on_two_threads,
    parser_for,
    percent,
    print_header,
    print_row,
    records,
)

ALGORITHMS = {
    1: ("greedy", "aco-t1", "aco-t2", "aco-t1-t2"),
    3: ("idwalk", "pv", "aco-t1-t2", "aco-ls", "auto"),
}


def success(instance: solver.Instance, algorithm: str, runs: int, **settings: Any) -> float:
    def is_solved(seed: int) -> bool:
        return solver.solve(instance, algorithm, seed=seed, **settings).cost == 0

    return percent(on_two_threads(is_solved, range(runs)))


def seconds_of_the_paper_budget(instance: solver.Instance) -> float:
    """The paper gave its rivals about the time that its ants need for 5,000 cycles."""
    result = solver.solve(instance, "aco-t1-t2")
    return result.seconds * 5_000 / result.cycles


def rerun(
    data: Path, table: int, runs: int, only: list[str], stretch: float, parameters: dict[str, float]
) -> None:
    algorithms = [name for name in ALGORITHMS[table] if name in only] or ALGORITHMS[table]
    published = {
        (row["instance"], row["algorithm"]): float(row["success_percent"])
        for row in records(data / f"paper_table{table}.csv")
    }
    names = list(dict.fromkeys(name for name, _ in published))
    names = [name for name in names if name in only] or names
    budgets: dict[int, dict[str, float]] = {}
    if table == 3:
        for name in ("100-98", "300-40", "500-13"):
            instance = classic(data, name)
            seconds = stretch * seconds_of_the_paper_budget(instance)
            print(f"{instance.car_count} cars: {seconds:.2f} s a run")
            budgets[instance.car_count] = {"time_limit": seconds, "max_cycles": NO_CYCLE_LIMIT}

    def cell(ours: float, papers: list[float]) -> str:
        return f"{ours:.0f} ({mean(papers):.0f})" if papers else f"{ours:.0f}"

    def papers(algorithm: str, instances: list[str]) -> list[float]:
        return [published[key] for n in instances if (key := (n, algorithm)) in published]

    print_header("instance", *algorithms)
    rates: dict[str, list[float]] = {algorithm: [] for algorithm in algorithms}
    for name in names:
        instance = classic(data, name)
        budget = budgets.get(instance.car_count, {})
        for algorithm in algorithms:
            rates[algorithm].append(
                success(instance, algorithm, runs, parameters=parameters, **budget)
            )
        print_row(name, *(cell(rates[a][-1], papers(a, [name])) for a in algorithms))
    print_row("mean", *(cell(mean(rates[a]), papers(a, names)) for a in algorithms))


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("table", type=int, choices=ALGORITHMS)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--only", nargs="+", default=[], help="algorithms and instances to keep")
    parser.add_argument("--stretch", type=float, default=1, help="multiplies Table 3's time")
    parser.add_argument("--rho2", type=float, help="with --only aco-t1-t2 or aco-t2")
    arguments = parser.parse_args()
    parameters = {} if arguments.rho2 is None else {"rho2": arguments.rho2}
    rerun(
        arguments.data,
        arguments.table,
        arguments.runs,
        arguments.only,
        arguments.stretch,
        parameters,
    )
