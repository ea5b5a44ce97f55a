"""`auto` on the ROADEF 2005 days: set A against the targets, set B against `pv`."""

from pathlib import Path

import solver
from benchmarks.public_sets import on_two_threads, parser_for, print_header, print_row, records
from solver.instance import RANK_WEIGHTS


def set_a(days: list[tuple[solver.Instance, dict[str, str]]], seconds: float) -> None:
    print_header("day", "given order", "target", "auto", "against the target")
    valid = first = met = near = 0
    for instance, row in days:
        result, target = solver.solve(instance, time_limit=seconds, threads=2), int(row["target"])
        valid += not result.score.batch_overrun
        first += result.cost // RANK_WEIGHTS[0] <= target // RANK_WEIGHTS[0]
        met += result.cost <= target
        near += target < result.cost <= 1.01 * target
        scores = (f"{score:,}" for score in (int(row["given_order_score"]), target, result.cost))
        print_row(row["instance"], *scores, f"{result.cost / target - 1:+.2%}")
    print(
        f"\nOf {len(days)}: {valid} valid, {first} with the target's first objective, "
        f"{met} at or below the target, {near} more within 1%"
    )


def set_b(days: list[tuple[solver.Instance, dict[str, str]]], seconds: float) -> None:
    """The two run side by side, a thread each."""
    print_header("day", "given order", "pv", "auto")
    valid = better = tied = 0
    for instance, row in days:

        def run(algorithm: str, instance: solver.Instance = instance) -> solver.Result:
            return solver.solve(instance, algorithm, time_limit=seconds)

        pv, auto = on_two_threads(run, ("pv", "auto"))
        valid += not auto.score.batch_overrun
        better += auto.cost < pv.cost
        tied += auto.cost == pv.cost
        scores = int(row["given_order_score"]), pv.cost, auto.cost
        print_row(row["instance"], *(f"{score:,}" for score in scores))
    print(f"\nOf {len(days)}: {valid} valid, {better} better than pv, {tied} tied")


def read_days(data: Path, name: str, only: str) -> list[tuple[solver.Instance, dict[str, str]]]:
    rows = records(data / "roadef2005" / "scores.csv")
    chosen = [row for row in rows if row["set"] == name and only in row["instance"]]
    return [(solver.read(data / "roadef2005" / name / row["instance"]), row) for row in chosen]


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("set", choices="AB")
    parser.add_argument("--seconds", type=float, help="default: 60 for set A, 20 for set B")
    parser.add_argument("--only", default="", help="only the days whose name holds this")
    arguments = parser.parse_args()
    compare, default = (set_a, 60) if arguments.set == "A" else (set_b, 20)
    compare(read_days(arguments.data, arguments.set, arguments.only), arguments.seconds or default)
