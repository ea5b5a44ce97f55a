"""Pins and due positions. Each is a hard rule on one car's identifier."""

import re
from typing import Literal, NamedTuple

from solver.editing.identifiers import identifier_heading
from solver.instance import Instance
from solver.rules.columns import folded
from solver.rules.rule import Rule

Kind = Literal["pin", "due"]


class Placement(NamedTuple):
    """A car stands at `position`, from 1, if pinned, and there or sooner if due."""

    car: str
    kind: Kind
    position: int

    def __str__(self) -> str:
        verb = "pinned at" if self.kind == "pin" else "due by"
        return f"{self.car} {verb} position {self.position:,}"

    def is_met_at(self, position: int) -> bool:
        return position == self.position or (self.kind == "due" and position < self.position)

    def rule(self, heading: str) -> Rule:
        first = self.position if self.kind == "pin" else None
        condition = _condition(heading, self.car)
        return Rule(condition, 1, first=first, last=self.position, priority="hard", name=str(self))


def placements(instance: Instance) -> dict[int, Placement]:
    """By index, the rules that are pins or due positions, whoever wrote them."""
    found, heading = {}, ""
    for index, match in enumerate(instance.matches if instance.identifiers else ()):
        rule = match.rule
        if rule.priority != "hard" or rule.at_least != 1 or rule.in_any or rule.in_each:
            continue
        classes = [c for c in match.cars if instance.classes[c].demand]
        if instance.demand[classes].sum() != 1:
            continue
        car = str(instance.identifiers[instance.given_order.index(classes[0])])
        heading = heading or identifier_heading(instance)
        positions = rule.range_in(instance.car_count)
        is_pin = rule.first is not None and len(positions) == 1
        if _bare(rule.cars) == _bare(_condition(heading, car)) and (is_pin or not positions.start):
            found[index] = Placement(car, "pin" if is_pin else "due", positions.stop)
    return found


def _condition(heading: str, car: str) -> str:
    def operand(text: str) -> str:
        return text if re.fullmatch(r"[\w./-]+", text) else '"' + text.replace('"', '""') + '"'

    return f"{operand(heading)} = {operand(car)}"


def _bare(condition: str) -> str:
    return re.sub(r'[\s"]', "", folded(condition))
