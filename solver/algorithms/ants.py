"""The four constructive algorithms of Solnon (2006), sections 3 to 6."""

from dataclasses import asdict
from typing import Any

from solver.algorithms.colonies import Colonies
from solver.algorithms.colony import Colony, ants_kernel
from solver.algorithms.pair_pheromone import RESIZING_KERNELS, PairPheromone
from solver.algorithms.parameters import (
    ClassParameters,
    CycleParameters,
    HeuristicParameters,
    PairParameters,
    TwoPheromoneParameters,
)
from solver.kernels.ants.trails import strongest_trails
from solver.kernels.ants.transition import TransitionRule
from solver.kernels.compiling import compile_kernels
from solver.search import Task


def colony_parts(
    task: Task, parameters: CycleParameters
) -> tuple[TransitionRule, int, PairPheromone]:
    """What a colony needs. The parameters' type says which pheromones are in use."""
    value: dict[str, Any] = asdict(HeuristicParameters()) | asdict(TwoPheromoneParameters())
    value |= asdict(parameters)
    transition = TransitionRule(
        uses_pairs=isinstance(parameters, PairParameters),
        uses_classes=isinstance(parameters, ClassParameters),
        **{name: value[name] for name in ("alpha1", "alpha2", "beta", "rho2", "tau2_min")},
    )
    pairs = PairPheromone(task.instance.demand, value["rho1"], value["tau1_min"], value["tau1_max"])
    return transition, parameters.ants, pairs


def start(task: Task, parameters: CycleParameters) -> Colonies:
    for_pairs = (
        (*RESIZING_KERNELS, strongest_trails) if isinstance(parameters, PairParameters) else ()
    )
    compile_kernels(ants_kernel(task.problem), *for_pairs)
    return Colonies(task, lambda stream: Colony(task, *colony_parts(task, parameters), stream))
