"""The examples that ship with carseq. All are made up, most with `solver.generator`."""

from dataclasses import replace
from pathlib import Path

from solver.formats import read
from solver.instance import Instance

FOLDER = Path(__file__).parent

# The file's stem is the example's slug. tests/solver/test_examples.py checks every claim here.
_EXAMPLES = {
    "tiny.csv": (
        "Twelve cars",
        "Small enough to solve by hand. It has a perfect sequence.",
    ),
    "easy.csv": (
        "A quiet shift",
        "100 cars and stations with time to spare. Even the greedy algorithm solves it at once.",
    ),
    "critical-cars.csv": (
        "Critical cars",
        "Greedy gets stuck on these 150 cars. Ants with τ2 learn which classes are hard to place, "
        "place them first, and find a perfect sequence.",
    ),
    "learned-order.csv": (
        "A learned order",
        "Knowing the critical cars is not enough for these 200. Ants with τ1 learn which car "
        "should follow which, and find a perfect sequence where τ2 alone does not.",
    ),
    "impossible.csv": (
        "No perfect sequence",
        "Each station could cope on its own, but no order of these 100 cars suits them all. "
        "Solve it to get the proof.",
    ),
    "large.csv": (
        "A week of cars",
        "5,000 cars and 8 stations, each 90% busy. A perfect sequence exists.",
    ),
    "production-day": (
        "A production day",
        "400 cars in 8 colours, with a paint batch limit, two priorities and the last cars of the "
        "day before. The planned order leaves much to gain.",
    ),
    "orders.xlsx": (
        "An order spreadsheet",
        "60 orders as a planner keeps them: a number, a dealer and an x for each option. "
        "Solve it and download the same rows in line order.",
    ),
    "plant-rules": (
        "A plant's own rules",
        "240 orders for two shifts, with every kind of rule: vans in a row, an electric car in "
        "every ten, a quantity per shift, a rush order, and the old trim before the new.",
    ),
}


def load_examples() -> dict[str, Instance]:
    """Each example by its slug, in the order in which to show them."""
    return {
        Path(file).stem: replace(read(FOLDER / file), name=name, description=description)
        for file, (name, description) in _EXAMPLES.items()
    }
