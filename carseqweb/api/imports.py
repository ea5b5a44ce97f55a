from typing import Literal

from django.http import HttpRequest, HttpResponse
from ninja import File, Form, Router, Status, UploadedFile

from carseqweb.access import access_of
from carseqweb.api.base import Json
from carseqweb.api.uploading import Uploading
from carseqweb.http.downloads import attachment
from carseqweb.imports.drafts import Draft, instance_of
from carseqweb.imports.previews import describe_reading
from carseqweb.runs.describe import summarise_instance
from carseqweb.runs.uploads import store_instances
from solver.formats.exports import CSV, WORKBOOK
from solver.formats.order_lists.template import template_csv, template_workbook

router = Router(tags=["imports"])


@router.post("/imports/preview")
def preview(
    request: HttpRequest,
    form: Form[Uploading],
    file: list[UploadedFile] = File([]),  # noqa: B008
) -> Json:
    """Read files as `POST /instances` would, and say how they were understood. Stores nothing."""
    return describe_reading(form.read(request, file).reading)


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
