from typing import Literal

from django.http import HttpRequest, HttpResponse
from ninja import File, Form, Router, Status, UploadedFile

from carseqweb.access import access_of
from carseqweb.api.base import Json
from carseqweb.api.instances import describe_problem, parse_ratios
from carseqweb.core.names import clean_name
from carseqweb.http.downloads import attachment
from carseqweb.imports.drafts import Draft, instance_of
from carseqweb.runs.describe import summarise_instance
from carseqweb.runs.uploads import store_instances
from solver import Instance, InstanceError
from solver.formats import MissingRatios, read_files
from solver.formats.exports import CSV, WORKBOOK
from solver.formats.order_lists import recognition as order_list
from solver.formats.order_lists.template import template_csv, template_workbook

SHOWN_ROWS = 6

router = Router(tags=["imports"])


@router.post("/imports/preview")
def preview(
    request: HttpRequest,
    file: File[list[UploadedFile]],
    ratios: Form[str] = "",
) -> Json:
    """Read files as `POST /instances` would, and say how they were understood. Stores nothing."""
    files = [(clean_name(each.name or "upload"), each.read()) for each in file]
    reading = read_files(files, parse_ratios(ratios))
    return {
        "instances": [_previewed_instance(instance) for instance in reading.instances],
        "problems": [_previewed_problem(problem) for problem in reading.problems],
    }


@router.get("/imports/template.{format}")
def template(request: HttpRequest, format: Literal["xlsx", "csv"]) -> HttpResponse:
    """An order list to fill in."""
    if format == "csv":
        return attachment(template_csv(), "orders.csv", CSV)
    return attachment(template_workbook(), "orders.xlsx", WORKBOOK)


@router.post("/imports/editor", response={201: Json})
def create_instance(request: HttpRequest, body: Draft) -> Status[Json]:
    """Store an instance given as options and classes, as the editor does."""
    access = access_of(request)
    original = None if body.copy_of is None else access.instance(body.copy_of).load()
    (stored,) = store_instances(access.owner, [instance_of(body, original)])
    return Status(201, summarise_instance(stored))


def _previewed_problem(problem: InstanceError) -> Json:
    described = describe_problem(problem)
    if isinstance(problem, MissingRatios):  # The page asks, so the file need not be mended.
        described["message"] = str(
            InstanceError(problem.why, source=problem.source, line=problem.line)
        )
    return described


def _previewed_instance(instance: Instance) -> Json:
    demands = (instance.demand @ instance.needs).tolist()
    options = zip(instance.options, demands, instance.utilisation.tolist(), strict=True)
    return {
        "name": instance.name,
        "cars": instance.car_count,
        "class_count": len(instance.classes),
        "is_order_list": order_list.FORMAT.title in instance.notes[0],
        "notes": instance.notes,
        "options": [vars(o) | {"cars": cars, "utilisation": share} for o, cars, share in options],
        "columns": instance.columns,
        "rows": instance.rows[:SHOWN_ROWS],
    }
