from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Status

from carseqweb.access import access_of
from carseqweb.api.base import VIEWERS, Body, Json, Pace, Page, Renaming
from carseqweb.api.runs import Pacing, Seconds, Whole, settings_in
from carseqweb.runs import control
from carseqweb.runs.describe import describe_race
from carseqweb.runs.submitting import submit_race
from solver import SettingError
from solver.settings import DEFAULT_SECONDS, MOST_CYCLES, Settings

router = Router(tags=["races"])


class Racer(Body):
    algorithm: str
    parameters: dict[str, Any] | None = None
    seed: Whole = 0
    name: str = ""


class Racing(Body):
    instance: int
    racers: list[Racer] = Field(min_length=2, max_length=4)
    time_limit: Seconds = Field(DEFAULT_SECONDS, description="Search time for each racer")
    max_cycles: Whole = None
    objective: str | None = None
    pace: Pace | None = None
    paused: bool = False
    name: str = ""


@router.post("/races", response={201: Json}, url_name="races")
def start_race(request: HttpRequest, body: Racing) -> Status[Json]:
    access = access_of(request)
    stored = access.instance(body.instance)
    # Left to themselves the ants would retire after the paper's 5,000 cycles, with time unused.
    shared: Json = {"time_limit": DEFAULT_SECONDS, "max_cycles": MOST_CYCLES}
    shared |= settings_in(body, "time_limit", "max_cycles", "objective")
    racers = []
    for index, racer in enumerate(body.racers):
        try:
            own = settings_in(racer, "algorithm", "parameters", "seed")
            racers.append((racer.name, Settings(**own | shared)))
        except SettingError as error:
            field = error.field if error.field in shared else f"racers.{index}.{error.field}"
            raise SettingError(field, error.cause) from None
    race = submit_race(
        access.owner, stored, racers, name=body.name, pace=body.pace, paused=body.paused
    )
    return Status(201, describe_race(race))


@router.get("/races", url_name="races")
def list_races(request: HttpRequest, page: Query[Page]) -> Json:
    return page.of(access_of(request).races().select_related("instance"), describe_race)


@router.get("/races/{int:id}", auth=VIEWERS, url_name="race")
def get_race(request: HttpRequest, id: int) -> Json:
    return describe_race(access_of(request).race(id))


@router.patch("/races/{int:id}", url_name="race")
def rename_race(request: HttpRequest, id: int, body: Renaming) -> Json:
    race = access_of(request).race(id, change=True)
    race.name = body.name
    race.save(update_fields=["name"])
    return describe_race(race)


@router.delete("/races/{int:id}", response={204: None}, url_name="race")
def delete_race(request: HttpRequest, id: int) -> Status[None]:
    control.delete(access_of(request).race(id, change=True).runs.all())
    return Status(204, None)


@router.post("/races/{int:id}/pace")
def pace_race(request: HttpRequest, id: int, body: Pacing) -> Json:
    race = access_of(request).race(id, change=True)
    control.set_pace(race.runs.all(), body.pace)
    return describe_race(race)


@router.post("/races/{int:id}/{command}")
def command_race(request: HttpRequest, id: int, command: control.Command) -> Json:
    """Stop, pause, resume or step every racer."""
    race = access_of(request).race(id, change=True)
    control.command(race.runs.all(), command)
    return describe_race(race)
