"""Re-planning: a run that goes on from another's sequence."""

from dataclasses import replace

from django.http import HttpRequest
from ninja import Field, File, Form, Router, Status, UploadedFile
from ninja.errors import ValidationError
from pydantic import StrictBool, StrictInt
from pydantic import ValidationError as InvalidJson

from carseqweb.access import access_of
from carseqweb.api.base import Body, Json, Pace
from carseqweb.api.runs import Seconds, Whole, settings_in
from carseqweb.core.names import clean_name
from carseqweb.runs.describe import describe_run
from carseqweb.runs.models import Run, StoredInstance
from carseqweb.runs.replans import is_hand_made, result_of, submit_replan
from carseqweb.runs.submitting import submit
from solver import Instance, SettingError
from solver.editing.changed_lists import read_changed_list
from solver.editing.edits import Edits

router = Router(tags=["runs"])

_SETTINGS = ("keep", "time_limit", "seed")


class Editing(Body):
    keep: Whole = Field(0, description="How many of the plan's first cars stay in place")
    max_moved: Whole = Field(None, description="By default 5% of the cars")
    time_limit: Seconds = None
    seed: Whole = None
    pace: Pace | None = None
    sequence: list[int | str] | None = Field(None, description="The run's cars, moved by hand")
    block: list[int | str] = Field([], description="Cars to take out of the list")
    unblock: list[int | str] = Field([], description="Blocked cars to bring back")
    add: list[dict[str, StrictBool | StrictInt | str]] = Field([], description="Cells by heading")
    pin: dict[str, StrictInt | None] = Field({}, description="Cars' positions; null removes one")
    due: dict[str, StrictInt | None] = Field({}, description="Cars' latest positions, likewise")


class Replanning(Editing):
    instance: int | None = Field(None, description="A changed list")


@router.post("/runs/{int:id}/replan", response={201: Json})
def replan(request: HttpRequest, id: int, body: Replanning) -> Status[Json]:
    """Carry this run's plan over to an edited or changed list, moving few cars.

    With `keep` alone, the same algorithm solves the rest again and may move any of them.
    """
    access = access_of(request)
    run = access.run(id, change=True)
    if "keep" in body.model_fields_set and body.model_fields_set <= {*_SETTINGS, "pace"}:
        asked = settings_in(body, *_SETTINGS) | {"start": result_of(run)["sequence"]}
        asked |= {"max_cycles": None} if is_hand_made(run) else {}
        settings = replace(run.solver_settings(), max_moved=None, **asked)
        again = submit(run.workspace, run.instance, settings, pace=body.pace)
        return Status(201, describe_run(again))
    return _started(run, None if body.instance is None else access.instance(body.instance), body)


@router.post("/runs/{int:id}/replan/file", response={201: Json})
def replan_from_file(
    request: HttpRequest, id: int, file: File[list[UploadedFile]], fields: Form[str] = ""
) -> Status[Json]:
    """The same with a changed list that is read as this run's was. `fields` holds the JSON."""
    run = access_of(request).run(id, change=True)
    try:
        body = Editing.model_validate_json(fields or "{}")
    except InvalidJson as error:
        faults = [dict(each, loc=("body", "fields", *each["loc"])) for each in error.errors()]
        raise ValidationError(faults) from None
    files = [(clean_name(each.name or "upload"), each.read()) for each in file]
    return _started(run, read_changed_list(files, run.instance.load()), body)


def _started(run: Run, changed: StoredInstance | Instance | None, body: Editing) -> Status[Json]:
    edits = Edits(body.block, body.unblock, body.add, body.pin, body.due)
    asked = settings_in(body, *_SETTINGS, "max_moved")
    try:
        started = submit_replan(run, changed, edits, body.sequence, asked, body.pace)
    except SettingError as error:
        if error.field != "start":
            raise
        raise SettingError("sequence", f"the earlier plan {error.cause}") from None
    return Status(201, describe_run(started))
