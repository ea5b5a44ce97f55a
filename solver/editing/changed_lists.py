"""Reads a changed list of cars as the earlier one was read."""

from collections.abc import Sequence
from dataclasses import replace

from solver.formats import read_files
from solver.formats.choices import Choices
from solver.formats.order_lists.instance_roles import plant_of
from solver.formats.questions import NeedsRule
from solver.instance import Instance
from solver.rules.applying import without_rules


def read_changed_list(files: Sequence[tuple[str, bytes]], earlier: Instance) -> Instance:
    """The earlier rules are left to `edited`, since the line may no longer reach them all."""
    plant = plant_of(without_rules(earlier))
    reading = read_files(files, plant=plant)
    if plant and not reading.previews:  # Only an order list has columns to give roles to.
        return read_files(files).one()
    if earlier.rules and any(isinstance(problem, NeedsRule) for problem in reading.problems):
        # A list without options is read only under some rule, so one stands in for them.
        stand_in = Choices(rules=[{"cars": earlier.rules[0].cars, "at_most": 0}])
        instance = without_rules(read_files(files, plant=plant, choices=stand_in).one())
        return replace(instance, notes=instance.notes[:1])
    instance = reading.one()
    notes = (note for note in instance.notes if not note.startswith("Read with the plant"))
    return replace(instance, notes=tuple(notes))
