"""A colony's cycle: its ants build in turn, then the best of them lay τ1."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.choice import Ant, begin, evaporate_class_pheromone, place
from solver.kernels.compiling import NO_COST, copy_into, inlined, kernel
from solver.kernels.general_ant import Stations, build_general
from solver.kernels.line import Line
from solver.kernels.packed_ant import Packing, build_packed
from solver.kernels.trails import Trails, clamp, deposit, evaporate, has_room


class Nest(NamedTuple):
    line: Line
    packing: Packing
    stations: Stations
    ant: Ant
    ants: int
    goal: int
    leaders: NDArray[np.int32]  # The cars of the ants that share this cycle's best cost.
    cycle_order: NDArray[np.int32]
    best_order: NDArray[np.int32]
    tally: Any  # A record: built, in_cycle, leaders, cycle_cost, best_cost, cycles_ended.


@inlined
def build(nest: Nest, trails: Trails) -> int:
    if nest.packing.fits:
        return build_packed(nest.ant, trails, nest.line, nest.packing)
    return build_general(nest.ant, trails, nest.line, nest.stations)


@inlined
def come_home(nest: Nest, cost: int) -> None:
    """Take note of an ant's finished sequence."""
    ant, tally = nest.ant, nest.tally
    tally.built += 1
    tally.in_cycle += 1
    if ant.rule.uses_classes:
        evaporate_class_pheromone(ant)
    if cost < tally.cycle_cost:
        tally.cycle_cost, tally.leaders = cost, 0
        copy_into(nest.cycle_order, ant.order)
    if cost == tally.cycle_cost and ant.rule.uses_pairs:
        copy_into(nest.leaders[tally.leaders], ant.cars)
        tally.leaders += 1
    if cost < tally.best_cost:
        tally.best_cost = cost
        copy_into(nest.best_order, ant.order)


@inlined
def _deposit_amount(line: Line, cost: int) -> float:
    """1/cost. A day's score is read in units of its leading objective, or nothing would be laid."""
    unit = 1
    for weight in (line.high_weight, line.low_weight, line.colour_weight):
        if unit < weight <= cost:
            unit = weight
    return unit / max(cost, 1)


@kernel
def end_cycle(nest: Nest, trails: Trails, cycle_costs: NDArray[np.int64]) -> bool:
    """End the cycle if it is due. Return false if the trails need more room first."""
    tally = nest.tally
    if tally.in_cycle < nest.ants and not (tally.in_cycle and tally.best_cost <= nest.goal):
        return True
    if nest.ant.rule.uses_pairs:
        if not has_room(trails, tally.leaders):
            return False
        evaporate(trails)
        for leader in range(tally.leaders):
            deposit(trails, nest.leaders[leader], _deposit_amount(nest.line, tally.cycle_cost))
        clamp(trails)
    cycle_costs[tally.cycles_ended] = tally.cycle_cost
    tally.cycles_ended += 1
    tally.in_cycle, tally.cycle_cost = 0, NO_COST
    return True


@inlined
def wants_another_ant(nest: Nest, built: int) -> bool:
    tally = nest.tally
    return tally.built < built and (tally.best_cost > nest.goal or not tally.built)


@kernel
def run_ants(nest: Nest, trails: Trails, built: int, cycle_costs: NDArray[np.int64]) -> bool:
    """Send out ants until `built` sequences exist. Return false if the trails need more room."""
    while end_cycle(nest, trails, cycle_costs):
        if not wants_another_ant(nest, built):
            return True
        come_home(nest, build(nest, trails))
    return False


@kernel
def build_one(nest: Nest, trails: Trails, built: int) -> bool:
    """Let the next ant build, if one is wanted. `adopt` must follow."""
    if not wants_another_ant(nest, built):
        return False
    build(nest, trails)
    return True


@kernel
def adopt(nest: Nest, order: NDArray[np.int32], cost: int) -> None:
    """Bring the ant home with an improved order in place of its own."""
    begin(nest.ant, nest.line)
    for position, c in enumerate(order):
        place(nest.ant, c, position)
    come_home(nest, cost)
