"""A colony's cycle (section 4): its ants build in turn, then the best of them lay τ1."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.ants.general_construction import Prefix, build_general
from solver.kernels.ants.packed_construction import Packing, build_packed
from solver.kernels.ants.trails import Trails, clamp, deposit, evaporate, has_room
from solver.kernels.ants.transition import Ant, begin, evaporate_class_pheromone, place
from solver.kernels.compiling import Matrix, copy_into, inlined, kernel
from solver.kernels.problem import ProblemArrays
from solver.kernels.records import NO_COST, Record


class ColonyCounters(Record):
    built: int = 0  # Sequences since the start of the run.
    in_cycle: int = 0  # Sequences in this cycle.
    best_ants: int = 0  # How many of them share the cycle's best cost.
    cycle_cost: int = NO_COST
    best_cost: int = NO_COST
    cycles_ended: int = 0  # Entries written to `cycle_costs`.


class ColonyState(NamedTuple):
    problem: ProblemArrays
    packing: Packing
    prefix: Prefix
    ant: Ant
    ants: int
    target: int
    best_ants_cars: Matrix[np.int32]  # A row for each ant that shares this cycle's best cost.
    cycle_order: NDArray[np.int32]
    best_order: NDArray[np.int32]
    counters: ColonyCounters


@inlined
def _record_sequence(colony: ColonyState, cost: int) -> None:
    """Take note of an ant's finished sequence."""
    ant, counters = colony.ant, colony.counters
    counters.built += 1
    counters.in_cycle += 1
    if ant.transition.uses_classes:
        evaporate_class_pheromone(ant)
    if cost < counters.cycle_cost:
        counters.cycle_cost, counters.best_ants = cost, 0
        copy_into(colony.cycle_order, ant.order)
    if cost == counters.cycle_cost and ant.transition.uses_pairs:
        copy_into(colony.best_ants_cars[counters.best_ants], ant.cars)
        counters.best_ants += 1
    if cost < counters.best_cost:
        counters.best_cost = cost
        copy_into(colony.best_order, ant.order)


@inlined
def _deposit_amount(problem: ProblemArrays, cost: int) -> float:
    """1/cost. A day's score is read in units of its leading objective, or nothing would be laid."""
    unit = 1
    for weight in (problem.high_weight, problem.low_weight, problem.colour_weight):
        if unit < weight <= cost:
            unit = weight
    return unit / max(cost, 1)


@kernel
def end_cycle(colony: ColonyState, trails: Trails, cycle_costs: NDArray[np.int64]) -> bool:
    """End the cycle if it is due, with τ1's evaporation and deposit (section 4).

    Return false if the trails need more room first.
    """
    counters = colony.counters
    if counters.in_cycle < colony.ants and not (
        counters.in_cycle and counters.best_cost <= colony.target
    ):
        return True
    if colony.ant.transition.uses_pairs:
        if not has_room(trails, counters.best_ants):
            return False
        evaporate(trails)
        for best_ant in range(counters.best_ants):
            deposit(
                trails,
                colony.best_ants_cars[best_ant],
                _deposit_amount(colony.problem, counters.cycle_cost),
            )
        clamp(trails)
    cycle_costs[counters.cycles_ended] = counters.cycle_cost
    counters.cycles_ended += 1
    counters.in_cycle, counters.cycle_cost = 0, NO_COST
    return True


@inlined
def wants_another_ant(colony: ColonyState, until: int) -> bool:
    counters = colony.counters
    return counters.built < until and (counters.best_cost > colony.target or not counters.built)


@kernel
def run_packed_ants(
    colony: ColonyState, trails: Trails, until: int, cycle_costs: NDArray[np.int64]
) -> bool:
    """Send out ants up to a total of `until`. Return false if the trails need more room."""
    while end_cycle(colony, trails, cycle_costs):
        if not wants_another_ant(colony, until):
            return True
        _record_sequence(colony, build_packed(colony.ant, trails, colony.problem, colony.packing))
    return False


@kernel
def run_general_ants(
    colony: ColonyState, trails: Trails, until: int, cycle_costs: NDArray[np.int64]
) -> bool:
    """The same loop. It is a kernel of its own, so that a run compiles only one construction."""
    while end_cycle(colony, trails, cycle_costs):
        if not wants_another_ant(colony, until):
            return True
        _record_sequence(colony, build_general(colony.ant, trails, colony.problem, colony.prefix))
    return False


@kernel
def replace_sequence(colony: ColonyState, order: NDArray[np.int32], cost: int) -> None:
    """Record an improved order in place of the one that the ant built."""
    begin(colony.ant, colony.problem)
    for position, c in enumerate(order):
        place(colony.ant, c, position)
    _record_sequence(colony, cost)
