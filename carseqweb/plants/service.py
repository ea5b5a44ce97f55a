"""Finds, checks and stores a workspace's plants."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.db import transaction
from django.http import Http404
from django.utils import timezone

from carseqweb.accounts.models import Workspace
from carseqweb.core.disk_reserve import disk_reserve
from carseqweb.core.errors import ApiError
from carseqweb.core.names import clean_name
from carseqweb.imports.rule_checks import car_table, check_rule
from carseqweb.plants.models import StoredPlant
from carseqweb.runs import quotas
from carseqweb.runs.packing import pack
from carseqweb.runs.uploads import ROW_BYTES
from solver import Instance, InstanceError, SettingError
from solver.errors import RuleError
from solver.formats import Plant, Reading
from solver.formats.plants import SEARCH_KEYS
from solver.formats.ratios import option_from
from solver.formats.text import plain
from solver.instance import CarClass, Day
from solver.settings import Settings
from solver.wording import listed

# Every upload is held against all of a workspace's plants.
MAX_PLANTS = 100
MAX_PLANT_BYTES = 500_000

Json = dict[str, Any]


def owned_plant(workspace: Workspace, pk: int) -> StoredPlant:
    if stored := workspace.plants.filter(pk=pk).first():
        return stored
    raise Http404(f"There is no plant {pk}.")


def summarise_plant(stored: StoredPlant) -> Json:
    plant = stored.load()
    return {
        "id": stored.pk,
        "name": stored.name,
        "headings": list(plant.headings),
        "choices": plant.choices.to_dict(),
        "search": dict(plant.search),
        "changed": stored.changed.isoformat(),
    }


def warn_of_near_fits(reading: Reading, plants: Sequence[Plant]) -> None:
    """A renamed column must not cost a list its plant's rules in silence."""
    for preview in reading.previews:
        present = {plain(column.key) or column.key for column in preview.columns}
        lacking = {
            plant.name: missing
            for plant in plants
            if (missing := [h for h in plant.headings if (plain(h) or h) not in present])
            and 4 * len(missing) <= len(plant.headings)
        }
        if preview.plant or not lacking:
            continue
        name = min(lacking, key=lambda name: len(lacking[name]))
        warning = f"The plant {name} is not used, since the list lacks {listed(lacking[name])}."
        preview.warnings.append(warning)
        if preview.instance is not None:
            instance = reading.instances[preview.instance]
            warned = replace(instance, warnings=(*instance.warnings, warning))
            reading.instances[preview.instance] = warned


def checked_search(search: object) -> Json:
    """The search settings of a plant, if this server would run them."""
    if not isinstance(search, Mapping) or not set(search) <= set(SEARCH_KEYS):
        raise SettingError("search", f"takes only {', '.join(SEARCH_KEYS)}")
    given = Settings(**{key: value for key, value in search.items() if value is not None})
    limits = {"time_limit": settings.CARSEQ_MAX_RUN_SECONDS, "threads": settings.CARSEQ_MAX_THREADS}
    for field, most in limits.items():
        if (getattr(given, field) or 0) > most:
            raise SettingError(field, f"can be at most {most:,} on this server")
    return {key: getattr(given, key) for key, value in search.items() if value is not None}


def check_plant_rules(plant: Plant, rows: Sequence[Mapping[str, Any]]) -> Json:
    """As `check_rules`, with the plant's headings in place of cars."""
    headings = tuple(h for h in columns_of(plant) if plant.choices.roles.get(h) != "ignored")
    blank = Instance(
        plant.name,
        options=(),
        classes=(CarClass(0, 1, ()),),
        day=Day(),
        given_order=(0,),
        columns=headings or ("",),
        rows=(("",) * len(headings),),
    )
    table = car_table(blank)
    rules = [check_rule(row, table) for row in rows]
    for rule in rules:
        # Only the cars can tell whether an `and` is part of a value, as in Trim = Black and white.
        if rule["error"] and " and " in rule["sentence"].lower():
            rule |= {"warnings": [rule["error"]], "error": ""}
    return {"rules": rules, "impossible": [], "cars": None}


def columns_of(plant: Plant) -> list[str]:
    return list(dict.fromkeys([*plant.headings, *plant.choices.roles]))


def save_plant(
    workspace: Workspace,
    plant: Plant,
    stored: StoredPlant | None = None,
    *,
    may_replace: bool = False,
) -> StoredPlant:
    """Store a new plant, or a change to `stored`. Another of its name goes only if it may."""
    plant = replace(plant, name=clean_name(plant.name), search=checked_search(plant.search))
    _check_contents(plant)
    packed = pack(plant.to_dict())
    disk_reserve.check()
    with transaction.atomic():
        Workspace.objects.select_for_update(no_key=True).get(pk=workspace.pk)
        if not (stored and stored.name == plant.name):
            namesake = workspace.plants.filter(name=plant.name).first()
            if namesake and not may_replace:
                raise ApiError(f"There is already a plant named {plant.name}.")
            stored = stored or namesake
        if stored is None and workspace.plants.count() >= MAX_PLANTS:
            raise ApiError(f"You can keep at most {MAX_PLANTS} plants. Delete one.", 429)
        stored = stored or StoredPlant(workspace=workspace, size=0)
        size = ROW_BYTES + len(packed)
        if size > stored.size:
            quotas.reserve(workspace, size - stored.size)
        stored.name, stored.packed, stored.size = plant.name, packed, size
        stored.changed = timezone.now()
        stored.save()
    return stored


def _check_contents(plant: Plant) -> None:
    """A fault would otherwise show only with the next day's list."""
    if (size := len(plant.to_bytes())) > MAX_PLANT_BYTES:
        raise InstanceError(f"a plant of {size:,} bytes is past the limit of {MAX_PLANT_BYTES:,}")
    choices = plant.choices
    for heading, role in choices.roles.items():
        if role == "option":
            if not choices.ratios.get(heading, "").strip():
                raise InstanceError(f"{heading} is an option, so it needs a ratio such as 2 of 5")
            option_from(heading, choices.ratios[heading])
    for index, rule in enumerate(check_plant_rules(plant, choices.rules or ())["rules"]):
        if rule["error"]:
            raise RuleError(index, rule["error"])
