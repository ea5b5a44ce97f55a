"""What the solver's benchmarks share: the public data, and tables in Markdown."""

import argparse
import csv
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

import solver

T = TypeVar("T")
R = TypeVar("R")
NO_CYCLE_LIMIT = 10**12


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder of public data (docs/benchmarks.md)")
    return parser


def classic(data: Path, name: str) -> solver.Instance:
    """An instance of either classic set, by name."""
    path = data / "perron-shaw" / f"{name}.txt"
    return solver.read(path if path.exists() else data / "csplib" / f"{name}.txt")


def records(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def on_two_threads(job: Callable[[T], R], items: Iterable[T]) -> list[R]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(job, items))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))


def percent(successes: Sequence[bool]) -> float:
    return 100 * sum(successes) / len(successes)
