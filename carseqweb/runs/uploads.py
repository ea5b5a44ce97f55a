"""Stores instances: all of a batch, or none."""

from collections.abc import Sequence

from django.db import transaction

from carseqweb.accounts.models import Workspace
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.names import clean_name
from carseqweb.runs import quotas
from carseqweb.runs.models import StoredInstance
from carseqweb.runs.packing import pack
from solver import Instance, SettingError
from solver.examples import load_examples
from solver.explanation import relaxed

ROW_BYTES = 500


def store_instances(workspace: Workspace, instances: Sequence[Instance]) -> list[StoredInstance]:
    rows = [_row(instance, workspace=workspace) for instance in instances]
    disk_reserve.check()
    with transaction.atomic():
        quotas.reserve(workspace, sum(row.size for row in rows))
        return StoredInstance.objects.bulk_create(rows)


def store_relaxed(workspace: Workspace, stored: StoredInstance, option: int) -> StoredInstance:
    instance = stored.load()
    if option >= len(instance.options):
        raise SettingError("option", f"must be less than {len(instance.options)}")
    copy = relaxed(instance, option)
    if copy.options == instance.options:
        raise SettingError("option", f"{instance.options[option].name} already allows every car")
    return store_instances(workspace, [copy])[0]


def store_examples() -> None:
    """Add the examples that are missing. A stored one stays as it is, since runs refer to it."""
    stored = set(StoredInstance.objects.filter(workspace=None).values_list("example", flat=True))
    missing = [_row(i, example=slug) for slug, i in load_examples().items() if slug not in stored]
    StoredInstance.objects.bulk_create(missing, ignore_conflicts=True)


def _row(
    instance: Instance, workspace: Workspace | None = None, example: str | None = None
) -> StoredInstance:
    packed = pack(instance.to_dict())
    return StoredInstance(
        workspace=workspace,
        example=example,
        name=clean_name(instance.name) or "Unnamed",
        description=instance.description.replace("\0", ""),
        cars=instance.car_count,
        option_count=len(instance.options),
        class_count=len(instance.classes),
        is_day=instance.day is not None,
        size=ROW_BYTES + len(packed) + len(instance.description),
        packed=packed,
    )
