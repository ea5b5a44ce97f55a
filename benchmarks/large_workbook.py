"""How long a workbook of 50,000 orders takes to read, here and in other checkouts of carseq.

python -m benchmarks.large_workbook [CHECKOUT ...]
"""

import datetime
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from openpyxl import Workbook

ROWS, OPTIONS, REPEATS = 50_000, 8, 3

_READER = """
import sys, time
from solver import read
began = time.perf_counter()
cars = read(sys.argv[1]).car_count
print(time.perf_counter() - began, cars)
"""


def write_orders(path: Path) -> None:
    rng, book = random.Random(0), Workbook()
    sheet = book.worksheets[0]
    options = [f"Option {number} (1/2)" for number in range(1, OPTIONS + 1)]
    sheet.append(["Order", "Dealer", "Due", "Colour", *options])
    for number in range(ROWS):
        due = datetime.date(2026, 3, rng.randint(1, 28))
        colour = rng.choice(["Red", "Blue", "White", "Black"])
        flags = [int(rng.random() < 0.3) for _ in options]
        sheet.append([f"A{number:06}", f"Dealer {rng.randrange(200)}", due, colour, *flags])
    book.save(path)


def seconds_to_read(path: Path, checkout: Path) -> float:
    command = [sys.executable, "-c", _READER, str(path)]
    seconds, cars = subprocess.check_output(command, cwd=checkout).split()
    if int(cars) != ROWS:
        sys.exit(f"{checkout} read {int(cars):,} cars, not {ROWS:,}")
    return float(seconds)


def main() -> None:
    checkouts = [Path(__file__).parents[1], *map(Path, sys.argv[1:])]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "orders.xlsx")
        write_orders(path)
        rounds = [[seconds_to_read(path, each) for each in checkouts] for _ in range(REPEATS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for checkout, seconds in zip(checkouts, medians, strict=True):
        print(f"{seconds:6.2f} s  {seconds / medians[0]:4.1f} times  {checkout}")


if __name__ == "__main__":
    main()
