from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from carseqweb.access import access_of
from carseqweb.imports.drafts import STARTER, draft_of
from carseqweb.imports.rule_checks import check_rules, rule_columns
from solver.formats.order_lists.instance_roles import roles_in
from solver.limits import limit
from solver.rules.applying import without_rules


def editor(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    original = STARTER if pk is None else access_of(request).instance(pk).load()
    draft = draft_of(original) | {"copy_of": pk}
    if pk is not None:
        # An example's description makes claims that an edit may undo.
        draft |= {"name": f"{original.name} (copy)", "description": ""}
    base = without_rules(original)
    data = {
        "draft": draft,
        "lists_cars": bool(base.given_order),
        "has_identifiers": bool(base.identifiers),
        "has_rules": bool(original.rules),
        "own_columns": [heading for heading, role in roles_in(base).items() if role == "carried"],
        "earlier_classes": sorted(set(base.day.earlier)) if base.day else [],
        "limits": {name: limit(name) for name in ("cars", "classes", "options", "window")},
    }
    return render(request, "imports/editor.html", {"data": data, "original": pk and original})


def rules_page(request: HttpRequest, pk: int) -> HttpResponse:
    instance = access_of(request).instance(pk).load()
    checked = check_rules(instance, [rule.to_mapping() for rule in instance.rules])
    data = {"id": pk, "columns": rule_columns(instance), "checked_rules": checked}
    return render(request, "imports/rules.html", {"data": data, "instance": instance})
