"""Stored things as JSON, for the API, the websocket and the pages. docs/api.md lists the fields."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
from django.conf import settings
from django.db.models import QuerySet

from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.errors import DISK_FULL
from carseqweb.runs.findings import outcome_of, stored_findings
from carseqweb.runs.models import Race, Run, Runner, State, StoredInstance
from solver import Instance
from solver.algorithms import ALGORITHMS
from solver.evaluation import evaluate, window_loads
from solver.formats.exports import INSTANCE_EXPORTS, SEQUENCE_EXPORTS, Export
from solver.instance import Order
from solver.paint_names import css_colour
from solver.replanning import changes


def summarise_instance(stored: StoredInstance) -> dict[str, Any]:
    names = ("id", "name", "example", "description", "cars", "option_count", "class_count")
    return _fields(stored, *names, "is_day") | {"created": stored.created.isoformat()}


def describe_instance(stored: StoredInstance) -> dict[str, Any]:
    instance = stored.load()
    downloads = _downloads(INSTANCE_EXPORTS, instance, f"/api/instances/{stored.pk}/export")
    return summarise_instance(stored) | describe_problem(instance) | {"downloads": downloads}


def describe_problem(instance: Instance) -> dict[str, Any]:
    """What the pages need to draw and score an instance, stored or not."""
    data, given = instance.to_dict(), instance.given_order
    options = zip(data["options"], instance.utilisation.tolist(), strict=True)
    classes = zip(data["classes"], instance.heuristic.tolist(), strict=True)
    return {
        "options": [option | {"utilisation": share} for option, share in options],
        "classes": [car_class | {"heuristic": eta} for car_class, eta in classes],
        "day": data["day"],
        "given_order": list(given),
        "given_score": asdict(evaluate(instance, given)) if given else None,
        "identifiers": list(instance.identifiers),
        "notes": list(instance.notes),
        "warnings": list(instance.warnings),
        "rules": describe_rules(instance),
        "paints": [{"name": name, "colour": css_colour(name)} for name in instance.colours if name],
    }


def describe_rules(instance: Instance) -> list[dict[str, Any]]:
    return [
        match.rule.to_mapping()
        | {
            "sentence": match.rule.sentence,
            "matching_cars": int(instance.demand[list(match.cars)].sum()),
            "classes": match.cars,
            "before_classes": match.before,
            "option": match.option,
        }
        for match in instance.matches
    ]


def for_summaries(runs: QuerySet[Run]) -> QuerySet[Run]:
    """All that `summarise_run` reads, in one query."""
    heavy = ("packed_result", "packed_start", "instance__packed")
    return runs.select_related("instance").defer(None).defer(*heavy)


def summarise_run(run: Run) -> dict[str, Any]:
    asked = _fields(run, "id", "name", "algorithm", "settings", "pace", "ant_by_ant")
    reached = ("state", "status", "cost", "lower_bound", "seconds", "cycles", "moves")
    findings = stored_findings(run)
    return {
        **asked,
        # As in release 1.0. Only the pages add the parameters.
        "title": run.name or f"{run.algorithm} on {run.instance.name}",
        "instance": run.instance_id,
        "race": run.race_id,
        "seed": run.settings["seed"],
        "objective": run.settings["objective"],
        **_fields(run, *reached, "sequences_built", "has_certificate", "pruned"),
        **findings,
        "outcome": outcome_of(findings, run.status == "optimal"),
        **_waiting(run),
        # With no room at all, even the failure cannot be stored.
        "error": DISK_FULL if run.is_active and disk_reserve.is_released else run.error,
        "frames": run.frame_count,
        "created": run.created.isoformat(),
        "ended": run.ended and run.ended.isoformat(),
    }


def describe_run(run: Run) -> dict[str, Any]:
    result = run.result or {}
    downloads = _downloads(SEQUENCE_EXPORTS, run.instance.load(), f"/api/runs/{run.pk}/sequence")
    found = {name: result.get(name) for name in ("sequence", "order", "certificate")}
    return summarise_run(run) | found | {"changes": _changes(run), "downloads": downloads}


def describe_race(race: Race) -> dict[str, Any]:
    return _fields(race, "id", "name", "title") | {
        "instance": race.instance_id,
        "created": race.created.isoformat(),
        "runs": [summarise_run(run) for run in for_summaries(race.runs.order_by("pk"))],
    }


def describe_algorithms() -> list[dict[str, Any]]:
    traits = (
        "has_ants",
        "has_class_pheromone",
        "has_pair_pheromone",
        "raises_bound",
        "honours_rules",
    )
    return [
        _fields(algorithm, "name", "title", "summary", "default_cycles", *traits)
        | {
            "parameters": [
                vars(info) | {"kind": info.kind.__name__}
                for info in algorithm.parameters.describe()
            ]
        }
        for algorithm in ALGORITHMS.values()
    ]


def describe_order(instance: Instance, order: Order, objective: str | None) -> dict[str, Any]:
    """An order with its score and its overloaded windows, for `to_json`."""
    score = evaluate(instance, order, objective)
    overloads: list[Any] = [[] for _ in instance.options]
    for index in np.flatnonzero(score.by_option).tolist():
        first, loads = window_loads(instance, order, index)
        overloads[index] = first + np.flatnonzero(loads > instance.options[index].capacity)
    return {"order": np.ascontiguousarray(order), "score": score, "overloads": overloads}


def _changes(run: Run) -> dict[str, Any] | None:
    """How a re-plan differs from the earlier plan. Positions count from 1."""
    if run.result is None or run.settings.get("max_moved") is None:
        return None
    before, after = run.solver_settings().start or [], run.result["sequence"]
    found = changes(before, after)
    return {
        "moved": [{"car": after[to], "from": at + 1, "to": to + 1} for at, to in found.moved],
        "added": [{"car": after[to], "to": to + 1} for to in found.added],
        "removed": [{"car": before[at], "from": at + 1} for at in found.removed],
    }


def _waiting(run: Run) -> dict[str, Any]:
    waiting = position = None
    if run.state == State.QUEUED and run.runner:
        waiting = "compiling"
    elif run.state == State.QUEUED:
        waiting = "queue" if Runner.alive().exists() else "no_worker"
        queue = Run.objects.filter(state=State.QUEUED, runner="", background=run.background)
        position = queue.filter(pk__lt=run.pk).count() + 1
    compiling = run.compiling if run.runner else None
    return {"waiting": waiting, "queue_position": position, "compiling": compiling}


def _downloads(exports: Mapping[str, Export], instance: Instance, url: str) -> list[dict[str, str]]:
    return [
        {"format": key, "title": export.title, "url": f"{settings.CARSEQ_PATH_PREFIX}{url}/{key}"}
        for key, export in exports.items()
        if export.applies(instance)
    ]


def _fields(thing: object, *names: str) -> dict[str, Any]:
    return {name: getattr(thing, name) for name in names}
