"""What is proved about an instance, and the exact check of such a proof.

A certificate lists disjoint groups of options. A group with prices is bounded by its relaxation,
and a single option without prices by counting. The bounds add up, each at its objective's weight,
and a production day adds its fewest possible colour changes.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.bounds import Group
from solver.bounds.counting import counting_bound
from solver.errors import InstanceError, SettingError
from solver.evaluation import Objective, objective_for
from solver.instance import Instance, Order
from solver.kernels.bounds import HIGHEST_PRICE, SCALE
from solver.paint import least_colour_changes, least_overrun

MOST_PACKINGS = 64


@dataclass(frozen=True)
class GroupBound:
    """The options of `group` have at least `bound` violations between them."""

    group: Group
    bound: int
    prices: dict[str, int] | None = None


def option_weight(instance: Instance, option: int) -> int:
    if instance.day is None:
        return 1
    return instance.day.weight("high" if instance.options[option].high_priority else "low")


def _colour_bound(instance: Instance) -> int:
    return instance.day.weight("colour") * least_colour_changes(instance) if instance.day else 0


class Proof:
    """The groups' bounds so far, and the best sum of disjoint ones."""

    def __init__(self, instance: Instance, objective: Objective, kept: Order = ()) -> None:
        self._instance = instance
        self._objective = objective
        self._group_bounds: dict[Group, GroupBound] = {}
        self._chosen: tuple[GroupBound, ...] = ()
        # Kept cars that break the batch limit can get by with fewer colour changes.
        is_valid = least_overrun(instance, kept) == least_overrun(instance)
        self.lower_bound = self._colour_bound = _colour_bound(instance) if is_valid else 0
        if instance.day:
            self.count_options()

    def count_options(self) -> None:
        for option in range(len(self._instance.options)):
            self.add(GroupBound((option,), counting_bound(self._instance, option, self._objective)))

    def add(self, part: GroupBound) -> None:
        if not self._weighted(part) or part.bound <= self.within(part.group, alone=True):
            return
        self._group_bounds[part.group] = part
        chosen = self._best_packing(list(self._group_bounds.values()))
        bound = self._colour_bound + sum(map(self._weighted, chosen))
        if bound > self.lower_bound:
            self._chosen, self.lower_bound = chosen, bound

    def within(self, group: Group, alone: bool = False) -> int:
        """The violations proved among these options; if `alone`, by a bound on exactly them."""
        if alone:
            return self._group_bounds[group].bound if group in self._group_bounds else 0
        inside = [
            part for part in list(self._group_bounds.values()) if set(part.group) <= set(group)
        ]
        return sum(part.bound for part in self._best_packing(inside))

    @property
    def conflict(self) -> Group:
        """The smallest group known to be unsatisfiable, among the options that weigh most."""

        def rank(part: GroupBound) -> tuple[int, int, int]:
            return -option_weight(self._instance, part.group[0]), len(part.group), -part.bound

        return min(self._group_bounds.values(), key=rank).group if self._group_bounds else ()

    def certificate(self) -> dict[str, Any] | None:
        if not self.lower_bound:
            return None
        groups = [
            {"options": list(part.group), "bound": part.bound, "prices": part.prices}
            for part in self._chosen
        ]
        return {"objective": self._objective, "lower_bound": self.lower_bound, "groups": groups}

    def _weighted(self, part: GroupBound) -> int:
        return part.bound * option_weight(self._instance, part.group[0])

    def _best_packing(self, group_bounds: list[GroupBound]) -> tuple[GroupBound, ...]:
        """Disjoint groups with a high sum, by a beam search that is exact for few options."""
        packings: list[tuple[int, int, tuple[GroupBound, ...]]] = [(0, 0, ())]
        for part in sorted(group_bounds, key=lambda part: -self._weighted(part) / len(part.group)):
            options, weighted = sum(1 << o for o in part.group), self._weighted(part)
            packings += [
                (total + weighted, used | options, (*chosen, part))
                for total, used, chosen in packings
                if not used & options
            ]
            packings = sorted(packings, key=lambda packing: -packing[0])[:MOST_PACKINGS]
        return packings[0][2]


def verify(instance: Instance, certificate: Any) -> int:
    """The lower bound that a certificate proves, checked in integers. Raises `InstanceError`."""
    _require(isinstance(certificate, dict), "it is not a JSON object")
    _require(isinstance(certificate.get("groups"), list), "it lists no groups")
    _require(type(certificate.get("lower_bound")) is int, "it states no whole lower bound")
    try:
        objective = objective_for(instance, certificate.get("objective", ""))
    except SettingError as error:
        raise InstanceError(f"the certificate is refused: {error}") from None
    total, free = _colour_bound(instance), set(range(len(instance.options)))
    for entry in certificate["groups"]:
        part = _read_group_bound(entry, free)
        free -= set(part.group)
        bound = _bound_of(instance, objective, part)
        names = ", ".join(instance.options[o].name for o in part.group)
        _require(bound >= part.bound, f"it claims {part.bound} for {names} but proves {bound}")
        total += part.bound * min(option_weight(instance, o) for o in part.group)
    stated = certificate["lower_bound"]
    _require(total >= stated, f"it claims a lower bound of {stated} but proves {total}")
    return stated


def _require(holds: bool, cause: str) -> None:
    if not holds:
        raise InstanceError(f"the certificate is refused: {cause}")


def _read_group_bound(entry: Any, free: set[int]) -> GroupBound:
    _require(isinstance(entry, dict), "a group is not a JSON object")
    group, bound, prices = entry.get("options"), entry.get("bound"), entry.get("prices")
    _require(isinstance(group, list) and len(group) > 0, "a group has no options")
    _require(all(type(o) is int and o in free for o in group), "an option is unknown or used twice")
    _require(len(set(group)) == len(group), "an option is used twice")
    _require(type(bound) is int, "a group states no whole bound")
    if prices is None:
        _require(len(group) == 1, "a group of several options has no prices")
    else:
        _require(isinstance(prices, dict), "a group's prices are not a JSON object")
        in_range = all(type(p) is int and abs(p) <= HIGHEST_PRICE for p in prices.values())
        _require(in_range, f"prices must be whole numbers of size {HIGHEST_PRICE} at most")
    return GroupBound(tuple(group), bound, prices)


def _bound_of(instance: Instance, objective: Objective, part: GroupBound) -> int:
    if part.prices is None:
        return counting_bound(instance, part.group[0], objective)
    # Imported here, so that only a certificate with prices loads Numba.
    from solver.bounds.relaxation import MOST_ARCS, finish, relax

    relaxation = finish(relax(instance, objective, part.group, MOST_ARCS))
    if relaxation is None:
        raise InstanceError("the certificate is refused: a group is too large to check")
    names = relaxation.pattern_names
    _require(set(names) == set(part.prices), "its prices are not for this instance's classes")
    prices = np.array([part.prices[name] for name in names], np.int64)
    return -(-finish(relaxation.value(prices)) // SCALE)
