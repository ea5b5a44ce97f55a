"""Tests rules on an instance's cars, those of the day before included."""

import numpy as np

from solver.errors import InstanceError
from solver.instance import Instance
from solver.rules.columns import CarTable, Mask, folded
from solver.rules.conditions import Clause, parse
from solver.rules.rule import Rule
from solver.wording import counted, listed, quoted


class Matcher:
    """Its masks have an entry for each listed car, or for each class where no cars are listed.

    Then come the cars of the day before, at `earlier`, and the classes that have no car at all.
    `order` gives each entry's class, and `quantities` how many of the day's cars it stands for.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        today = list(instance.given_order) or np.flatnonzero(instance.demand).tolist()
        before = list(instance.day.earlier) if instance.day else []
        unused = sorted(set(range(len(instance.classes))) - {*today, *before})
        self.order = np.array([*today, *before, *unused], np.int64)
        self.earlier = slice(len(today), len(today) + len(before))
        self.quantities = np.zeros_like(self.order)
        self.quantities[: len(today)] = 1 if instance.given_order else instance.demand[today]
        headings, rows = (instance.columns, instance.rows) if instance.rows else ((), ())
        self._today = CarTable(instance, today, headings, rows)
        self._before = CarTable(instance, before, instance.earlier_columns, instance.earlier_rows)

    def test(self, rule: Rule) -> tuple[Mask, Mask, list[str]]:
        """The entries that match Cars, those that match Before and not Cars, and any doubts."""
        doubts: list[str] = []
        cars, before = np.zeros((2, len(self.order)), np.bool_)
        today = slice(self.earlier.start)
        clauses = parse(rule.cars, self._today)
        cars[today] = self._matches(clauses, doubts)
        if self.earlier.stop > self.earlier.start:
            cars[self.earlier] = self._matches_before(clauses, rule.reaches_back)
        if rule.before:
            before[today] = self._matches(parse(rule.before, self._today), doubts) & ~cars[today]
        else:
            self._check_spans(rule, doubts)
        if not cars[today].any() and not doubts:
            doubts.append(f"no car matches {quoted(rule.cars)}")
        return cars, before, doubts

    def _matches(self, clauses: list[Clause], doubts: list[str]) -> Mask:
        masks = []
        for clause in clauses:
            column = self._today.column(clause.heading)
            assert column is not None
            masks.append(clause.matches(column))
            if unknown := [quoted(value) for value in clause.unknown_values(column)]:
                doubts.append(f"no car has {listed(unknown)} under {column.heading}")
        return np.logical_and.reduce(masks)

    def _matches_before(self, clauses: list[Clause], is_needed: bool) -> Mask | bool:
        masks = []
        for clause in clauses:
            column = self._before.column(clause.heading) or self._before.column(
                self._role_of(clause.heading)
            )
            if column is None and is_needed:
                raise InstanceError(
                    f"its windows reach back into the day before, which has no column "
                    f"{quoted(clause.heading)}: add it there, or set From to 1"
                )
            if column is None:
                return False
            masks.append(clause.matches(column))
        return np.logical_and.reduce(masks)

    def _role_of(self, heading: str) -> str:
        """`colour` or `class` for the column that gives those, whatever its heading."""
        cells = list(map(folded, self._today.cells(folded(heading))))
        roles = self._today.derived.items()
        return next((role for role, values in roles if list(map(folded, values)) == cells), "")

    def _check_spans(self, rule: Rule, doubts: list[str]) -> None:
        spans = rule.spans(self._instance.car_count, self.earlier.stop - self.earlier.start)
        if (rule.at_least or 0) > spans.length:
            positions = counted(spans.length, "position")
            raise InstanceError(f"At least {rule.at_least:,} cars do not fit into {positions}")
        if not spans.number and not rule.is_ratio:
            doubts.append(f"its range is shorter than {spans.length:,} cars, so it never applies")
