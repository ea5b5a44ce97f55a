"""What the lesson's pictures are drawn from, by the step's slug."""

from collections.abc import Callable
from typing import Any

from carseqweb.pages.lesson import CARELESS, PERFECT, STEPS
from carseqweb.runs.describe import describe_problem
from solver.algorithms.parameters import PairParameters
from solver.examples import FOLDER
from solver.formats import read
from solver.instance import CarClass, Instance, Option

Context = dict[str, Any]

TWELVE_CARS = read(FOLDER / "tiny.csv")
# The line so far at the choice that is worked by hand, and a τ2 for each class.
PLACED = (3, 5, 2)
CLASS_PHEROMONE = (4, 2, 2, 1, 1, 3)
TRAIL_CYCLES = 100
FIVE_CARS = Instance(
    "Five cars",
    (Option("Air conditioning", 1, 2),),
    (CarClass(1, 4, (True,)), CarClass(2, 1, (False,))),
)


def twelve_cars(**sequences: tuple[int, ...]) -> Context:
    orders = {name: list(map(_class_index, each)) for name, each in sequences.items()}
    return {"figure": {"instance": describe_problem(TWELVE_CARS), "orders": orders}}


def two_orders() -> Context:
    return twelve_cars(careless=CARELESS, perfect=PERFECT)


def _class_index(label: int) -> int:
    return [each.label for each in TWELVE_CARS.classes].index(label)


def _worked_choice() -> Context:
    return {"figure": twelve_cars(placed=PLACED)["figure"] | {"pheromone": CLASS_PHEROMONE}}


def _trails() -> Context:
    """τ1 on four cars, before and after one sequence has been the best of many cycles."""
    parameters, cars, best = PairParameters(), "ABCD", "BDAC"
    full = parameters.tau1_max
    faded = full * parameters.rho1**TRAIL_CYCLES

    def table(unused: float) -> list[tuple[str, list[float | None]]]:
        return [
            (a, [None if a == b else full if a + b in best else unused for b in cars]) for a in cars
        ]

    moments = ("At the start", full), (f"{TRAIL_CYCLES} cycles later", faded)
    tables = [(title, weakest, table(weakest)) for title, weakest in moments]
    return {"cars": cars, "best": best, "tables": tables}


def _predictions() -> Context:
    trials = [(number, step) for number, step in enumerate(STEPS) if step.trial]
    return {"trials": trials}


FIGURES: dict[str, Callable[[], Context]] = {
    "problem": lambda: twelve_cars(careless=CARELESS),
    "greedy": lambda: twelve_cars(placed=PLACED),
    "critical-cars": _worked_choice,
    "order": _trails,
    "local-search": lambda: twelve_cars(careless=CARELESS),
    "bound": lambda: {"figure": {"instance": describe_problem(FIVE_CARS)}},
    "summary": _predictions,
}
