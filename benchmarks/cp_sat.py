"""`auto` (two threads) beside OR-Tools CP-SAT (8 workers). Needs the `bench` extra."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import solver
from benchmarks.public_sets import classic, parser_for, print_header, print_row
from solver.evaluation import evaluate

# Two of each size of Perron and Shaw's, and one of each size of CSPLib's.
INSTANCES = (
    *("100-11", "100-19", "300-08", "300-40", "500-07", "500-30"),
    *("10-93", "pb_200_03", "pb_300_02", "pb_400_04"),
)


def solve_with_cp_sat(instance: solver.Instance, seconds: float) -> tuple[int, float] | None:
    """CP-SAT's final cost and when it first had it. A Boolean per position and class."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    positions, classes = range(instance.car_count), range(len(instance.classes))
    at = [[model.new_bool_var("") for _ in classes] for _ in positions]
    for row in at:
        model.add_exactly_one(row)
    for c in classes:
        model.add(sum(row[c] for row in at) == instance.classes[c].demand)
    overloaded = []
    for o, option in enumerate(instance.options):
        needs = [model.new_bool_var("") for _ in positions]
        for need, row in zip(needs, at, strict=True):
            model.add(need == sum(row[c] for c in classes if instance.needs[c, o]))
        model.add(sum(needs) == int(instance.demand @ instance.needs[:, o]))
        for start in range(len(at) - option.window + 1):
            overloaded.append(model.new_bool_var(""))
            slack = (option.window - option.capacity) * overloaded[-1]
            model.add(sum(needs[start : start + option.window]) <= option.capacity + slack)
    model.minimize(sum(overloaded))

    found: list[tuple[int, float]] = []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            order = [next(c for c in classes if self.value(row[c])) for row in at]
            found.append((evaluate(instance, order).cost, self.wall_time))

    search: Any = cp_model.CpSolver()
    search.parameters.num_workers, search.parameters.max_time_in_seconds = 8, seconds
    search.solve(model, Recorder())
    return min(found, default=None)


def compare(instance: solver.Instance, seconds: float) -> None:
    # OR-Tools and highspy each carry their own HiGHS, and cannot share a process.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        theirs = pool.submit(solve_with_cp_sat, instance, seconds).result()
    history: list[solver.Progress] = []
    ours = solver.solve(instance, time_limit=seconds, threads=2, on_progress=history.append)
    if theirs is None:
        print_row(instance.name, "none found", "", ours.cost, "", "")
        return
    cost, when = theirs
    reached = next((step.seconds for step in history if step.cost <= cost), float("inf"))
    times = f"{1_000 * reached:.1f}", f"{when / reached:,.0f}"
    print_row(instance.name, cost, f"{when:.1f}", ours.cost, *times)


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("instances", nargs="*", default=INSTANCES)
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    print_header("instance", "CP-SAT cost", "at, s", "auto cost", "CP-SAT's cost at, ms", "ratio")
    for name in arguments.instances:
        compare(classic(arguments.data, name), arguments.seconds)
