"""Responses that the browser saves as a file."""

import re
from collections.abc import Mapping

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from solver import Instance
from solver.formats.exports import Export


def export_named(exports: Mapping[str, Export], format: str, instance: Instance) -> Export:
    offered = [key for key, export in exports.items() if export.applies(instance)]
    if format not in offered:
        raise Http404(f"The formats on offer are {', '.join(offered)}.")
    return exports[format]


def attachment(content: bytes, filename: str, content_type: str) -> HttpResponse:
    return HttpResponse(content, content_type=content_type, headers=saved_as(filename))


def saved_as(filename: str) -> dict[str, str]:
    """The header for a file name that may hold any of a user's text."""
    safe = re.sub(r"[^\w.()+ -]+", "_", filename).strip(". ")[-150:]
    return {"Content-Disposition": content_disposition_header(True, safe) or "attachment"}
