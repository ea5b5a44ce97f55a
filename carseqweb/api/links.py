"""Share links, class links, and the caller's own quotas."""

import io
from dataclasses import asdict

import segno
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import split_domain_port
from ninja import Field, Query, Router, Status

from carseqweb.access import access_of
from carseqweb.accounts.models import ClassLink
from carseqweb.api.base import Body, Json, Page
from carseqweb.core.errors import ApiError
from carseqweb.core.names import clean_name
from carseqweb.runs import control, quotas
from carseqweb.runs.models import ACTIVE, Run, ShareLink
from carseqweb.wakeups.viewers import notify_all_viewers
from solver import SettingError

MAX_SHARES_EACH = 50
MAX_CLASSES = 20

router = Router(tags=["links"])


class Sharing(Body):
    run: int | None = None
    race: int | None = None


class Teaching(Body):
    name: str = ""
    max_students: int = Field(200, ge=1, le=1000)
    max_runs: int = Field(4, ge=1, le=1000, description="Open at a time, for each student")
    max_megabytes: int = Field(50, ge=1, le=100_000, description="For each student")


@router.post("/shares", response={201: Json}, url_name="shares")
def share(request: HttpRequest, body: Sharing) -> Status[Json]:
    """Make a read-only link to one run or one race."""
    access = access_of(request)
    if (body.run is None) == (body.race is None):
        raise SettingError("run", "give either a run or a race")
    run = None if body.run is None else access.run(body.run, change=True)
    race = None if body.race is None else access.race(body.race, change=True)
    if access.owner.shares.filter(run=run, race=race).count() >= MAX_SHARES_EACH:
        raise ApiError(f"This has {MAX_SHARES_EACH} links already. Revoke some.", 429)
    return Status(201, _share(request, access.owner.shares.create(run=run, race=race)))


@router.get("/shares", url_name="shares")
def list_shares(
    request: HttpRequest, page: Query[Page], run: int | None = None, race: int | None = None
) -> Json:
    wanted = {f"{name}__pk": pk for name, pk in (("run", run), ("race", race)) if pk is not None}
    links = access_of(request).owner.shares.filter(**wanted)
    return page.of(links, lambda link: _share(request, link))


@router.delete("/shares/{int:id}", response={204: None})
def revoke_share(request: HttpRequest, id: int) -> Status[None]:
    _own_share(request, id).delete()
    notify_all_viewers()
    return Status(204, None)


@router.get("/shares/{int:id}/qr.svg")
def share_qr_code(request: HttpRequest, id: int) -> HttpResponse:
    return _qr_code(_share(request, _own_share(request, id))["url"])


@router.post("/classes", response={201: Json}, url_name="classes")
def open_class(request: HttpRequest, body: Teaching) -> Status[Json]:
    """Make a link that gives each student a private workspace."""
    teacher = access_of(request).owner
    if _classes(request).count() >= MAX_CLASSES:
        raise ApiError(f"You have {MAX_CLASSES} class links already. Revoke some.", 429)
    values: Json = body.model_dump() | {"name": clean_name(body.name)}
    if quota := quotas.quota_of(teacher):
        for field, own in (("max_runs", quota.runs), ("max_megabytes", quota.megabytes)):
            if field in body.model_fields_set and values[field] > own:
                raise SettingError(field, f"can be at most your own quota, {own:,}")
            values[field] = min(values[field], own)
    return Status(201, _class(request, teacher.classes.create(**values)))


@router.get("/classes", url_name="classes")
def list_classes(request: HttpRequest, page: Query[Page]) -> Json:
    return page.of(_classes(request), lambda link: _class(request, link))


@router.delete("/classes/{int:id}", response={204: None})
def revoke_class(request: HttpRequest, id: int) -> Status[None]:
    """Sign the class's students out and stop their runs. Their work is kept."""
    link = _own_class(request, id)
    with transaction.atomic():
        link.revoked = True
        link.save(update_fields=["revoked"])
        control.stop(Run.objects.filter(workspace__class_link=link, state__in=ACTIVE))
    notify_all_viewers()
    return Status(204, None)


@router.get("/classes/{int:id}/qr.svg")
def class_qr_code(request: HttpRequest, id: int) -> HttpResponse:
    return _qr_code(_class(request, _own_class(request, id))["url"])


@router.get("/me")
def me(request: HttpRequest) -> Json:
    """Your quotas, or `null` where there are none, and what you use of them."""
    access = access_of(request)
    quota = quotas.quota_of(access.owner)
    used = {
        "megabytes": round(quotas.bytes_used(access.owner) / quotas.MEGABYTE, 2),
        "runs": quotas.active_runs(access.owner),
    }
    return {"name": access.name, "quota": quota and asdict(quota), "used": used}


def _own_share(request: HttpRequest, id: int) -> ShareLink:
    if link := access_of(request).owner.shares.filter(pk=id).first():
        return link
    raise Http404(f"There is no link {id}.")


def _classes(request: HttpRequest) -> QuerySet[ClassLink]:
    access = access_of(request)
    if not access.can_teach:
        raise PermissionDenied("A student cannot open a class.")
    return access.owner.classes.filter(revoked=False)


def _own_class(request: HttpRequest, id: int) -> ClassLink:
    if link := _classes(request).filter(pk=id).first():
        return link
    raise Http404(f"There is no class {id}.")


def _share(request: HttpRequest, link: ShareLink) -> Json:
    return _link(request, link, "watch") | {"run": link.run_id, "race": link.race_id}


def _class(request: HttpRequest, link: ClassLink) -> Json:
    chosen = {name: getattr(link, name) for name in Teaching.model_fields}
    return _link(request, link, "join") | chosen | {"students": link.students.count()}


def _link(request: HttpRequest, link: ShareLink | ClassLink, route: str) -> Json:
    """A lecturer may well browse at localhost, but a link must work on other devices."""
    name, port = split_domain_port(request.get_host())
    if name in settings.CARSEQ_LOOPBACK_HOSTS:
        name = settings.CARSEQ_NETWORK_ADDRESS or name
    site = settings.CARSEQ_PUBLIC_URL or f"{request.scheme}://{name}{port and f':{port}'}"
    return {
        "id": link.pk,
        "token": link.token,
        "url": f"{site}/{route}/{link.token}/",
        "reachable": bool(settings.CARSEQ_PUBLIC_URL) or name not in settings.CARSEQ_LOOPBACK_HOSTS,
        "created": link.created.isoformat(),
    }


def _qr_code(url: str) -> HttpResponse:
    picture = io.BytesIO()
    segno.make_qr(url, error="m").save(picture, kind="svg", scale=8, light="white")
    return HttpResponse(picture.getvalue(), content_type="image/svg+xml")
