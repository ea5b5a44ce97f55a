from typing import Annotated, Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Query, Router, Status
from pydantic import ConfigDict, SkipValidation

from carseqweb.access import access_of
from carseqweb.api.base import VIEWERS, Body, Json, Pace, Page, Relaxing, Renaming
from carseqweb.api.deleting import Deleting
from carseqweb.core.errors import ApiError
from carseqweb.runs import control
from carseqweb.runs.describe import describe_algorithms, describe_run, for_summaries, summarise_run
from carseqweb.runs.models import Run, State
from carseqweb.runs.submitting import submit
from carseqweb.runs.uploads import store_relaxed
from solver.settings import Settings

router = Router(tags=["runs"])

# `Settings` checks these, so the API and the command refuse the same values in the same words.
Whole = SkipValidation[int | None]
Seconds = SkipValidation[float | None]


class Starting(Body):
    model_config = ConfigDict(
        json_schema_extra={"examples": [{"instance": 1, "algorithm": "auto", "time_limit": 10}]}
    )

    instance: int
    algorithm: str = "auto"
    seed: Whole = 0
    time_limit: Seconds = None
    threads: Whole = 1
    max_cycles: Whole = None
    target: Whole = None
    objective: str | None = Field(None, description="windows or excess")
    parameters: dict[str, Any] | None = Field(None, description="See /api/algorithms")
    start: Annotated[list[int | str] | None, Field(description="A sequence to go on from")] = None
    keep: Whole = Field(0, description="How many of the first cars of `start` stay in place")
    max_moved: Whole | None = Field(
        None, description="Makes `start` an earlier plan, of which so many cars may change order"
    )
    pace: Pace | None = None
    ant_by_ant: bool = Field(False, description="Pace and step the first ants one by one")
    paused: bool = Field(False, description="Pause after the first cycle")
    name: str = ""


class Pacing(Body):
    pace: Pace | None


class RunPacing(Pacing):
    ant_by_ant: bool | None = Field(None, description="Unchanged if left out")


def settings_in(body: Body, *names: str) -> Json:
    return {name: value for name in names if (value := getattr(body, name)) is not None}


@router.get("/algorithms")
def list_algorithms(request: HttpRequest) -> list[Json]:
    return describe_algorithms()


@router.post("/runs", response={201: Json}, url_name="runs")
def start_run(request: HttpRequest, body: Starting) -> Status[Json]:
    access = access_of(request)
    stored = access.instance(body.instance)
    settings = Settings(**settings_in(body, *Settings.__dataclass_fields__))
    controls = settings_in(body, "pace", "paused", "ant_by_ant")
    run = submit(access.owner, stored, settings, name=body.name, **controls)
    return Status(201, describe_run(run))


@router.get("/runs", url_name="runs")
def list_runs(
    request: HttpRequest, page: Query[Page], instance: int | None = None, state: State | None = None
) -> Json:
    """Newest first. The runs of experiments are left out."""
    runs = access_of(request).runs().filter(background=False)
    if instance is not None:
        runs = runs.filter(instance__pk=instance)
    if state:
        runs = runs.filter(state=state)
    return page.of(for_summaries(runs), summarise_run)


@router.get("/runs/{int:id}", auth=VIEWERS, url_name="run")
def get_run(request: HttpRequest, id: int) -> Json:
    return describe_run(access_of(request).run(id))


@router.patch("/runs/{int:id}", url_name="run")
def rename_run(request: HttpRequest, id: int, body: Renaming) -> Json:
    _only(access_of(request).run(id, change=True)).update(name=body.name)
    return get_run(request, id)


@router.delete("/runs/{int:id}", response={204: None}, url_name="run")
def delete_run(request: HttpRequest, id: int) -> Status[None]:
    control.delete(_only(access_of(request).run(id, change=True)))
    return Status(204, None)


@router.post("/runs/delete", url_name="delete-runs")
def delete_runs(request: HttpRequest, body: Deleting) -> Json:
    """Delete several runs, stopping them first."""
    runs = body.among(access_of(request).owner.runs.all())
    control.delete(runs)
    return {"deleted": len(runs)}


@router.post("/runs/{int:id}/stop")
def stop_run(request: HttpRequest, id: int) -> Json:
    """Stop, keeping the best sequence so far. A run that has ended stays as it is."""
    return _command(request, id, "stop", _only(access_of(request).run(id, change=True)))


@router.post("/runs/{int:id}/pause")
def pause_run(request: HttpRequest, id: int) -> Json:
    return _command(request, id, "pause", _with_its_race(request, id))


@router.post("/runs/{int:id}/resume")
def resume_run(request: HttpRequest, id: int) -> Json:
    return _command(request, id, "resume", _with_its_race(request, id))


@router.post("/runs/{int:id}/step")
def step_run(request: HttpRequest, id: int) -> Json:
    """Do one more cycle, then pause."""
    return _command(request, id, "step", _with_its_race(request, id))


@router.post("/runs/{int:id}/pace")
def pace_run(request: HttpRequest, id: int, body: RunPacing) -> Json:
    """Set the cycles a second, or `null` for flat out."""
    control.set_pace(_with_its_race(request, id), body.pace, body.ant_by_ant)
    return get_run(request, id)


@router.post("/runs/{int:id}/relax", response={201: Json})
def relax_run(request: HttpRequest, id: int, body: Relaxing) -> Status[Json]:
    """Solve again, on a copy of the instance in which one ratio is eased by one step."""
    run = access_of(request).run(id, change=True)
    with transaction.atomic():
        copy = store_relaxed(run.workspace, run.instance, body.option)
        return Status(201, describe_run(submit(run.workspace, copy, run.solver_settings())))


def _only(run: Run) -> QuerySet[Run]:
    return Run.objects.filter(pk=run.pk)


def _with_its_race(request: HttpRequest, id: int) -> QuerySet[Run]:
    """Racers keep in step, so they are paused and paced together."""
    run = access_of(request).run(id, change=True)
    if run.background:
        raise ApiError("An experiment's run cannot be paused or paced, only stopped.")
    return Run.objects.filter(race=run.race_id) if run.race_id else _only(run)


def _command(request: HttpRequest, id: int, command: control.Command, runs: QuerySet[Run]) -> Json:
    control.command(runs, command)
    return get_run(request, id)
