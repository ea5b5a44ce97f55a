"""The ants' transition rules, and τ2 (Solnon 2006, sections 3 to 6).

An ant draws a candidate with a probability in proportion to its `weight`:

    section 3    greedy       η^β
    section 4    aco-t1       τ1^α1 · η^β
    section 5    aco-t2       τ2^α2
    section 6    aco-t1-t2    τ1^α1 · τ2^α2
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ants.trails import Row, Trails, pair_pheromone
from solver.kernels.bits import Word, count_bits
from solver.kernels.compiling import Matrix, inlined
from solver.kernels.problem import ProblemArrays
from solver.kernels.rng import Rng


class TransitionRule(NamedTuple):
    """Which factors weigh a candidate. Without τ2, the heuristic η takes its place."""

    uses_pairs: bool
    uses_classes: bool
    alpha1: float
    alpha2: float
    beta: float
    rho2: float
    tau2_min: float


class Ant(NamedTuple):
    """The sequence under construction. Cars are numbered class by class."""

    transition: TransitionRule
    rng: Rng
    class_pheromone: NDArray[np.float64]
    class_weight: NDArray[np.float64]  # τ2^α2
    first_car: NDArray[np.int64]  # By class, then the number of cars.
    next_car: NDArray[np.int64]  # By class: its lowest-numbered remaining car.
    needs: Matrix[np.float64]  # Classes by options.
    spacing: NDArray[np.float64]  # q / p
    required: NDArray[np.float64]  # By option: the remaining cars that need it.
    candidates: NDArray[np.int64]
    cumulative: NDArray[np.float64]  # The running sum of the candidates' weights.
    last_choice: NDArray[np.int8]  # By car: the class that followed it. Only a hint.
    order: NDArray[np.int32]
    cars: NDArray[np.int32]


@inlined
def power(base: float, exponent: float) -> float:
    """The paper's exponents are multiplied out, which is many times faster than `pow`."""
    square = base * base
    if exponent == 2:
        return square
    if exponent == 6:
        return square * square * square
    return base**exponent


@inlined
def begin(ant: Ant, problem: ProblemArrays) -> None:
    for c in range(len(problem.demand)):
        ant.next_car[c] = ant.first_car[c]
    if not ant.transition.uses_classes:
        ant.required[:] = 0
        for c in range(len(problem.demand)):
            for option in range(len(ant.required)):
                ant.required[option] += problem.demand[c] * ant.needs[c, option]


@inlined
def cars_left(ant: Ant, c: int) -> int:
    return ant.first_car[np.uint64(c + 1)] - ant.next_car[np.uint64(c)]


@inlined
def heuristic(ant: Ant, c: int, position: int) -> float:
    """η (section 3): utilRate = q · required / (p · cars left), summed over the options of c."""
    positions_needed = 0.0
    for option in range(len(ant.required)):
        positions_needed += ant.needs[c, option] * ant.spacing[option] * ant.required[option]
    return positions_needed / (len(ant.order) - position)


@inlined
def weight_without_tau1(ant: Ant, c: int, position: int) -> float:
    """A candidate's weight apart from τ1: τ2^α2 (section 5), or else η^β (section 3)."""
    if ant.transition.uses_classes:
        return ant.class_weight[np.uint64(c)]
    return power(heuristic(ant, c, position), ant.transition.beta)


@inlined
def weight(ant: Ant, trails: Trails, row: Row, c: int, position: int) -> float:
    """The numerator of the transition probability, with τ1^α1 as in sections 4 and 6.

    `row` holds the trails from the car before. The first car has none.
    """
    if ant.transition.uses_pairs and position:
        trail = pair_pheromone(trails, row, ant.next_car[np.uint64(c)])
        return weight_without_tau1(ant, c, position) * power(trail, ant.transition.alpha1)
    return weight_without_tau1(ant, c, position)


@inlined
def drawn(ant: Ant, count: int, draw: float) -> int:
    """Figure 1, line 5: one of `count` candidates by weight, or evenly where all weigh 0."""
    total_weight = ant.cumulative[np.uint64(count - 1)]
    if total_weight == 0:
        return ant.candidates[int(draw * count)]
    point = draw * total_weight
    passed = 0
    while passed < count - 1 and ant.cumulative[np.uint64(passed)] <= point:
        passed += 1
    return ant.candidates[np.uint64(passed)]


@inlined
def place(ant: Ant, c: int, position: int) -> int:
    """Figure 1, line 6: append a class's lowest-numbered remaining car; return its number."""
    car = ant.next_car[np.uint64(c)]
    ant.next_car[np.uint64(c)] = car + 1
    ant.order[position], ant.cars[position] = c, car
    if not ant.transition.uses_classes:
        for option in range(len(ant.required)):
            ant.required[option] -= ant.needs[c, option]
    return car


@inlined
def _set_class_pheromone(ant: Ant, c: int, pheromone: float) -> None:
    ant.class_pheromone[c] = pheromone
    ant.class_weight[c] = power(pheromone, ant.transition.alpha2)


@inlined
def deposit_class_pheromone(ant: Ant, problem: ProblemArrays, full: Word, unavoidable: int) -> None:
    """τ2's deposit (section 5), for when every candidate adds a violation.

    Each class with cars left gains the violations that it would add: one for each of its options
    among the bits of `full`, and those that any car would add.
    """
    for c in range(len(problem.needs)):
        added = count_bits(problem.needs[c] & full) + unavoidable
        _set_class_pheromone(ant, c, ant.class_pheromone[c] + (added if cars_left(ant, c) else 0))


@inlined
def evaporate_class_pheromone(ant: Ant) -> None:
    """τ2's evaporation (section 5), after every ant."""
    for c in range(len(ant.class_pheromone)):
        _set_class_pheromone(
            ant, c, max(ant.class_pheromone[c] * ant.transition.rho2, ant.transition.tau2_min)
        )
