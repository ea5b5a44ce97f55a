"""Asks whether any sequence meets the lower bound that `auto` proves, by integer programming.

Such a sequence can use only the arcs of the relaxation whose detour, at the certificate's prices,
fits within the bound. Few do. The programme counts how often each is taken: a path from the start
that meets the demand. Loose cycles are cut off as they appear. "Infeasible" means that the bound
cannot be met; it rests on HiGHS's floating-point search, not on a certificate.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

import solver
from benchmarks.public_sets import classic, parser_for
from solver.bounds.relaxation import MOST_ARCS, Relaxation, finish, relax
from solver.kernels.paths import SCALE

Node = tuple[int, int]  # The phase (the position, for the first few cars) and the state.
START = (0, 0)


def usable_arcs(relaxation: Relaxation, prices: NDArray[np.int64], cost: int) -> list["Arc"]:
    """The arcs that some path of at most this cost takes."""
    graph, last_phase = relaxation.graph, len(relaxation.graph.cost) - 1
    priced = graph.cost.astype(np.int64) * SCALE - prices
    onward = np.zeros((relaxation.cars + 1, len(graph.codes)), np.int64)
    for t in reversed(range(relaxation.cars)):
        onward[t] = (priced[min(t, last_phase)] + onward[t + 1][graph.following]).min(axis=1)
    allowed = cost * SCALE - prices @ relaxation.demand
    usable, reached = np.zeros(priced.shape, bool), np.full(len(graph.codes), 2**60)
    reached[0] = 0
    for t in range(relaxation.cars):
        through = reached[:, None] + priced[min(t, last_phase)]
        usable[min(t, last_phase)] |= through + onward[t + 1][graph.following] <= allowed
        reached = np.full(len(graph.codes), 2**60)
        np.minimum.at(reached, graph.following.ravel(), through.ravel())
    return [
        Arc(
            (phase, state),
            (min(phase + 1, last_phase), int(graph.following[state, pattern])),
            pattern,
            int(graph.cost[phase, state, pattern]),
        )
        for phase, state, pattern in np.argwhere(usable).tolist()
    ]


class Arc(NamedTuple):
    tail: Node
    head: Node
    pattern: int
    cost: int


def reachable(arcs: Iterable[Arc], start: Node) -> set[Node]:
    heads = defaultdict(list)
    for arc in arcs:
        heads[arc.tail].append(arc.head)
    found, waiting = {start}, [start]
    while waiting:
        new = set(heads[waiting.pop()]) - found
        found |= new
        waiting += new
    return found


class Flow:
    """How often each arc is taken by a path from the start that meets the demand."""

    def __init__(self, arcs: list[Arc], demand: list[int], cost: int) -> None:
        self.demand = demand
        self.model = model = highspy.Highs()
        model.silent()
        self.taken = {arc: model.addIntegral(0, demand[arc.pattern]) for arc in arcs}
        last_phase = max(arc.head[0] for arc in arcs)
        for node in {arc.tail for arc in arcs}:
            net = self.sum(a for a in arcs if a.head == node)
            net -= self.sum(a for a in arcs if a.tail == node)
            # One unit leaves the start, and may end at any node of the last phase.
            model.addConstr(net >= 0 if node[0] == last_phase else net == -int(node == START))
        for pattern, cars in enumerate(demand):
            model.addConstr(self.sum(a for a in arcs if a.pattern == pattern) == cars)
        model.addConstr(model.qsum(arc.cost * self.taken[arc] for arc in arcs) <= cost)

    def sum(self, arcs: Iterable[Arc]) -> Any:
        return self.model.qsum(self.taken[arc] for arc in arcs)

    def require_entry(self, nodes: set[Node]) -> None:
        """No arc may leave these nodes unless the path enters them."""
        entries = self.sum(a for a in self.taken if a.head in nodes and a.tail not in nodes)
        for pattern, cars in enumerate(self.demand):
            if inside := [a for a in self.taken if a.tail in nodes and a.pattern == pattern]:
                self.model.addConstr(self.sum(inside) <= cars * entries)

    def solve(self, seconds: float) -> Counter[Arc] | str:
        self.model.setOptionValue("time_limit", seconds)
        self.model.run()
        if self.model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return self.model.modelStatusToString(self.model.getModelStatus())
        counts = np.rint(self.model.getSolution().col_value).astype(int).tolist()
        return +Counter(dict(zip(self.taken, counts, strict=True)))


def connected_flow(
    arcs: list[Arc], demand: list[int], cost: int, seconds: float
) -> list[int] | str:
    """The patterns along a path of this cost, or why none was found."""
    flow, deadline = Flow(arcs, demand, cost), time.monotonic() + seconds
    onward = {node: reachable(arcs, node) for node in {arc.head for arc in arcs}}
    components = {frozenset(n for n in onward[node] if node in onward[n]) for node in onward}
    for component in components:
        if any(arc.tail in component and arc.head in component for arc in arcs):
            flow.require_entry(set(component))
    while not isinstance(counts := flow.solve(max(deadline - time.monotonic(), 0)), str):
        loose = {arc.tail for arc in counts} - reachable(counts, START)
        if not loose:
            return euler_path(counts)
        while loose:
            cycle = reachable(counts, min(loose)) & loose
            flow.require_entry(cycle)
            loose -= cycle
    return counts


def euler_path(counts: Counter[Arc]) -> list[int]:
    leaving = defaultdict(list)
    for arc in counts.elements():
        leaving[arc.tail].append(arc)
    trail, patterns = [leaving[START].pop()], []
    while trail:
        if leaving[trail[-1].head]:
            trail.append(leaving[trail[-1].head].pop())
        else:
            patterns.append(trail.pop().pattern)
    return patterns[::-1]


def examine(instance: solver.Instance, seconds: float) -> None:
    result = solver.solve(instance, time_limit=10, threads=2)
    print(f"{instance.name}: cost {result.cost}, proved bound {result.lower_bound}")
    groups = result.certificate["groups"] if result.certificate else []
    if len(groups) != 1 or not groups[0]["prices"]:
        raise SystemExit("This needs a bound that comes from one priced group of options.")
    relaxation = finish(relax(instance, "windows", tuple(groups[0]["options"]), MOST_ARCS))
    assert relaxation is not None
    prices = np.array([groups[0]["prices"][name] for name in relaxation.pattern_names])
    arcs, began = usable_arcs(relaxation, prices, result.lower_bound), time.monotonic()
    path = connected_flow(arcs, relaxation.demand.tolist(), result.lower_bound, seconds)
    verdict = path if isinstance(path, str) else f"found, as patterns {path}"
    print(f"A path of cost {result.lower_bound} over {len(arcs):,} arcs: {verdict}")
    print(f"{time.monotonic() - began:.0f} s")


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("instance", nargs="?", default="pb_300_05")
    parser.add_argument("--seconds", type=float, default=120)
    arguments = parser.parse_args()
    examine(classic(arguments.data, arguments.instance), arguments.seconds)
