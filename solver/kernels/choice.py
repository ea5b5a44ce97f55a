"""An ant's choice among the candidates: the paper's transition probabilities."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.compiling import inlined
from solver.kernels.line import Line
from solver.kernels.trails import Row, Trails, pair_pheromone


class Rule(NamedTuple):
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

    rule: Rule
    dice: Any
    class_pheromone: NDArray[np.float64]
    class_weight: NDArray[np.float64]  # τ2^α2
    first_car: NDArray[np.int64]  # By class, then the number of cars.
    next_car: NDArray[np.int64]  # By class: its lowest-numbered remaining car.
    needs: NDArray[np.float64]  # Classes by options.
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
def begin(ant: Ant, line: Line) -> None:
    for c in range(len(line.demand)):
        ant.next_car[c] = ant.first_car[c]
    if not ant.rule.uses_classes:
        ant.required[:] = 0
        for c in range(len(line.demand)):
            for option in range(len(ant.required)):
                ant.required[option] += line.demand[c] * ant.needs[c, option]


@inlined
def cars_left(ant: Ant, c: int) -> int:
    return ant.first_car[np.uint64(c + 1)] - ant.next_car[np.uint64(c)]


@inlined
def heuristic(ant: Ant, c: int, position: int) -> float:
    """η: the summed utilisation, by the remaining cars, of the options that a class needs."""
    demand = 0.0
    for option in range(len(ant.required)):
        demand += ant.needs[c, option] * ant.spacing[option] * ant.required[option]
    return demand / (len(ant.order) - position)


@inlined
def appeal(ant: Ant, c: int, position: int) -> float:
    """A candidate's weight, apart from τ1."""
    if ant.rule.uses_classes:
        return ant.class_weight[np.uint64(c)]
    return power(heuristic(ant, c, position), ant.rule.beta)


@inlined
def weight(ant: Ant, trails: Trails, row: Row, c: int, position: int) -> float:
    if ant.rule.uses_pairs and position:
        trail = pair_pheromone(trails, row, ant.next_car[np.uint64(c)])
        return appeal(ant, c, position) * power(trail, ant.rule.alpha1)
    return appeal(ant, c, position)


@inlined
def drawn(ant: Ant, count: int, draw: float) -> int:
    """Draw one of the first `count` candidates by weight, or evenly where all weigh nothing."""
    weights = ant.cumulative[np.uint64(count - 1)]
    if weights == 0:
        return ant.candidates[int(draw * count)]
    mark = draw * weights
    passed = 0
    while passed < count - 1 and ant.cumulative[np.uint64(passed)] <= mark:
        passed += 1
    return ant.candidates[np.uint64(passed)]


@inlined
def place(ant: Ant, c: int, position: int) -> int:
    """Append the lowest-numbered remaining car of a class, and return its number."""
    car = ant.next_car[np.uint64(c)]
    ant.next_car[np.uint64(c)] = car + 1
    ant.order[position], ant.cars[position] = c, car
    if not ant.rule.uses_classes:
        for option in range(len(ant.required)):
            ant.required[option] -= ant.needs[c, option]
    return car


@inlined
def set_class_pheromone(ant: Ant, c: int, pheromone: float) -> None:
    ant.class_pheromone[c] = pheromone
    ant.class_weight[c] = power(pheromone, ant.rule.alpha2)


@inlined
def evaporate_class_pheromone(ant: Ant) -> None:
    for c in range(len(ant.class_pheromone)):
        set_class_pheromone(ant, c, max(ant.class_pheromone[c] * ant.rule.rho2, ant.rule.tau2_min))
