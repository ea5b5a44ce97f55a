from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import Field, File, Form, Query, Router, Status, UploadedFile

from carseqweb.access import access_of
from carseqweb.api.base import Body, Json, Page
from carseqweb.api.rules import RuleList
from carseqweb.api.uploading import Uploading, json_object, named_bytes
from carseqweb.core.names import clean_name
from carseqweb.http.downloads import attachment
from carseqweb.plants.service import (
    check_plant_rules,
    checked_search,
    owned_plant,
    save_plant,
    summarise_plant,
)
from solver import SettingError
from solver.formats import Choices, Plant
from solver.formats.source import located

router = Router(tags=["plants"])


class Remembering(Uploading):
    search: str = Field("", description='JSON, like {"time_limit": 30, "threads": 2}')
    replace: bool = Field(False, description="Take the place of a plant of the same name")


class Changing(Body):
    name: str | None = None
    choices: dict[str, Any] | None = Field(None, description="In place of all that it has")
    search: dict[str, Any] | None = None


@router.get("/plants", url_name="plants")
def list_plants(request: HttpRequest, page: Query[Page]) -> Json:
    return page.of(access_of(request).owner.plants.all(), summarise_plant)


@router.post("/plants", response={201: Json}, url_name="plants")
def remember_plant(
    request: HttpRequest,
    form: Form[Remembering],
    file: list[UploadedFile] = File([]),  # noqa: B008
) -> Status[Json]:
    """Save how an order list is read. The list itself is not stored."""
    name = _name(form.name)
    search = checked_search(json_object("search", form.search, '{"time_limit": 30}'))
    reading = form.read(request, file).reading
    previews = [preview for preview in reading.previews if not preview.question]
    if not previews:
        raise next(iter(reading.problems), SettingError("file", "must be an order list"))
    plant = replace(Plant.of(name, previews[0]), search=search)
    stored = save_plant(access_of(request).owner, plant, may_replace=form.replace)
    return Status(201, summarise_plant(stored))


@router.post("/plants/upload", response={201: Json})
def upload_plant(
    request: HttpRequest, file: File[UploadedFile], replace: Form[bool] = False
) -> Status[Json]:
    """Store a plant's file."""
    name, data = named_bytes(file)
    with located(name):
        stored = save_plant(access_of(request).owner, Plant.from_bytes(data), may_replace=replace)
    return Status(201, summarise_plant(stored))


@router.get("/plants/{int:id}", url_name="plant")
def get_plant(request: HttpRequest, id: int) -> Json:
    return summarise_plant(owned_plant(access_of(request).owner, id))


@router.patch("/plants/{int:id}", url_name="plant")
def change_plant(request: HttpRequest, id: int, body: Changing) -> Json:
    owner = access_of(request).owner
    stored = owned_plant(owner, id)
    plant = stored.load()
    changed = replace(
        plant,
        name=plant.name if body.name is None else _name(body.name),
        choices=plant.choices if body.choices is None else Choices.from_dict(body.choices),
        search=plant.search if body.search is None else checked_search(body.search),
    )
    return summarise_plant(save_plant(owner, changed, stored))


@router.delete("/plants/{int:id}", response={204: None}, url_name="plant")
def delete_plant(request: HttpRequest, id: int) -> Status[None]:
    """Instances that were read with it stay as they are."""
    owned_plant(access_of(request).owner, id).delete()
    return Status(204, None)


@router.get("/plants/{int:id}/file", url_name="plant-file")
def download_plant(request: HttpRequest, id: int) -> HttpResponse:
    """The file that `--plant` and `plant=` take."""
    plant = owned_plant(access_of(request).owner, id).load()
    return attachment(plant.to_bytes(), f"{plant.name}.plant.json", "application/json")


@router.post("/plants/{int:id}/rules/check")
def check_rules_for_plant(request: HttpRequest, id: int, body: RuleList) -> Json:
    """Each rule's sentence or error, under this plant's headings. Stores nothing."""
    return check_plant_rules(owned_plant(access_of(request).owner, id).load(), body.rows())


def _name(name: str) -> str:
    if not clean_name(name):
        raise SettingError("name", "must not be empty")
    return clean_name(name)
