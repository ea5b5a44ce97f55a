"""The lists of instances and of runs."""

import json
from functools import cache

from django.db.models import FloatField, Q, QuerySet, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.db.models.lookups import Exact
from django.http import HttpRequest, HttpResponse

from carseqweb.access import Access, access_of
from carseqweb.pages.queries import id_in
from carseqweb.runs.best_costs import BestCost, best_costs
from carseqweb.runs.describe import for_summaries
from carseqweb.runs.findings import outcome_of, rank_of, stored_findings
from carseqweb.runs.labels import default_title
from carseqweb.runs.listing import (
    Column,
    Listing,
    name_contains,
    name_keys,
    natural_key,
    newest_first,
)
from carseqweb.runs.models import Run, State, StoredInstance
from solver.algorithms import ALGORITHMS


def _title_keys(runs: QuerySet[Run]) -> dict[int, str]:
    key = cache(natural_key)

    @cache
    def before_instance(algorithm: str, parameters: str) -> str:
        return natural_key(default_title(algorithm, json.loads(parameters), ""))

    parameters_text = Cast("settings__parameters", TextField())
    rows = runs.values_list("pk", "name", "algorithm", parameters_text, "instance__name")
    return {
        pk: key(name) or before_instance(algorithm, parameters) + key(instance)
        for pk, name, algorithm, parameters, instance in rows
    }


def _rank_keys(runs: QuerySet[Run]) -> dict[int, tuple[int, ...]]:
    rows = runs.values_list("pk", "cost", "packed_findings")
    return {pk: rank_of(cost, findings) for pk, cost, findings in rows if cost is not None}


RUN_COLUMNS = newest_first("Started") | {
    "name": Column("Run", _title_keys, "A to Z", "Z to A"),
    "state": Column("State", "state", "A to Z", "Z to A"),
    "cost": Column("Best cost", _rank_keys),
    "seconds": Column("Search time", "seconds", "shortest first", "longest first"),
}
INSTANCE_COLUMNS = newest_first("Added") | {
    "name": Column("Name", name_keys, "A to Z", "Z to A"),
    "cars": Column("Cars", "cars", "fewest first", "most first"),
    "options": Column("Options", "option_count", "fewest first", "most first"),
    "classes": Column("Classes", "class_count", "fewest first", "most first"),
}


def instance_list(request: HttpRequest) -> HttpResponse:
    access = access_of(request)

    def cost_keys(instances: QuerySet[StoredInstance]) -> dict[int, tuple[int, ...]]:
        best = best_costs(access.runs().filter(instance__in=instances))
        return {pk: costs[0].rank for pk, costs in best.items()}

    listing = Listing(request, INSTANCE_COLUMNS | {"cost": Column("Best cost", cost_keys)})
    found = access.instances().filter(*(name_contains(word) for word in listing.words))
    page = listing.page(found)
    best = best_costs(access.runs().filter(instance__in=list(page)))
    runs = for_summaries(access.runs()).in_bulk([b.run for each in best.values() for b in each])

    def in_words(each: BestCost) -> tuple[BestCost, list[str]]:
        return each, outcome_of(stored_findings(runs[each.run]), each.is_optimal)

    rows = [(i, [in_words(b) for b in best.get(i.pk, []) if b.run in runs]) for i in page]
    return listing.respond("pages/instances.html", page, found.filter(example=None), rows=rows)


def run_list(request: HttpRequest) -> HttpResponse:
    access, listing = access_of(request), Listing(request, RUN_COLUMNS)
    runs = listed_runs(request).filter(*(_run_matching(word, access) for word in listing.words))
    instance = None
    if pk := id_in(request.GET.get("instance", "")):
        instance = access.instance(pk)
        runs = runs.filter(instance=instance)
    state = asked if (asked := request.GET.get("state")) in State.values else ""
    if state:
        runs = runs.filter(state=state)
    context = {"instance": instance, "state": state, "states": State.values}
    return listing.respond("pages/runs.html", listing.page(runs), runs, **context)


def listed_runs(request: HttpRequest) -> QuerySet[Run]:
    """All that run_table.html reads, in one query. An experiment's runs are on its own page."""
    runs = for_summaries(access_of(request).runs().filter(background=False))
    return runs.annotate(is_continued=Q(packed_start__isnull=False))


def _run_matching(word: str, access: Access) -> Q:
    """A word of the title, or a value such as "seed=3" or "beta=2"."""
    word = word.strip("(),") or word
    # Each algorithm's and instance's name is searched once, and not once for every run.
    matching = (
        (~Q(name="") & name_contains(word))
        | Q(algorithm__in=[name for name in ALGORITHMS if word.lower() in name])
        | Q(instance__in=access.instances().filter(name_contains(word)))
    )
    if word == "on":
        return matching | Q(name="")
    name, _, text = word.partition("=")
    try:
        value = float(text.replace(",", ""))
    except ValueError:
        return matching
    if name == "seed":
        return matching | Q(_equals("settings__seed", value))
    for algorithm in ALGORITHMS.values():
        for info in algorithm.parameters.describe():
            if info.name == name:
                is_value = _equals(f"settings__parameters__{name}", value, info.default)
                matching |= Q(is_value, algorithm=algorithm.name)
    return matching


def _equals(path: str, value: float, default: float = 0) -> Exact:
    return Exact(Coalesce(Cast(KT(path), FloatField()), float(default)), value)
