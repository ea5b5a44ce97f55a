"""The four constructive algorithms of Solnon (2006), with the paper's settings as defaults."""

from dataclasses import asdict, dataclass
from typing import Any

from solver.algorithms.colonies import Colonies
from solver.algorithms.colony import Colony
from solver.algorithms.pair_pheromone import PairPheromone
from solver.errors import SettingError
from solver.kernels.ants.transition import TransitionRule
from solver.parameters import Parameters, parameter
from solver.search import Algorithm, Task

PAPER_CYCLES = 5_000


@dataclass(frozen=True)
class CycleParameters(Parameters):
    ants: int = parameter(30, 1, 1_000, "Ants", "Sequences built in each cycle.")


@dataclass(frozen=True)
class HeuristicParameters(CycleParameters):
    beta: float = parameter(6.0, 0, 30, "β", "Weight of the heuristic η.")


@dataclass(frozen=True)
class PairParameters(CycleParameters):
    alpha1: float = parameter(2.0, 0, 10, "α1", "Weight of τ1, the pheromone on pairs of cars.")
    rho1: float = parameter(0.99, 0, 1, "ρ1", "Share of τ1 that remains after each cycle.")
    tau1_min: float = parameter(0.01, 1e-6, 1_000, "τ1 min", "Lower bound of τ1.")
    tau1_max: float = parameter(4.0, 1e-6, 1_000, "τ1 max", "Upper bound and first value of τ1.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.tau1_min > self.tau1_max:
            raise SettingError("tau1_min", f"cannot be above tau1_max, which is {self.tau1_max:g}")


@dataclass(frozen=True)
class ClassParameters(CycleParameters):
    alpha2: float = parameter(6.0, 0, 16, "α2", "Weight of τ2, the pheromone on classes.")
    rho2: float = parameter(0.99, 0, 1, "ρ2", "Share of τ2 that remains after each ant.")
    tau2_min: float = parameter(1.0, 1e-6, 1_000, "τ2 min", "Lower bound and first value of τ2.")


@dataclass(frozen=True)
class GuidedPairParameters(HeuristicParameters, PairParameters):
    pass


@dataclass(frozen=True)
class TwoPheromoneParameters(ClassParameters, PairParameters):
    pass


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
    return Colonies(task, lambda stream: Colony(task, *colony_parts(task, parameters), stream))


def _entry(name: str, title: str, summary: str, parameters: type[CycleParameters]) -> Algorithm:
    return Algorithm(
        name=name,
        title=title,
        summary=summary,
        parameters=parameters,
        start=start,
        default_cycles=PAPER_CYCLES,
        has_ants=True,
        has_class_pheromone=issubclass(parameters, ClassParameters),
        has_pair_pheromone=issubclass(parameters, PairParameters),
    )


GREEDY = _entry(
    "greedy",
    "Greedy (η)",
    "Builds at random, favouring cars whose options are in high demand. It learns nothing.",
    HeuristicParameters,
)
ACO_T1 = _entry(
    "aco-t1",
    "Ants (τ1, η)",
    "Greedy's heuristic, with a pheromone that learns which car should follow which.",
    GuidedPairParameters,
)
ACO_T2 = _entry(
    "aco-t2",
    "Ants (τ2)",
    "No heuristic: a pheromone learns which classes are hard to place.",
    ClassParameters,
)
ACO_T1_T2 = _entry(
    "aco-t1-t2",
    "Ants (τ1, τ2)",
    "Both pheromones together: the paper's best algorithm.",
    TwoPheromoneParameters,
)
