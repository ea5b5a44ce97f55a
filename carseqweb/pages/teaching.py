"""The lesson, the game against the ants, and class links."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.api.links import Teaching
from carseqweb.pages.lesson import STEPS
from carseqweb.runs.describe import describe_instance

MOST_CARS_BY_HAND = 120


def lesson(request: HttpRequest, number: int = 1) -> HttpResponse:
    if not 1 <= number <= len(STEPS):
        raise Http404(f"The lesson has {len(STEPS)} steps.")
    step = STEPS[number - 1]
    example = access_of(request).instances().filter(example=step.example).first()
    fields = step.fields | {"instance": example and example.pk}
    context = {
        "steps": STEPS,
        "step": step,
        "number": number,
        "example": example,
        "launch": {"step": number, "kind": step.kind, "fields": fields},
    }
    return render(request, f"pages/lesson/{step.slug}.html", context)


def play(request: HttpRequest, pk: int) -> HttpResponse:
    stored = access_of(request).instance(pk)
    context = {
        "instance": describe_instance(stored),
        "playable": stored.cars <= MOST_CARS_BY_HAND,
        "most_cars": MOST_CARS_BY_HAND,
    }
    return render(request, "pages/play.html", context)


def classes(request: HttpRequest) -> HttpResponse:
    if not access_of(request).can_teach:
        raise PermissionDenied("Only a lecturer can make class links.")
    return render(request, "pages/classes.html", {"defaults": Teaching.model_validate({})})
