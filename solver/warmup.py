"""Compiles every kernel ahead of its first use."""

from solver.algorithms import ALGORITHMS
from solver.instance import CarClass, Instance, Option
from solver.settings import Settings
from solver.solving import Solving


def warm_up() -> None:
    instance = Instance(
        name="warm-up",
        options=(Option("a", 1, 2), Option("b", 1, 3)),
        classes=(CarClass(0, 3, (True, False)), CarClass(1, 2, (False, True))),
    )
    for name, algorithm in ALGORITHMS.items():
        with Solving(instance, Settings(name, max_cycles=1)) as solving:
            solving.advance()
            solving.snapshot()
            if algorithm.has_ants:
                solving.follow_ant()
