"""The home page, an instance's page, and the lists of instances and runs."""

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.pages.lesson import DEMONSTRATION
from carseqweb.pages.queries import id_in
from carseqweb.pages.teaching import MOST_CARS_BY_HAND
from carseqweb.runs.describe import describe_algorithms, describe_instance
from carseqweb.runs.models import Run, State
from solver.limits import limit

PAGE_SIZE = 25
CLASSES_PER_PAGE = 400
RECENT = 5


def home(request: HttpRequest) -> HttpResponse:
    access = access_of(request)
    examples = list(access.instances().filter(example__isnull=False).order_by("pk"))
    context = {
        "examples": examples,
        "demonstration": next((e for e in examples if e.example == DEMONSTRATION), None),
        "runs": _listed_runs(request)[:RECENT],
        "upload_bytes": limit("upload_bytes"),
    }
    return render(request, "pages/home.html", context)


def instance_list(request: HttpRequest) -> HttpResponse:
    instances = access_of(request).instances()
    if search := request.GET.get("q", "").replace("\0", "").strip():
        instances = instances.filter(name__icontains=search)
    page = Paginator(instances, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "pages/instances.html", {"page": page, "search": search})


def instance_page(request: HttpRequest, pk: int) -> HttpResponse:
    access = access_of(request)
    stored = access.instance(pk)
    instance = describe_instance(stored)
    context = {
        "instance": instance,
        "owned": access.owns(stored),
        "playable": 1 < stored.cars <= MOST_CARS_BY_HAND,
        "colour_count": len({c["colour"] for c in instance["classes"]} - {""}),
        "classes": Paginator(instance["classes"], CLASSES_PER_PAGE).get_page(
            request.GET.get("page")
        ),
        "algorithms": describe_algorithms(),
        "runs": _listed_runs(request).filter(instance=stored)[:RECENT],
    }
    return render(request, "pages/instance.html", context)


def run_list(request: HttpRequest) -> HttpResponse:
    runs = _listed_runs(request)
    instance = None
    if pk := id_in(request.GET.get("instance", "")):
        instance = access_of(request).instance(pk)
        runs = runs.filter(instance=instance)
    if (state := request.GET.get("state")) in State.values:
        runs = runs.filter(state=state)
    context = {
        "page": Paginator(runs, PAGE_SIZE).get_page(request.GET.get("page")),
        "instance": instance,
        "state": state if state in State.values else "",
        "states": State.values,
    }
    return render(request, "pages/runs.html", context)


def _listed_runs(request: HttpRequest) -> QuerySet[Run]:
    runs = access_of(request).runs().filter(background=False)
    return runs.select_related("instance").defer("instance__packed")
