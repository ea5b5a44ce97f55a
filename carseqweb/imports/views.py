from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.imports.drafts import STARTER, draft_of
from solver.limits import limit


def editor(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    original = STARTER if pk is None else access_of(request).instance(pk).load()
    draft = draft_of(original) | {"copy_of": pk}
    if pk is not None:
        # An example's description makes claims that an edit may undo.
        draft |= {"name": f"{original.name} (copy)", "description": ""}
    data = {
        "draft": draft,
        "lists_cars": bool(original.given_order),
        "earlier_classes": sorted(set(original.day.earlier)) if original.day else [],
        "limits": {name: limit(name) for name in ("cars", "classes", "options", "window")},
    }
    return render(request, "imports/editor.html", {"data": data, "original": pk and original})
