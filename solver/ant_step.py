"""One decision of one ant, laid open."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Choice:
    """A class that has cars left. Factors that the algorithm does not use are `None`.

    `overloads` lists the options that this car would overload, `added` counts the violations
    that it would add, and `blocked_by_paint` says that the batch limit forbids it.
    """

    class_index: int
    cars_left: int
    added: int
    overloads: tuple[int, ...]
    blocked_by_paint: bool
    candidate: bool
    pair_pheromone: float | None
    class_pheromone: float | None
    heuristic: float | None
    probability: float
    deposit: float


@dataclass(frozen=True)
class AntStep:
    """`draw` is uniform in [0, 1): the ant takes the first candidate at which the running sum of
    probabilities passes it. An ant is `stuck` when every car would add a violation."""

    position: int
    choices: tuple[Choice, ...]
    draw: float
    chosen: int
    stuck: bool


@dataclass(frozen=True)
class AntWalk:
    """The next ant of a colony: the whole order that it will build, and some of its steps.

    `ant` counts from the start of the run.
    """

    ant: int
    cycle: int
    order: tuple[int, ...]
    cost: int
    steps: tuple[AntStep, ...]
