"""What the templates and scripts need to draw runs. `page` goes to the script as JSON."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from carseqweb.runs.describe import describe_instance, describe_run, summarise_run
from carseqweb.runs.labels import changed_parameters, changed_settings
from carseqweb.runs.models import Run
from carseqweb.runs.replans import is_hand_made
from solver import Instance
from solver.algorithms import algorithm_named
from solver.editing.identifiers import class_table, identifier_heading
from solver.editing.placements import placements
from solver.evaluation import evaluate


def run_context(run: Run, **page: Any) -> dict[str, Any]:
    algorithm = algorithm_named(run.algorithm)
    settings = run.solver_settings()
    instance, described = run.instance.load(), describe_run(run)
    # A re-plan's start is an earlier plan, which may have other cars.
    if settings.start is not None and settings.max_moved is None:
        score = evaluate(instance, instance.order_of(settings.start), settings.objective)
        page |= {"start_cost": score.cost, "start_score": asdict(score)}
    page |= {
        "run": summarise_run(run),
        "instance": describe_instance(run.instance),
        "parameters": asdict(algorithm.parameters.from_mapping(settings.parameters)),
        "start": settings.start,
        "kept": _kept(run),
        "result": {name: described[name] for name in ("sequence", "order", "changes")},
        "table": _table(instance),
        "line_rows": len(instance.options) + len(instance.side_constraints),
        "raises_bound": algorithm.raises_bound,
    }
    return {
        "run": run,
        "algorithm": algorithm,
        "changed_parameters": _changed_parameters(run),
        "suits_ants": not instance.side_constraints,
        "is_hand_made": is_hand_made(run),
        "plant_note": next((n for n in instance.notes if n.startswith("Read with the plant")), ""),
        "downloads": described["downloads"],
        "page": page,
    }


def comparison_context(runs: Sequence[Run], **page: Any) -> dict[str, Any]:
    instances = {run.instance_id: run.instance for run in runs}
    racers = [
        {"run": summarise_run(run), "label": label, "kept": _kept(run)}
        for run, label in zip(runs, _labels(runs), strict=True)
    ]
    page |= {
        "racers": racers,
        "instances": {pk: describe_instance(stored) for pk, stored in instances.items()},
        "comparable": len({(run.instance_id, run.settings["objective"]) for run in runs}) == 1,
    }
    return {"instances": list(instances.values()), "page": page}


def _table(instance: Instance) -> dict[str, Any]:
    """The cars' own rows or, where they have none, their classes' rows; and what edits need."""
    columns, rows = (instance.columns, instance.rows) if instance.rows else class_table(instance)
    return {
        "columns": columns,
        "rows": rows,
        "is_by_class": not instance.rows,
        "identifier": identifier_heading(instance),
        "blocked": [row for _, *row in instance.blocked],
        "placements": [it._asdict() | {"rule": r} for r, it in placements(instance).items()],
    }


def _kept(run: Run) -> Sequence[int | str]:
    settings = run.solver_settings()
    if replan := settings.replan(run.instance.load()):
        is_free = replan.keep < len(replan.cars) - 1
        return replan.cars[: replan.keep] if is_free else replan.cars
    return (settings.start or [])[: settings.keep]


def _changed_parameters(run: Run) -> str:
    return changed_parameters(run.algorithm, run.settings["parameters"])


def _labels(runs: Sequence[Run]) -> list[str]:
    """The shortest names that tell the runs apart."""
    labels = [run.name or run.algorithm for run in runs]
    details = [
        [_changed_parameters(run) for run in runs],
        [run.instance.name for run in runs],
        [f"seed {run.settings['seed']}" for run in runs],
        [run.settings["objective"] for run in runs],
        [changed_settings(run.settings) for run in runs],
        [f"run {run.pk}" for run in runs],
    ]
    for detail in details:
        variants = Counter(label for label, _ in set(zip(labels, detail, strict=True)))
        labels = [
            f"{label}, {text}" if text and variants[label] > 1 else label
            for label, text in zip(labels, detail, strict=True)
        ]
    return labels
