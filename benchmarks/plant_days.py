"""`auto` on three days of a plant with its own rules, beside published results and CP-SAT."""

import multiprocessing
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

import solver
from benchmarks.cp_sat_rules import solve_with_cp_sat
from benchmarks.public_sets import parser_for, print_header, print_row, records
from solver.rules.applying import with_rules, without_rules
from solver.rules.rule import Rule

Days = list[tuple[solver.Instance, dict[str, str]]]


def solve(instance: solver.Instance, seconds: float, seed: int) -> tuple[solver.Result, float]:
    """The result, and when its search first kept every hard rule."""
    history: list[solver.Progress] = []
    result = solver.solve(
        instance, time_limit=seconds, threads=2, seed=seed, on_progress=history.append
    )
    return result, next((step.seconds for step in history if not step.hard), float("inf"))


def published(days: Days, seconds: float, seeds: list[int]) -> None:
    print_header("day", "published", "colour changes", "median", "hard", "first valid, s")
    for instance, row in days:
        results, firsts = zip(*(solve(instance, seconds, seed) for seed in seeds), strict=True)
        changes = [result.score.colour_changes for result in results]
        hard = sum(result.score.hard for result in results)
        listed = ", ".join(map(str, changes))
        print_row(
            row["day"], row["colour_changes"], listed, median(changes), hard, f"{max(firsts):.2f}"
        )


def cp_sat(days: Days, seconds: float, seeds: list[int]) -> None:
    print_header("day", "CP-SAT's colour changes", "its bound")
    for instance, row in days:
        # OR-Tools and highspy each carry their own HiGHS, and cannot share a process.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            order, bound = pool.submit(solve_with_cp_sat, instance, seconds).result()
        score = order and solver.score(instance, instance.sequence_of(order))
        assert not (score and score.hard), "the model lets a hard rule be broken"
        print_row(row["day"], score.colour_changes if score else "no sequence found", bound)


def scaled(instance: solver.Instance, times: int) -> solver.Instance:
    """Every car `times` over. Ranges and their quantities grow; windows and blocks do not."""

    def grown(rule: Rule) -> Rule:
        if rule.before:
            # Its few early cars must still fit before the first block that needs a later one.
            return rule
        first = rule.first and ((rule.first - 1) * times + 1 if rule.first > 0 else rule.first)
        last = rule.last and (rule.last * times if rule.last > 0 else rule.last)
        is_long = len(rule.range_in(instance.car_count)) > 2
        if not is_long:
            return rule
        rule = replace(rule, first=first, last=last)
        if rule.in_any or rule.in_each:
            return rule
        least, most = (None if n is None else n * times for n in (rule.at_least, rule.at_most))
        return replace(rule, at_least=least, at_most=most)

    base = without_rules(instance)
    early = [match.cars for match in instance.matches if match.rule.before]
    copies = np.where(np.isin(instance.given_order, [c for cars in early for c in cars]), 1, times)
    cars = np.repeat(np.arange(instance.car_count), copies).tolist()
    order = tuple(base.given_order[car] for car in cars)
    larger = replace(
        base,
        classes=tuple(replace(each, demand=order.count(c)) for c, each in enumerate(base.classes)),
        given_order=order,
        rows=tuple(base.rows[car] for car in cars),
    )
    return with_rules(larger, [grown(rule) for rule in instance.rules])


def large(days: Days, seconds: float, seeds: list[int]) -> None:
    print_header(
        "day", "cars", "hard", "colour changes", "first valid, s", "MB at 1, 10 and 40 times"
    )
    for instance, row in days:
        larger = scaled(instance, 10)
        results, firsts = zip(*(solve(larger, seconds, seed) for seed in seeds), strict=True)
        hard = sum(result.score.hard for result in results)
        changes = ", ".join(str(result.score.colour_changes) for result in results)
        memory = ", ".join(f"{peak_megabytes(scaled(instance, n)):.1f}" for n in (1, 10, 40))
        print_row(row["day"], f"{larger.car_count:,}", hard, changes, f"{max(firsts):.2f}", memory)


def peak_megabytes(instance: solver.Instance) -> float:
    """What a search allocates. Kernels allocate nothing, so Python sees all of it."""
    tracemalloc.start()
    solver.solve(instance, max_cycles=50, threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def read_days(data: Path, only: str) -> Days:
    folder = data / "plant2026"
    return [
        (
            solver.read(
                folder / row["day"] / "orders.csv", rules=folder / row["day"] / "rules.csv"
            ),
            row,
        )
        for row in records(folder / "published.csv")
        if only in row["day"]
    ]


if __name__ == "__main__":
    parts = {"published": published, "cp-sat": cp_sat, "large": large}
    parser = parser_for(__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--only", default="", help="only the days whose name holds this")
    given = parser.parse_args()
    parts[given.part](read_days(given.data, given.only), given.seconds, given.seeds)
