"""Puts runs in the queue. The table of runs is the queue: a wake-up only says "look"."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from django.conf import settings as site
from django.db import transaction

from carseqweb.accounts.models import Workspace
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.names import clean_name
from carseqweb.runs import quotas
from carseqweb.runs.models import Race, Run, StoredInstance
from carseqweb.runs.packing import pack
from carseqweb.runs.uploads import ROW_BYTES
from carseqweb.wakeups.runners import notify_runners
from solver import SettingError
from solver.evaluation import objective_for
from solver.settings import Settings


def submit(
    workspace: Workspace,
    stored: StoredInstance,
    settings: Settings,
    *,
    name: str = "",
    pace: float | None = None,
    paused: bool = False,
    ant_by_ant: bool = False,
) -> Run:
    controls = {"pace": pace, "wants_pause": paused, "ant_by_ant": ant_by_ant}
    run = _row(workspace, stored, settings, name=clean_name(name), **controls)
    return _enqueue(workspace, [run])[0]


def submit_background(
    workspace: Workspace, requests: Sequence[tuple[StoredInstance, Settings]]
) -> list[Run]:
    """Queue runs that take only idle cores, start afresh if interrupted, and keep one snapshot."""
    runs = [_row(workspace, stored, settings, background=True) for stored, settings in requests]
    return _enqueue(workspace, runs, background=True)


@transaction.atomic
def submit_race(
    workspace: Workspace,
    stored: StoredInstance,
    racers: Sequence[tuple[str, Settings]],
    *,
    name: str = "",
    pace: float | None = None,
    paused: bool = False,
) -> Race:
    race = Race.objects.create(workspace=workspace, instance=stored, name=clean_name(name))
    shared = {"race": race, "pace": pace, "wants_pause": paused}
    rows = [_row(workspace, stored, s, name=clean_name(label), **shared) for label, s in racers]
    _enqueue(workspace, rows)
    return race


def _row(workspace: Workspace, stored: StoredInstance, settings: Settings, **more: Any) -> Run:
    instance = stored.load()
    settings.check(instance)
    settings = replace(
        _within_limits(settings), objective=objective_for(instance, settings.objective)
    )
    values = {field.name: getattr(settings, field.name) for field in fields(settings)}
    algorithm, start = values.pop("algorithm"), values.pop("start")
    packed_start = None if start is None else pack(list(start))
    return Run(
        workspace=workspace,
        instance=stored,
        algorithm=algorithm,
        settings=values | {"parameters": dict(settings.parameters)},
        packed_start=packed_start,
        size=ROW_BYTES + len(packed_start or b""),
        **more,
    )


def _within_limits(settings: Settings) -> Settings:
    longest = site.CARSEQ_MAX_RUN_SECONDS
    if (settings.time_limit or 0) > longest:
        raise SettingError("time_limit", f"can be at most {longest:,} seconds on this server")
    if settings.threads > site.CARSEQ_MAX_THREADS:
        raise SettingError("threads", f"can be at most {site.CARSEQ_MAX_THREADS} on this server")
    # A cycle budget is left without a time limit, which would change how some searches cool.
    # The runner ends such a run at the longest time.
    if (settings.time_budget or 0) > longest:
        return replace(settings, time_limit=longest)
    return settings


@transaction.atomic
def _enqueue(workspace: Workspace, runs: list[Run], *, background: bool = False) -> list[Run]:
    disk_reserve.check()
    quotas.reserve(workspace, sum(run.size for run in runs), len(runs), background=background)
    transaction.on_commit(notify_runners)
    return Run.objects.bulk_create(runs, batch_size=500)
