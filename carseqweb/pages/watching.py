"""The pages that draw runs: one run, a race, a comparison, a shared link and a saved file."""

from collections.abc import Iterable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from carseqweb.access import access_of, shareable
from carseqweb.http.downloads import attachment
from carseqweb.pages.embedding import embedded_assets
from carseqweb.pages.lesson import DEMONSTRATION
from carseqweb.pages.queries import id_in
from carseqweb.pages.run_data import comparison_context, run_context
from carseqweb.pages.teaching import lesson_panel
from carseqweb.runs.frames import all_frames
from carseqweb.runs.models import Race, Run

MOST_COMPARED = 4


def run_page(request: HttpRequest, pk: int) -> HttpResponse:
    access = access_of(request)
    run = access.run(pk)
    context = run_context(run) | _as_owner(request, [run])
    context["demonstration"] = access.instances().filter(example=DEMONSTRATION).first()
    return render(request, "pages/run.html", context)


def saved_run(request: HttpRequest, pk: int) -> HttpResponse:
    """The run page with its frames, scripts and styles inside, to replay with no server."""
    run = access_of(request).run(pk)
    context = run_context(run, frames=all_frames(run)) | {"assets": embedded_assets()}
    page = render_to_string("pages/saved_run.html", context)
    return attachment(page.encode(), f"{run.title}.html", "text/html; charset=utf-8")


def race_page(request: HttpRequest, pk: int) -> HttpResponse:
    race = access_of(request).race(pk)
    context = _race_context(race) | _as_owner(request, race.runs.order_by("pk"))
    return render(request, "pages/race.html", context)


def compare(request: HttpRequest) -> HttpResponse:
    asked = dict.fromkeys(map(id_in, request.GET.getlist("run")))
    if not 2 <= len(asked) <= MOST_COMPARED or not all(asked):
        return render(request, "pages/compare_help.html", status=400)
    runs = [access_of(request).run(pk) for pk in asked if pk]
    return render(request, "pages/race.html", comparison_context(runs))


@shareable
def watch(request: HttpRequest, share: str) -> HttpResponse:
    link = access_of(request).share
    if link and link.run:
        template, context = "pages/run.html", run_context(link.run, share=share)
    elif link and link.race:
        template, context = "pages/race.html", _race_context(link.race, share=share)
    else:
        raise Http404("This link has been revoked, or was not copied whole.")
    return render(request, template, context | {"viewer": True})


def _as_owner(request: HttpRequest, runs: Iterable[Run]) -> dict[str, Any]:
    return {"owner": True, "lesson": lesson_panel(request, runs)}


def _race_context(race: Race, **page: Any) -> dict[str, Any]:
    runs = list(race.runs.order_by("pk"))
    if not runs:
        raise Http404("Every run of this race has been deleted.")
    return comparison_context(runs, race=race.pk, **page) | {"race": race}
