"""The registry of algorithms. Reading it loads no Numba: that waits until a search starts."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from solver.algorithms.parameters import (
    ClassParameters,
    CycleParameters,
    GuidedPairParameters,
    HeuristicParameters,
    HybridParameters,
    IdWalkParameters,
    PairParameters,
    PvParameters,
    TwoPheromoneParameters,
)
from solver.errors import SettingError
from solver.parameters import Parameters
from solver.search import Algorithm, Search, Task

PAPER_CYCLES = 5_000


def _start_in(module: str) -> Callable[[Task, Any], Search]:
    """The function `start` of a module in this folder, imported on first use."""
    return lambda task, parameters: import_module(f"{__name__}.{module}").start(task, parameters)


def _constructive(
    name: str, title: str, summary: str, parameters: type[CycleParameters]
) -> Algorithm:
    return Algorithm(
        name=name,
        title=title,
        summary=summary,
        parameters=parameters,
        start=_start_in("ants"),
        default_cycles=PAPER_CYCLES,
        has_ants=True,
        has_class_pheromone=issubclass(parameters, ClassParameters),
        has_pair_pheromone=issubclass(parameters, PairParameters),
    )


GREEDY = _constructive(
    "greedy",
    "Greedy (η)",
    "Builds at random, favouring cars whose options are in high demand. It learns nothing.",
    HeuristicParameters,
)
ACO_T1 = _constructive(
    "aco-t1",
    "Ants (τ1, η)",
    "Greedy's heuristic, with a pheromone that learns which car should follow which.",
    GuidedPairParameters,
)
ACO_T2 = _constructive(
    "aco-t2",
    "Ants (τ2)",
    "No heuristic: a pheromone learns which classes are hard to place.",
    ClassParameters,
)
ACO_T1_T2 = _constructive(
    "aco-t1-t2",
    "Ants (τ1, τ2)",
    "Both pheromones together: the paper's best algorithm.",
    TwoPheromoneParameters,
)


ACO_LS = Algorithm(
    name="aco-ls",
    title="Ants with local search",
    summary="Ants build, local search improves, and the improved sequences lay τ1.",
    parameters=HybridParameters,
    start=_start_in("hybrid"),
    has_ants=True,
    has_class_pheromone=True,
    has_pair_pheromone=True,
)


PV = Algorithm(
    name="pv",
    title="PV local search",
    summary="From a greedy sequence, takes any small change that is no worse.",
    parameters=PvParameters,
    start=_start_in("pv"),
)


IDWALK = Algorithm(
    name="idwalk",
    title="IDWalk local search",
    summary="From a random order, keeps swapping cars that are in conflict.",
    parameters=IdWalkParameters,
    start=_start_in("idwalk"),
)


AUTO = Algorithm(
    name="auto",
    title="Automatic",
    summary="Fast annealing with a rising lower bound. Stops as soon as its answer is proved best.",
    parameters=Parameters,
    start=_start_in("auto"),
    raises_bound=True,
    honours_rules=True,
)


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (AUTO, ACO_T1_T2, ACO_T1, ACO_T2, GREEDY, ACO_LS, PV, IDWALK)
}


def algorithm_named(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise SettingError("algorithm", f"must be one of {', '.join(ALGORITHMS)}, not {name!r}")
    return ALGORITHMS[name]
