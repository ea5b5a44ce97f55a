"""The home page and an instance's page."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.pages.lesson import DEMONSTRATION
from carseqweb.pages.lesson_figures import two_orders
from carseqweb.pages.lists import listed_runs
from carseqweb.pages.teaching import MOST_CARS_BY_HAND
from carseqweb.runs.describe import describe_algorithms, describe_instance
from solver.limits import limit

CLASSES_PER_PAGE = 400
RECENT = 5


def home(request: HttpRequest) -> HttpResponse:
    access = access_of(request)
    examples = list(access.instances().filter(example__isnull=False).order_by("pk"))
    context = {
        "examples": [(each, not each.load().side_constraints) for each in examples],
        "demonstration": next((e for e in examples if e.example == DEMONSTRATION), None),
        "runs": listed_runs(request)[:RECENT],
        "upload_bytes": limit("upload_bytes"),
    }
    return render(request, "pages/home.html", context | two_orders())


def instance_page(request: HttpRequest, pk: int) -> HttpResponse:
    access = access_of(request)
    stored = access.instance(pk)
    instance = describe_instance(stored)
    needs_auto = bool(stored.load().side_constraints)
    algorithms = [a for a in describe_algorithms() if a["honours_rules"] or not needs_auto]
    context = {
        "instance": instance,
        "needs_auto": needs_auto,
        "owned": access.owns(stored),
        "playable": 1 < stored.cars <= MOST_CARS_BY_HAND and not needs_auto,
        "colour_count": len({c["colour"] for c in instance["classes"]} - {""}),
        "classes": Paginator(instance["classes"], CLASSES_PER_PAGE).get_page(
            request.GET.get("page")
        ),
        "algorithms": algorithms,
        "runs": listed_runs(request).filter(instance=stored)[:RECENT],
    }
    return render(request, "pages/instance.html", context)
