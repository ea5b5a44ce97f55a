"""The construction for any instance, with colours, priorities, earlier cars and kept cars."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bits import Word, count_bits, has_bit, uniform
from solver.kernels.choice import (
    Ant,
    begin,
    cars_left,
    drawn,
    heuristic,
    place,
    set_class_pheromone,
    weight,
)
from solver.kernels.compiling import inlined, kernel, record
from solver.kernels.line import Line
from solver.kernels.trails import Trails, pair_pheromone, row_of

BLOCKED = 2**60


class Stations(NamedTuple):
    """What an ant knows of the line behind it, and what it makes of the next position."""

    load: NDArray[np.int64]  # By option, of the last q - 1 cars.
    colour_left: NDArray[np.int64]
    colour_price: NDArray[np.int64]  # BLOCKED where the batch limit forbids the colour.
    price: NDArray[np.int64]  # By class: the cost that it adds, less what every class adds.
    now: Any


def stations_of(line: Line) -> Stations:
    colours = int(line.colour.max()) + 1
    return Stations(
        load=np.zeros_like(line.window),
        colour_left=np.zeros(colours, np.int64),
        colour_price=np.zeros(colours, np.int64),
        price=np.zeros_like(line.demand),
        now=record(
            position=0, cost=0, colour=0, batch=0, full=np.uint64(0), unavoidable=0, candidates=0
        ),
    )


@inlined
def _needs_at(ant: Ant, line: Line, position: int) -> Word:
    if 0 <= position < line.cars:
        return line.needs[ant.order[position]]
    if -len(line.earlier) <= position < 0:
        return line.needs[line.earlier[position]]
    return np.uint64(0)


@inlined
def _overload(line: Line, option: int, load: int) -> int:
    return min(max(load - line.capacity[option], 0), line.worst)


@inlined
def _price_colours(line: Line, stations: Stations) -> None:
    """Block the colours after which more cars than necessary would pass the batch limit.

    Only the most numerous colour can run out of other cars to break up its batches.
    """
    now, left, limit = stations.now, stations.colour_left, line.batch_limit
    most = 0
    for colour in range(len(left)):
        if left[colour] > left[most]:
            most = colour
    room = limit * (line.cars - now.position - left[most])
    least = BLOCKED
    for colour in range(len(left)):
        batch = now.batch + 1 if colour == now.colour else 1
        crowd = left[most] - (1 + max(limit - batch, 0) if colour == most else 0)
        overrun = (batch > limit) + max(crowd - room, 0) if left[colour] else BLOCKED
        stations.colour_price[colour] = overrun
        least = min(least, overrun)
    for colour in range(len(left)):
        change = line.colour_weight if 0 <= now.colour != colour else 0
        stations.colour_price[colour] = (
            change if stations.colour_price[colour] == least else BLOCKED
        )


@inlined
def _weigh_candidates(ant: Ant, trails: Trails, line: Line, stations: Stations) -> None:
    now = stations.now
    full, unavoidable = np.uint64(0), 0
    for option, load in enumerate(stations.load):
        already = _overload(line, option, load)
        full |= np.uint64(_overload(line, option, load + 1) - already) << np.uint64(option)
        unavoidable += already
    now.full, now.unavoidable = full, unavoidable
    if line.is_day:
        _price_colours(line, stations)

    high, low, least = full & line.high_options, full & ~line.high_options, BLOCKED
    for c in range(len(line.needs)):
        price = line.high_weight * count_bits(line.needs[c] & high)
        if line.is_day:
            price += line.low_weight * count_bits(line.needs[c] & low)
            price += stations.colour_price[np.uint64(line.colour[c])]
        stations.price[c] = price if cars_left(ant, c) else BLOCKED
        least = min(least, stations.price[c])

    count = 0
    for c in range(len(line.needs)):
        ant.candidates[np.uint64(count)] = c
        count += stations.price[c] == least
    weights, row = 0.0, row_of(trails, ant.cars[max(now.position - 1, 0)])
    for index in range(count):
        weights += weight(ant, trails, row, ant.candidates[index], now.position)
        ant.cumulative[index] = weights
    now.candidates = count


@inlined
def _violations_added(line: Line, stations: Stations, c: int) -> int:
    return count_bits(line.needs[c] & stations.now.full) + stations.now.unavoidable


@inlined
def _is_stuck(ant: Ant, line: Line, stations: Stations) -> bool:
    for index in range(stations.now.candidates):
        if not _violations_added(line, stations, ant.candidates[index]):
            return False
    return True


@inlined
def _close_windows(ant: Ant, line: Line, stations: Stations, position: int) -> None:
    """Add the cost of the windows that end at a position, and slide them on."""
    needs = _needs_at(ant, line, position)
    for option, window in enumerate(line.window):
        load = stations.load[option] + has_bit(needs, option)
        start = position - window + 1
        if (position >= 0 and start < line.cars) if line.is_day else start >= 0:
            is_high = has_bit(line.high_options, option)
            unit = line.high_weight if is_high else line.low_weight
            stations.now.cost += unit * _overload(line, option, load)
        stations.load[option] = load - has_bit(_needs_at(ant, line, start), option)


@inlined
def _append(ant: Ant, line: Line, stations: Stations, c: int) -> None:
    now, colour = stations.now, line.colour[c]
    place(ant, c, now.position)
    _close_windows(ant, line, stations, now.position)
    if 0 <= now.colour != colour:
        now.cost += line.colour_weight
    now.batch = now.batch + 1 if colour == now.colour else 1
    now.colour = colour
    stations.colour_left[colour] -= 1
    now.position += 1


@kernel
def begin_general(ant: Ant, line: Line, stations: Stations) -> None:
    begin(ant, line)
    now = stations.now
    now.position, now.cost, now.colour, now.batch = 0, 0, line.earlier_colour, 0
    stations.colour_left[:] = 0
    for c, demand in enumerate(line.demand):
        stations.colour_left[line.colour[c]] += demand
    for option, window in enumerate(line.window):
        stations.load[option] = 0
        for position in range(max(1 - window, -len(line.earlier)), 0):
            stations.load[option] += has_bit(_needs_at(ant, line, position), option)
    for kept in line.kept:
        _append(ant, line, stations, np.int64(kept))


@kernel
def extend_general(ant: Ant, trails: Trails, line: Line, stations: Stations, length: int) -> None:
    """Add cars until the sequence has this length."""
    while stations.now.position < length:
        _weigh_candidates(ant, trails, line, stations)
        chosen = drawn(ant, stations.now.candidates, uniform(ant.dice))
        if ant.rule.uses_classes and _is_stuck(ant, line, stations):
            for c in range(len(line.needs)):
                gain = _violations_added(line, stations, c) if cars_left(ant, c) else 0
                set_class_pheromone(ant, c, ant.class_pheromone[c] + gain)
        _append(ant, line, stations, chosen)


@inlined
def build_general(ant: Ant, trails: Trails, line: Line, stations: Stations) -> int:
    """Let one ant build its sequence, and return the cost."""
    begin_general(ant, line, stations)
    extend_general(ant, trails, line, stations, line.cars)
    if line.is_day:
        for position in range(line.cars, line.cars + line.longest_window):
            _close_windows(ant, line, stations, position)
    return stations.now.cost


@kernel
def read_factors(ant: Ant, trails: Trails, position: int, out: NDArray[np.float64]) -> None:
    """For each class with cars left, its η and its τ1 after the car before `position`."""
    for c in range(len(ant.next_car)):
        if cars_left(ant, c):
            out[c, 0] = heuristic(ant, c, position)
            if ant.rule.uses_pairs and position:
                out[c, 1] = pair_pheromone(
                    trails, row_of(trails, ant.cars[position - 1]), ant.next_car[c]
                )
