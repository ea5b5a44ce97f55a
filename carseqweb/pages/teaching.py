"""The lesson, the game against the ants, and class links."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from carseqweb.access import access_of
from carseqweb.api.links import Teaching
from carseqweb.pages.lesson import STEPS
from carseqweb.pages.lesson_figures import FIGURES
from carseqweb.pages.levels import LEVELS
from carseqweb.pages.queries import id_in
from carseqweb.runs.describe import describe_instance, describe_problem
from carseqweb.runs.models import Run
from solver.formats.exports import INSTANCE_EXPORTS

MOST_CARS_BY_HAND = 120


def lesson(request: HttpRequest, number: int | None = None) -> HttpResponse:
    if number is not None and not 1 <= number < len(STEPS):
        raise Http404(f"The lesson has {len(STEPS) - 1} steps.")
    context = _step_context(number or 0)
    step = context["step"]
    if step.trial:
        example = access_of(request).instances().filter(example=step.trial.example).first()
        fields = {"name": f"Lesson: {step.title}", "instance": example and example.pk}
        launch = {"step": number, "fields": step.trial.request | fields}
        context |= {"example": example, "launch": launch}
    context |= FIGURES.get(step.slug, dict)()
    context["steps"] = [(each, _step_url(i)) for i, each in enumerate(STEPS)]
    return render(request, f"pages/lesson/{step.slug}.html", context)


def lesson_panel(request: HttpRequest, runs: Iterable[Run]) -> dict[str, Any] | None:
    """For the page of runs that the step in `?lesson=` started. Its words fit no others."""
    number = id_in(request.GET.get("lesson", "")) or 0
    trial = STEPS[number].trial if number < len(STEPS) else None
    shown = ((run.instance.example, run.algorithm) for run in runs)
    if not trial or list(shown) != [(trial.example, name) for name in trial.algorithms]:
        return None
    predicted = request.GET.get("predicted", "")
    data = {
        "slug": STEPS[number].slug,
        "answers": trial.answers,
        "predicted": predicted if predicted in trial.answers else None,
    }
    return _step_context(number) | {"prediction": trial.answers.get(predicted), "data": data}


def _step_context(number: int) -> dict[str, Any]:
    has_next = number + 1 < len(STEPS)
    return {
        "step": STEPS[number],
        "number": number,
        "url": _step_url(number),
        "previous_url": number > 0 and _step_url(number - 1),
        "next_url": has_next and _step_url(number + 1),
    }


def _step_url(number: int) -> str:
    return reverse("pages:lesson-step", args=[number]) if number else reverse("pages:lesson")


def play(request: HttpRequest, pk: int) -> HttpResponse:
    stored = access_of(request).instance(pk)
    instance = describe_instance(stored)
    context = {
        "instance": instance,
        "playable": stored.cars <= MOST_CARS_BY_HAND,
        "most_cars": MOST_CARS_BY_HAND,
        "game": {"instance": instance, "id": pk, "key": f"{pk} {instance['created']}"},
    }
    return render(request, "pages/play.html", context)


def play_level(request: HttpRequest, number: int = 1) -> HttpResponse:
    """A level is stored, as the player's own instance, only once the solver is asked to play it."""
    if not 1 <= number <= len(LEVELS):
        raise Http404(f"The game has {len(LEVELS)} levels.")
    level = LEVELS[number - 1]
    instance = level.instance
    copies = access_of(request).instances().filter(name=instance.name, cars=instance.car_count)
    same = (
        copy.pk
        for copy in copies
        if (copy.load().options, copy.load().classes) == (instance.options, instance.classes)
    )
    game = {
        "instance": describe_problem(instance),
        "id": next(same, None),
        "key": f"level {number}",
        "start": level.start,
        "optimum": level.optimum,
        "file": {
            "name": f"{instance.name}.csv",
            "text": INSTANCE_EXPORTS["csv"].write(instance).decode(),
        },
    }
    context = {"playable": True, "levels": LEVELS, "level": level, "number": number, "game": game}
    return render(request, "pages/play.html", context)


def classes(request: HttpRequest) -> HttpResponse:
    if not access_of(request).can_teach:
        raise PermissionDenied("Only a lecturer can make class links.")
    return render(request, "pages/classes.html", {"defaults": Teaching.model_validate({})})
