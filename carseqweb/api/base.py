"""What the routes share. A route is for owners unless it says `auth=VIEWERS`."""

from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from ninja.renderers import BaseRenderer
from ninja.security import HttpBearer
from pydantic import ConfigDict, field_validator

from carseqweb.access import Access, access_of
from carseqweb.core.names import clean_name
from carseqweb.runs.packing import to_json

M = TypeVar("M", bound=Model)

Json = dict[str, Any]
Pace = Annotated[float, Field(ge=0.01, le=1e6, strict=True, description="Cycles a second")]


class Viewer(HttpBearer):
    """The middleware has read the token, cookie or link. This shows the token in the docs."""

    def __call__(self, request: HttpRequest) -> Access:
        return access_of(request)

    def authenticate(self, request: HttpRequest, token: str) -> Access:
        return self(request)


class Owner(Viewer):
    def __call__(self, request: HttpRequest) -> Any:
        return access_of(request).owner


VIEWERS = Viewer()


def owners_only(view: Any) -> Any:
    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> Any:
        Owner()(request)
        return view(request, **arguments)

    return checked


class JsonRenderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return to_json(data)


class Body(Schema):
    """A misspelt field is an error, not a setting that silently has no effect."""

    model_config = ConfigDict(extra="forbid")


class Renaming(Body):
    name: str

    @field_validator("name")
    @classmethod
    def _is_not_blank(cls, name: str) -> str:
        if not clean_name(name):
            raise ValueError("must not be empty")
        return clean_name(name)


class Relaxing(Body):
    option: int = Field(ge=0, description="The option's index")


class Page(Schema):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=10**12)

    def of(self, things: QuerySet[M], describe: Callable[[M], Json]) -> Json:
        shown = things[self.offset : self.offset + self.limit]
        return {"items": [describe(thing) for thing in shown], "count": things.count()}
