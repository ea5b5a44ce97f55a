"""Following one ant, car by car."""

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema, Status

from carseqweb.access import access_of
from carseqweb.api.base import VIEWERS, Json
from carseqweb.core.errors import ApiError
from carseqweb.runs import control
from carseqweb.runs.models import State
from carseqweb.runs.repeating import follow_past_ant
from solver import SettingError
from solver.algorithms import algorithm_named

MAX_CHOICES = 40_000

router = Router(tags=["runs"], auth=VIEWERS)


class Steps(Schema):
    ant: int | None = Field(None, ge=1, le=10**15, description="Counted from the start of the run")
    cycle: int | None = Field(None, ge=1, le=10**12, description="Follow this cycle's first ant")
    first: int = Field(0, ge=0, le=10**9)
    count: int = Field(100, ge=1, le=1000)


@router.get("/runs/{int:id}/ant", response={200: Json, 202: Json})
def follow_ant(request: HttpRequest, id: int, steps: Query[Steps]) -> Status[Json]:
    """Show an ant's steps; by default, the next ant's of a paused colony. The run is not changed.

    A past ant is reached by repeating the search. While the status is 202, ask again.
    """
    run = access_of(request).run(id)
    algorithm = algorithm_named(run.algorithm)
    if not algorithm.has_ants:
        raise ApiError(f"{run.algorithm} has no ants to follow.")
    if steps.ant and steps.cycle:
        raise SettingError("cycle", "cannot be given together with ant")
    per_cycle = vars(algorithm.parameters.from_mapping(run.settings["parameters"]))["ants"]
    ant = (steps.cycle - 1) * per_cycle + 1 if steps.cycle else steps.ant
    built = (run.sequences_built or 0) // run.settings["threads"]
    # A step lists every class, so an instance with many classes gets fewer steps at a time.
    count = min(steps.count, max(MAX_CHOICES // run.instance.class_count, 1))
    if run.state == State.PAUSED and ant in (None, built + 1):
        return Status(200, control.follow_next_ant(run, steps.first, count))
    if ant is None:
        raise ApiError(
            f"Only a paused run has a next ant; this one is {run.state}. Name an ant or a cycle."
        )
    if ant > built:
        cycles = -(-built // per_cycle)
        raise ApiError(f"This run got no further than ant {built:,}, in cycle {cycles:,}.")
    answer = follow_past_ant(run, ant, steps.first, count)
    return Status(202 if "progress" in answer else 200, answer)
