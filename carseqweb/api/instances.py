from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from ninja import File, Form, Query, Router, Status, UploadedFile

from carseqweb.access import access_of
from carseqweb.api.base import VIEWERS, Body, Json, Page, Relaxing, Renaming
from carseqweb.api.deleting import Deleting
from carseqweb.api.uploading import Uploading
from carseqweb.core.names import clean_name
from carseqweb.http.downloads import attachment, export_named
from carseqweb.imports.previews import describe_problem
from carseqweb.runs import control
from carseqweb.runs.describe import describe_instance, describe_order, summarise_instance
from carseqweb.runs.uploads import store_instances, store_relaxed
from solver.formats.exports import INSTANCE_EXPORTS

router = Router(tags=["instances"])


class Evaluating(Body):
    sequence: list[int | str]
    objective: str | None = None


@router.post("/instances", response={201: Json, 422: Json}, url_name="instances")
def upload(
    request: HttpRequest,
    form: Form[Uploading],
    file: list[UploadedFile] = File([]),  # noqa: B008
) -> Status[Json]:
    """Read files of any format, or pasted text, and store the instances."""
    read, name = form.read(request, file), clean_name(form.name)
    problems = [describe_problem(error) for error in read.reading.problems]
    instances = read.reading.instances
    if not instances:
        return Status(
            422, {"detail": problems[0]["message"], "instances": [], "problems": problems}
        )
    if name and len(instances) == 1:
        instances = [replace(instances[0], name=name)]
    added = []
    for index, stored in enumerate(store_instances(access_of(request).owner, instances)):
        plant = read.plant_of(index)
        more = {"warnings": instances[index].warnings, "plant": plant and plant.pk}
        added.append(summarise_instance(stored) | more)
    return Status(201, {"instances": added, "problems": problems})


@router.get("/instances", url_name="instances")
def list_instances(request: HttpRequest, page: Query[Page]) -> Json:
    return page.of(access_of(request).instances(), summarise_instance)


@router.get("/instances/{int:id}", auth=VIEWERS, url_name="instance")
def get_instance(request: HttpRequest, id: int) -> Json:
    return describe_instance(access_of(request).instance(id))


@router.patch("/instances/{int:id}", url_name="instance")
def rename_instance(request: HttpRequest, id: int, body: Renaming) -> Json:
    stored = access_of(request).instance(id, change=True)
    stored.name = body.name
    stored.save(update_fields=["name"])
    return summarise_instance(stored)


@router.delete("/instances/{int:id}", response={204: None}, url_name="instance")
def delete_instance(request: HttpRequest, id: int) -> Status[None]:
    """Delete an instance with its runs."""
    control.delete_instance(access_of(request).instance(id, change=True))
    return Status(204, None)


@router.post("/instances/delete", url_name="delete-instances")
def delete_instances(request: HttpRequest, body: Deleting) -> Json:
    """Delete several instances with their runs."""
    instances = body.among(access_of(request).owner.instances.all())
    for stored in instances:
        control.delete_instance(stored)
    return {"deleted": len(instances)}


@router.get("/instances/{int:id}/export/{format}", auth=VIEWERS)
def export_instance(request: HttpRequest, id: int, format: str) -> HttpResponse:
    instance = access_of(request).instance(id).load()
    export = export_named(INSTANCE_EXPORTS, format, instance)
    filename = f"{instance.name}.{export.extension}"
    return attachment(export.write(instance), filename, export.content_type)


@router.post("/instances/{int:id}/relax", response={201: Json})
def relax_instance(request: HttpRequest, id: int, body: Relaxing) -> Status[Json]:
    """Store a copy in which one ratio is eased by one step."""
    access = access_of(request)
    return Status(
        201, summarise_instance(store_relaxed(access.owner, access.instance(id), body.option))
    )


@router.post("/instances/{int:id}/evaluate")
def evaluate_sequence(request: HttpRequest, id: int, body: Evaluating) -> Json:
    """Score a sequence of your own."""
    instance = access_of(request).instance(id).load()
    return describe_order(instance, instance.order_of(body.sequence), body.objective)
