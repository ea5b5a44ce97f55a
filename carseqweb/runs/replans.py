"""Starts a run that carries a finished plan over to a list that was edited or replaced."""

from dataclasses import replace
from typing import Any

from django.db import transaction

from carseqweb.core.errors import ApiError
from carseqweb.runs.models import Run, StoredInstance
from carseqweb.runs.submitting import submit
from carseqweb.runs.uploads import store_instances
from solver import Instance, InstanceError, SettingError
from solver.editing.edits import Edits, check_kept, edited
from solver.editing.identifiers import identified
from solver.replanning import Cars, default_max_moved
from solver.rules.applying import with_rules
from solver.settings import Settings

_EDITED = " (edited)"


def result_of(run: Run) -> dict[str, Any]:
    if run.result is None:
        raise ApiError("This run has no sequence to keep yet.")
    return run.result


def is_hand_made(run: Run) -> bool:
    """Whether it only stores an edited sequence, in one cycle and with every car kept."""
    settings = run.solver_settings()
    return settings.max_cycles == 1 and settings.keep >= run.instance.cars


@transaction.atomic
def submit_replan(
    run: Run,
    changed: StoredInstance | Instance | None,
    edits: Edits,
    sequence: Cars | None,
    asked: dict[str, Any],
    pace: float | None,
) -> Run:
    """`sequence` is the run's own after moves by hand. `asked` are keywords of `Settings`."""
    stored = changed if isinstance(changed, StoredInstance) else run.instance
    given = changed.load() if isinstance(changed, StoredInstance) else changed
    instance, previous = _edited_plan(run, given, edits, sequence)
    before = run.solver_settings()
    inherited = {name: getattr(before, name) for name in ("seed", "threads", "time_limit")}
    inherited["max_moved"] = default_max_moved(instance)
    settings = Settings(
        start=previous,
        objective=None if instance.day or run.instance.is_day else before.objective,
        **inherited | asked,
    )
    replan = settings.replan(instance)
    assert replan is not None
    is_settled = settings.keep == len(previous) and replan.common == len(replan.cars)
    if is_settled:
        settings = replace(settings, max_cycles=1)
    else:
        check_kept(instance, replan)
    name = instance.name.removesuffix(_EDITED)
    if isinstance(changed, Instance) or instance != stored.load():
        copy = instance if given else replace(instance, name=name + _EDITED, description="")
        (stored,) = store_instances(run.workspace, [copy])
    title = f"Hand-made plan of {name}" if is_settled else f"Re-plan of {name}"
    return submit(run.workspace, stored, settings, name=title, pace=pace)


def _edited_plan(
    run: Run, changed: Instance | None, edits: Edits, sequence: Cars | None
) -> tuple[Instance, Cars]:
    """The instance to solve, and the earlier plan in its terms."""
    earlier, result = run.instance.load(), result_of(run)
    named = identified(earlier, result["order"])
    positions = [str(position) for position in range(1, earlier.car_count + 1)]
    names: Cars = result["sequence"] if earlier.identifiers else positions
    if sequence is not None:
        try:
            named.order_of(sequence)
        except InstanceError as error:
            raise SettingError("sequence", error.cause) from None
        names = sequence
    entries = dict(zip(positions, result["sequence"], strict=True))
    own = names if earlier.identifiers else [entries[str(n)] for n in names]
    if changed is None:
        # A list that names only classes stays one, unless an edit must name a car.
        is_as_it_was = not edits and (earlier.identifiers or not earlier.rows)
        return (earlier, own) if is_as_it_was else (edited(named, edits), names)
    if changed.identifiers:
        if set(map(str, changed.identifiers)).isdisjoint(map(str, earlier.identifiers)):
            raise SettingError("start", "has no car in common with the changed list")
        return edited(identified(changed, changed.given_order), edits, earlier), own
    if earlier.identifiers:
        # Matched by class, the car 3 would pass for one of class 3.
        raise InstanceError("this plan names each car, but the changed list has no identifiers")
    if edits:
        raise InstanceError("the changed list has no identifiers, so no edit can name its cars")
    return (changed if changed.rules else with_rules(changed, earlier.rules)), own
