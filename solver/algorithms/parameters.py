"""Each algorithm's parameters. The defaults of the paper's algorithms are the paper's."""

from dataclasses import dataclass

from solver.errors import SettingError
from solver.parameters import Parameters, parameter

MOST_NEIGHBOURS = 5_000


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


@dataclass(frozen=True)
class HybridParameters(TwoPheromoneParameters):
    """Its cycles are far longer than the paper's, so it has fewer ants and forgets faster."""

    ants: int = parameter(5, 1, 1_000, "Ants", "Sequences built and improved in each cycle.")
    rho1: float = parameter(0.9, 0, 1, "ρ1", "Share of τ1 that remains after each cycle.")
    effort: float = parameter(
        2.0, 0.01, 100, "Local search", "Effort on each sequence; 1 is about a millisecond."
    )


@dataclass(frozen=True)
class PvParameters(Parameters):
    swap: float = parameter(0.6, 0, 1, "Swap", "Share of moves that swap two cars.")
    forward: float = parameter(0.13, 0, 1, "Forward", "Share that move a car later.")
    backward: float = parameter(0.13, 0, 1, "Backward", "Share that move a car earlier.")
    reflection: float = parameter(0.13, 0, 1, "Reflection", "Share that reverse a segment.")
    shuffle: float = parameter(0.01, 0, 1, "Shuffle", "Share that shuffle a short segment.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not any(vars(self).values()):
            raise SettingError("swap", "at least one kind of move needs a share above 0")


@dataclass(frozen=True)
class IdWalkParameters(Parameters):
    neighbours: int = parameter(
        0, 0, MOST_NEIGHBOURS, "Max", "Neighbours examined for each move; 0 tunes it as it goes."
    )
