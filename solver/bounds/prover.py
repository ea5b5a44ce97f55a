"""Chooses which groups of options to bound, from small graphs to large ones."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from solver.bounds import Group
from solver.bounds.automaton import LONGEST_WINDOW
from solver.bounds.certificate import GroupBound, Proof, option_weight
from solver.bounds.column_generation import find_prices
from solver.bounds.relaxation import CHUNK, MOST_ARCS, Job, Relaxation, relax
from solver.evaluation import Objective, evaluate
from solver.instance import Instance
from solver.kernels.bounds.shortest_paths import explore, step_back, trace

# Arcs visited by one cheapest path, and how many ways to split the options to try at that size.
EFFORT_LEVELS = (
    (2_000_000, 1),
    (100_000_000, 1),
    (20_000_000, 12),
    (500_000_000, 2),
    (100_000_000, 12),
)
MOST_PATH_VALUES = 30_000_000
MOST_PATTERNS = 200
PROVER_KERNELS = (explore, step_back, trace)


class Prover:
    """`incumbent` gives the best order so far: a group cannot be bounded above its cost there."""

    def __init__(
        self,
        instance: Instance,
        objective: Objective,
        proof: Proof,
        incumbent: Callable[[], NDArray[np.int32]],
    ) -> None:
        self._instance = instance
        self._objective = objective
        self._proof = proof
        self._incumbent = incumbent
        self._tried: set[Group] = set()
        self._needed_in_conflict: set[Group] = set()
        self._arcs: dict[Group, int] = {}
        self._too_large: dict[Group, int] = {}

    def raise_bound(self) -> Job[None]:
        random = np.random.default_rng(0)
        for work, splits in EFFORT_LEVELS:
            most_arcs = min(work // self._instance.car_count, MOST_ARCS)
            for split in range(splits):
                for options in self._options_by_weight():
                    noise = random.random(len(options)) * (0.5 if splits > 1 and split else 0)
                    urgency = self._instance.utilisation[list(options)] + noise
                    ranked = [options[i] for i in np.argsort(-urgency, kind="stable")]
                    yield from self._split_and_bound(ranked, most_arcs)
            if work > EFFORT_LEVELS[0][0]:
                yield from self.narrow_conflict()

    def narrow_conflict(self) -> Job[None]:
        """Drop options from the conflict, the least used first, while it stays unsatisfiable."""
        ranked = sorted(self._proof.conflict, key=lambda o: self._instance.utilisation[o])
        for option in ranked:
            rest = tuple(o for o in self._proof.conflict if o != option)
            if rest and rest not in self._needed_in_conflict and rest != self._proof.conflict:
                if self._cost_in_incumbent(rest):
                    yield from self._bound(rest, enough=1)
                self._needed_in_conflict.add(rest)

    def _options_by_weight(self) -> list[Group]:
        """The options that a relaxation can hold, apart by priority, the weightiest first."""
        by_weight: dict[int, Group] = {}
        for o, option in enumerate(self._instance.options):
            if option.capacity < option.window <= LONGEST_WINDOW:
                weight = option_weight(self._instance, o)
                by_weight[weight] = (*by_weight.get(weight, ()), o)
        return [by_weight[weight] for weight in sorted(by_weight, reverse=True) if weight]

    def _split_and_bound(self, ranked: list[int], most_arcs: int) -> Job[None]:
        while ranked and self._cost_in_incumbent(tuple(ranked)) > self._proof.within(tuple(ranked)):
            group: Group = ()
            for option in ranked:
                larger = tuple(sorted((*group, option)))
                if (yield from self._fits(larger, most_arcs)):
                    group = larger
            if not group:
                return
            ranked = [option for option in ranked if option not in group]
            if group not in self._tried:
                self._tried.add(group)
                yield from self._bound(group)
        yield CHUNK

    def _fits(self, group: Group, most_arcs: int) -> Job[bool]:
        if group not in self._arcs and self._too_large.get(group, 0) < most_arcs:
            relaxation = yield from relax(self._instance, self._objective, group, most_arcs)
            if relaxation and self._is_affordable(relaxation):
                self._arcs[group] = relaxation.graph.following.size
            else:
                self._too_large[group] = most_arcs
        return group in self._arcs and self._arcs[group] <= most_arcs

    def _is_affordable(self, relaxation: Relaxation) -> bool:
        states, patterns = relaxation.graph.following.shape
        return patterns <= MOST_PATTERNS and states * relaxation.cars <= MOST_PATH_VALUES

    def _cost_in_incumbent(self, group: Group) -> int:
        score = evaluate(self._instance, self._incumbent(), self._objective)
        return sum(score.by_option[o] for o in group)

    def _bound(self, group: Group, enough: int | None = None) -> Job[None]:
        known = self._proof.within(group)
        enough = enough or self._cost_in_incumbent(group)
        if known >= enough:
            return
        relaxation = yield from relax(self._instance, self._objective, group, MOST_ARCS)
        if relaxation is None:
            return
        names = relaxation.pattern_names

        def record_bound(bound: int, prices: NDArray[np.int64]) -> None:
            self._proof.add(
                GroupBound(group, bound, dict(zip(names, prices.tolist(), strict=True)))
            )

        yield from find_prices(relaxation, known, enough, record_bound)
