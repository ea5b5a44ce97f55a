"""The best cost that a workspace's runs have found on each instance."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import Case, QuerySet, When, Window
from django.db.models.fields.json import KT
from django.db.models.functions import RowNumber

from carseqweb.runs.findings import rank_of
from carseqweb.runs.models import Run


@dataclass(frozen=True)
class BestCost:
    """`hard` and `batch_overrun` are as in `Score`: a valid sequence has neither."""

    run: int
    objective: str
    cost: int
    is_optimal: bool
    hard: int
    batch_overrun: int

    @property
    def rank(self) -> tuple[int, int, int]:
        return self.hard, self.batch_overrun, self.cost


def best_costs(runs: QuerySet[Run]) -> dict[int, list[BestCost]]:
    """By instance id, one for each objective that was used, since their costs do not compare.

    The default objective, `windows`, comes first.
    """
    # A re-plan's proof may hold only for sequences that start with its kept cars.
    unproved = Case(When(status="optimal", settings__keep=0, then=0), default=1)
    found = runs.filter(cost__isnull=False).annotate(
        objective=KT("settings__objective"), unproved=unproved
    )
    sorting = ("cost", "unproved", "pk")
    place = Window(RowNumber(), partition_by=["instance", "objective"], order_by=sorting)
    cheapest = found.annotate(place=place).filter(place=1).values("pk")
    best = _best_among(found.filter(pk__in=cheapest))
    # Validity is in the packed score, so other runs are read only where the cheapest is invalid.
    if invalid := {key[0] for key, each in best.items() if each.hard or each.batch_overrun}:
        best |= _best_among(found.filter(instance__in=invalid).order_by(*sorting))
    by_instance = defaultdict(list)
    for key in sorted(best, reverse=True):
        by_instance[key[0]].append(best[key])
    return dict(by_instance)


def _best_among(runs: QuerySet[Run]) -> dict[tuple[int, str], BestCost]:
    best: dict[tuple[int, str], BestCost] = {}
    columns = ("pk", "instance", "objective", "cost", "unproved", "packed_findings")
    for pk, instance, objective, cost, unproved, findings in runs.values_list(*columns):
        each = BestCost(pk, objective, cost, not unproved, *rank_of(cost, findings)[:2])
        key = instance, objective
        if key not in best or each.rank < best[key].rank:
            best[key] = each
    return best
