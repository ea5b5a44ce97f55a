"""How time and memory grow with the number of cars, on generated instances."""

import argparse
import math
import multiprocessing
import resource
from concurrent.futures import ProcessPoolExecutor
from statistics import median

import solver
from benchmarks.public_sets import print_header, print_row
from solver.generator import generate
from solver.settings import Settings
from solver.solving import Solving
from solver.warmup import warm_up


def sized(cars: int, utilisation: float, planted: bool, seed: int = 0) -> solver.Instance:
    return generate(cars, 5, 20, utilisation, planted=planted, seed=seed).instance


def unsolvable(cars: int) -> solver.Instance:
    """So tight that the ants use their whole budget."""
    return sized(cars, 0.99, planted=False)


def ants() -> None:
    """The two sizes take turns, so that both meet the same load on the machine."""
    print_header("utilisation", "cycles", "ns per car at 500", "at 5,000", "ratio")
    for utilisation in (0.96, 0.99):
        with (
            Solving(sized(500, utilisation, False), Settings("aco-t1-t2")) as small,
            Solving(sized(5_000, utilisation, False), Settings("aco-t1-t2")) as large,
        ):
            for cycles in range(20, 5_001, 20):
                times = [nanoseconds_per_car(solving, cycles) for solving in (small, large)]
                if cycles in (100, 1_000, 5_000):
                    figures = (f"{time:.0f}" for time in times)
                    ratio = f"{times[1] / times[0]:.2f}"
                    print_row(f"{utilisation:.0%}", f"{cycles:,}", *figures, ratio)


def nanoseconds_per_car(solving: Solving, cycles: int) -> float:
    while solving.cycles < cycles and not solving.status:
        solving.advance(cycles - solving.cycles)
    cars = (solving.result().sequences_built or 1) * solving.instance.car_count
    return 1e9 * solving.seconds / cars


def peak_megabytes(algorithm: str, cycles: int) -> float:
    solver.solve(unsolvable(50_000), algorithm, max_cycles=cycles)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1_024


def memory() -> None:
    """τ1 is largest near cycle 600, when the first trails fade to the lower bound."""
    print_header("algorithm", "cycles", "peak MB at 50,000 cars")
    for algorithm, cycles in (("aco-t1-t2", 10), ("aco-t1-t2", 800), ("auto", 1_000)):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peak = fresh.submit(peak_megabytes, algorithm, cycles).result()
        print_row(algorithm, cycles, f"{peak:.0f}")


def annealing() -> None:
    print_header("cars", "planted at 90%: solved", "longest, s", "million moves/s")
    for cars in (500, 5_000):
        planted = [sized(cars, 0.9, True, seed) for seed in range(5)]
        results = [solver.solve(instance, time_limit=10, threads=2) for instance in planted]
        # Moves are timed where the search cannot end early, since a solved run is mostly start-up.
        timed = [solver.solve(unsolvable(cars), seed=seed, max_cycles=15) for seed in range(9)]
        rate = median((result.moves or 0) / result.seconds for result in timed)
        solved = f"{sum(result.cost == 0 for result in results)} of {len(results)}"
        print_row(
            f"{cars:,}", solved, f"{max(r.seconds for r in results):.3f}", f"{rate / 1e6:.0f}"
        )


def growth() -> None:
    """Search time to cost 0 with 8 options and 60 classes, the median of five runs."""

    def seconds(cars: int, seed: int) -> float:
        instance = generate(cars, 8, 60, 0.9, planted=True, seed=seed).instance
        results = [solver.solve(instance, seed=run, threads=2, time_limit=10) for run in range(5)]
        return median(math.inf if result.cost else result.seconds for result in results)

    print_header("instance's seed", "5,000 cars, s", "20,000", "50,000", "50,000 to 5,000")
    for seed in range(3):
        times = [seconds(cars, seed) for cars in (5_000, 20_000, 50_000)]
        print_row(seed, *(f"{time:.3f}" for time in times), f"{times[-1] / times[0]:.1f}")


if __name__ == "__main__":
    parts = {"ants": ants, "memory": memory, "annealing": annealing, "growth": growth}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    part = parts[parser.parse_args().part]
    # In a process of its own: children inherit their parent's peak memory.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as compiler:
        compiler.submit(warm_up).result()
    part()
