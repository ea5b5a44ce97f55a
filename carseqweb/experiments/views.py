from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.experiments import service
from carseqweb.experiments.models import Experiment
from solver.algorithms import ALGORITHMS
from solver.experiments import reports
from solver.experiments.plan import PAPER_ALGORITHMS
from solver.parameters import ParameterInfo

PAGE_SIZE = 20
MOST_INSTANCES = 1_000
STARTING_EXAMPLES = ("critical-cars", "learned-order")


def experiment_list(request: HttpRequest) -> HttpResponse:
    experiments = Experiment.objects.filter(workspace=access_of(request).owner)
    page = Paginator(experiments, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "experiments/list.html", {"page": page})


def new_experiment(request: HttpRequest) -> HttpResponse:
    parameters: dict[str, tuple[ParameterInfo, list[str]]] = {}
    for algorithm in ALGORITHMS.values():
        for info in algorithm.parameters.describe():
            parameters.setdefault(info.name, (info, []))[1].append(algorithm.name)
    instances = list(access_of(request).instances()[:MOST_INSTANCES])
    asked = request.GET.getlist("instance")
    context = {
        "instances": sorted(instances, key=lambda i: (i.example is not None, i.name)),
        "chosen": [
            i.pk
            for i in instances
            if (str(i.pk) in asked if asked else i.example in STARTING_EXAMPLES)
        ],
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
