"""The Lagrangian subproblem of the lower bound: the cheapest string of classes under dual prices.

It is a shortest path, found in integers. Each option has a finite automaton that remembers what it
must of the last q - 1 cars. A node is one state of each, and an arc appends a car.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.bounds import SCALE
from solver.kernels.compiling import Array3D, Matrix, inlined, kernel
from solver.kernels.records import NO_COST, Record
from solver.kernels.rng import scaled


class Automata(NamedTuple):
    """The automata of a group's options, padded to one size. See `bounds.automaton`."""

    following: Array3D[np.int64]  # [option, state, needed]
    cost: Array3D[np.int64]
    closing: Matrix[np.int64]  # [option, state]
    radix: NDArray[np.int64]
    # By option: the first positions, where no counted window ends.
    first_counted: NDArray[np.int64]
    patterns: Matrix[np.int64]  # [pattern, option]: the classes, as far as the group can tell.


class Exploration(Record):
    states: int = 0  # Found so far.
    explored: int = 0  # Those whose arcs are filled in.


class Graph(NamedTuple):
    codes: NDArray[np.int64]  # By state: its options' states in mixed radix. State 0 is the start.
    following: Matrix[np.uint32]  # [state, pattern]
    cost: Array3D[np.uint8]  # [position, state, pattern]; the last position stands for the rest.
    closing: NDArray[np.int32]


@inlined
def _state_of(graph: Graph, index: NDArray[np.int32], code: int, found: Exploration) -> int:
    """Look a code up in a hash table, adding it if it is new. -1 if the graph is full."""
    slot = scaled((np.uint64(code) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32), len(index))
    while index[slot] and graph.codes[index[slot] - 1] != code:
        slot = slot + 1 if slot + 1 < len(index) else 0
    if not index[slot]:
        if found.states == len(graph.codes):
            return -1
        graph.codes[found.states] = code
        found.states += 1
        index[slot] = found.states
    return index[slot] - 1


@kernel
def explore(
    automata: Automata, graph: Graph, index: NDArray[np.int32], found: Exploration, states: int
) -> bool:
    """Fill in the arcs of up to this many more states. Return false if the graph is too large."""
    if not found.states:
        _state_of(graph, index, graph.codes[0], found)
    for state in range(found.explored, found.explored + states):
        if state == found.states:
            break
        for pattern, needs in enumerate(automata.patterns):
            rest, code, place, closing = graph.codes[state], 0, 1, 0
            for option, radix in enumerate(automata.radix):
                rest, own = divmod(rest, radix)
                code += place * automata.following[option, own, needs[option]]
                place *= radix
                closing += automata.closing[option, own]
                for position in range(automata.first_counted[option], len(graph.cost)):
                    graph.cost[position, state, pattern] += automata.cost[
                        option, own, needs[option]
                    ]
            following = _state_of(graph, index, code, found)
            if following < 0:
                return False
            graph.following[state, pattern], graph.closing[state] = following, closing
        found.explored += 1
    return True


@kernel
def step_back(
    graph: Graph, prices: NDArray[np.int64], values: Matrix[np.int32], position: int, steps: int
) -> int:
    """Work out the cheapest way on from each state, at `steps` positions before `position`.

    `values` is a ring of rows by position. Each row is stored relative to its first state, which
    keeps it small whatever the prices; the sum of what was taken off is returned.
    """
    offset = 0
    for t in range(position - 1, position - 1 - steps, -1):
        later, row = values[(t + 1) % len(values)], values[t % len(values)]
        costs, first = graph.cost[min(t, len(graph.cost) - 1)], 0
        for state in range(len(row)):
            cheapest = NO_COST
            for pattern in range(len(prices)):
                value = costs[state, pattern] * SCALE - prices[pattern]
                cheapest = min(cheapest, value + later[graph.following[state, pattern]])
            if state == 0:
                first = cheapest
            row[state] = cheapest - first
        offset += first
    return offset


@kernel
def trace(
    graph: Graph, prices: NDArray[np.int64], values: Matrix[np.int32], counts: NDArray[np.int64]
) -> int:
    """Count each pattern on a shortest path, and return its violations. Needs every row."""
    state = violations = 0
    for t in range(len(values) - 1):
        costs = graph.cost[min(t, len(graph.cost) - 1)]
        cheapest, chosen = NO_COST, 0
        for pattern in range(len(prices)):
            value = costs[state, pattern] * SCALE - prices[pattern]
            value += values[t + 1, graph.following[state, pattern]]
            if value < cheapest:
                cheapest, chosen = value, pattern
        counts[chosen] += 1
        violations += costs[state, chosen]
        state = graph.following[state, chosen]
    return violations + graph.closing[state]
