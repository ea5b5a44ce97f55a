from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.experiments import service
from carseqweb.experiments.models import Experiment
from carseqweb.runs.listing import (
    Column,
    Listing,
    name_contains,
    name_keys,
    natural_key,
    newest_first,
)
from solver.algorithms import ALGORITHMS
from solver.experiments import reports
from solver.experiments.plan import PAPER_ALGORITHMS
from solver.parameters import ParameterInfo

COLUMNS = newest_first("Started") | {"name": Column("Name", name_keys, "A to Z", "Z to A")}
MOST_INSTANCES = 1_000
STARTING_EXAMPLES = ("critical-cars", "learned-order")


def experiment_list(request: HttpRequest) -> HttpResponse:
    listing = Listing(request, COLUMNS)
    matching = (name_contains(word) for word in listing.words)
    found = Experiment.objects.filter(*matching, workspace=access_of(request).owner)
    return listing.respond("experiments/list.html", listing.page(found), found)


def new_experiment(request: HttpRequest) -> HttpResponse:
    parameters: dict[str, tuple[ParameterInfo, list[str]]] = {}
    for algorithm in ALGORITHMS.values():
        for info in algorithm.parameters.describe():
            parameters.setdefault(info.name, (info, []))[1].append(algorithm.name)
    visible = access_of(request).instances()
    if asked := request.GET.getlist("instance"):
        chosen = visible.filter(pk__in=[pk for pk in asked if pk.isdecimal() and len(pk) < 19])
    elif visible.filter(example=None).exists():
        # Examples would be pooled with whatever the user ticks.
        chosen = visible.none()
    else:
        chosen = visible.filter(example__in=STARTING_EXAMPLES)
    ids = {instance.pk for instance in chosen}
    others = [instance for instance in visible[:MOST_INSTANCES] if instance.pk not in ids]
    others.sort(key=lambda each: (bool(each.example), natural_key(each.name)))
    context = {
        "instances": [*chosen, *others],
        "chosen": ids,
        "algorithms": ALGORITHMS.values(),
        "paper": PAPER_ALGORITHMS,
        "parameters": parameters.values(),
    }
    return render(request, "experiments/new.html", context)


def experiment_page(request: HttpRequest, pk: int) -> HttpResponse:
    """The page. Its script fetches it again with `?part=live` while runs are finishing."""
    experiment = service.experiment_of(access_of(request), pk)
    progress, results = experiment.progress(), service.results_of(experiment)
    context = {
        "experiment": experiment,
        "progress": progress,
        "results": results,
        "headings": reports.HEADINGS,
        "lines": [(line, reports.cells_of(line)) for line in results.lines()],
        "chart": {"variants": results.variants, "curves": results.curves()} | progress,
        "reports": reports.REPORTS,
    }
    template = "live" if request.GET.get("part") == "live" else "experiment"
    return render(request, f"experiments/{template}.html", context)
