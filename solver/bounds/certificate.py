"""What is proved about an instance, and the check of such a proof."""

from typing import Any

from solver.evaluation import Objective
from solver.instance import Instance


class Proof:
    def __init__(self, instance: Instance, objective: Objective) -> None:
        self.lower_bound = 0
        self.conflict: tuple[int, ...] = ()

    def certificate(self) -> dict[str, Any] | None:
        return None
