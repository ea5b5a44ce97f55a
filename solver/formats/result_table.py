"""A result as a table: a row per car in line order, with the user's own columns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.evaluation import broken_spans, evaluate, overloaded_windows
from solver.explanation import broken_rules
from solver.formats.order_lists.headings import CAR_HEADINGS, CLASS_HEADINGS
from solver.formats.order_lists.instance_roles import roles_in
from solver.formats.order_lists.sheets import SUMMARY
from solver.formats.order_lists.writing import Listing, Rows, class_listing, guiding_sheets
from solver.formats.ratios import ratio_text
from solver.formats.rule_tables import RuleRow, is_named
from solver.formats.tables.typed_cells import typed_column
from solver.formats.tables.workbook_writing import Sheet, workbook_bytes
from solver.instance import Instance, Order
from solver.outcome import score_in_words
from solver.rules.applying import without_rules

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class ResultTable:
    """`marks` are the (row, column) of the cells at fault, where the header is row 0."""

    listing: Listing
    marks: set[tuple[int, int]]

    @property
    def rows(self) -> Rows:
        return [list(self.listing.header), *self.listing.rows]


def _past_batch_limit(instance: Instance, order: Order) -> Mask:
    positions = np.arange(len(order))
    starts_batch = np.diff(instance.colour_of[np.asarray(order)], prepend=-1) != 0
    batch_start = np.maximum.accumulate(positions * starts_batch)
    return positions - batch_start >= ((instance.day and instance.day.batch_limit) or len(order))


def _faults(instance: Instance, order: Order) -> Iterator[tuple[str, Mask]]:
    """Each option and rule, with the positions at fault.

    Those are its own cars in a span that has too many, and all of a span that has too few.
    """
    cars = len(order)
    ratio_rules = {match.option for match in instance.matches}
    for o, option in enumerate(instance.options):
        if o not in ratio_rules:
            windows = overloaded_windows(instance, order, o)
            yield option.name, windows.covers(cars) & instance.needs[np.asarray(order), o]
    for number, match in enumerate(instance.matches, 1):
        spans = broken_spans(instance, order, match)
        short = spans._replace(starts=spans.starts[spans.counts < (match.rule.at_least or 0)])
        at_fault = (spans.covers(cars) & np.isin(order, match.cars)) | short.covers(cars)
        yield f"Rule {number} ({match.rule.title})", at_fault
    yield "paint batch limit", _past_batch_limit(instance, order)


def _cars(instance: Instance, order: Order, sequence: list[Any]) -> Listing:
    """The user's columns where there are any, after the column that `sequence` lists."""
    role = "identifier" if instance.identifiers else "class"
    if instance.rows:
        # Among cars that are alike, only the sequence says which one stands where.
        listed = {str(identifier): car for car, identifier in enumerate(instance.identifiers)}
        cars = [listed[str(entry)] for entry in sequence] if listed else instance.listed_cars(order)
        own = [instance.rows[car] for car in cars]
        roles = roles_in(without_rules(instance))
        listing = Listing(list(instance.columns), [list(row) for row in own], roles)
        is_shown = tuple(map(str, sequence)) in zip(*own, strict=True)
    else:
        listing, is_shown = class_listing(instance, list(order), labelled=False), False
    rules = [RuleRow(rule.to_mapping()) for rule in instance.rules]
    if instance.applied and is_named("Class", rules) and "class" not in listing.roles.values():
        labels = [instance.applied.labels[c] for c in order]
        listing.insert(0, CLASS_HEADINGS, "class", labels)
        is_shown |= labels == sequence
    if not is_shown:
        # Where rules have split the user's classes, those stay the classes of the list.
        is_split = role in listing.roles.values()
        names = CAR_HEADINGS if instance.identifiers else CLASS_HEADINGS
        heading = listing.insert(0, names, "carried" if is_split else role, sequence)
        listing.added += [heading] if is_split else []
    return listing


def result_table(instance: Instance, result: dict[str, Any]) -> ResultTable:
    order = result["order"]
    listing = _cars(instance, order, result["sequence"])
    positions = range(1, len(order) + 1)
    listing.added.append(listing.insert(0, ("position", "new position"), "position", positions))
    last, marks = len(listing.header), set()
    faults: list[list[str]] = [[] for _ in positions]
    for name, at_fault in _faults(instance, order):
        column = listing.header.index(name) if name in listing.header else last
        for position in np.flatnonzero(at_fault).tolist():
            faults[position].append(name)
            marks |= {(position + 1, column), (position + 1, last)}
    headings = ("violations", "new violations")
    listing.added.append(listing.insert(last, headings, "carried", map(", ".join, faults)))
    return ResultTable(listing, marks)


def result_records(instance: Instance, result: dict[str, Any]) -> list[dict[str, Any]]:
    """The table as dictionaries, with numbers and dates as such, and the sequence's own entries."""
    listing, formats = result_table(instance, result).listing, dict(instance.cell_formats)
    entries = tuple(map(str, result["sequence"]))
    columns = {}
    for c, cells in enumerate(zip(*listing.rows, strict=True)):
        heading = listing.header[c] or f"Column {c + 1}"
        is_key = listing.roles.get(heading) in ("identifier", "class") and cells == entries
        values = [value for value, _ in typed_column(cells, formats.get(heading, ""))]
        columns[heading] = result["sequence"] if is_key else values
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def summary(instance: Instance, result: dict[str, Any]) -> Rows:
    order, objective = result["order"], result["objective"]
    score = evaluate(instance, order, objective)
    rows: Rows = [
        ["Instance", instance.name],
        ["Score" if instance.day else "Violations", score.cost],
        ["Lower bound", result["lower_bound"]],
        ["Status", result["status"]],
        ["Algorithm", result["algorithm"]],
        ["Seed", result["seed"]],
        ["Result", score_in_words(instance, score, result.get("certificate"))],
    ]
    rows += [["Hard violations", score.hard]] if instance.rules else []
    rows += [["Cars moved", result["moved"]]] if result.get("moved") is not None else []
    if instance.day:
        rows += [
            ["High-priority violations", score.high],
            ["Low-priority violations", score.low],
            ["Colour changes", score.colour_changes],
            ["Cars past the batch limit", score.batch_overrun],
        ]
    if options := without_rules(instance).options:
        rows += [[], ["Option", "Violations", "At most"]]
        rows += [[o.name, n, ratio_text(o)] for o, n in zip(options, score.by_option, strict=False)]
    if instance.rules:
        rows += [[], ["Rule", "Violations", "Priority", "State"]]
        broken = iter(broken_rules(instance, order, objective=objective))
        for rule, count in zip(instance.rules, score.by_rule, strict=True):
            state = f"broken: {next(broken)}" if count else "kept"
            rows.append([rule.title, count, rule.priority, state])
    return rows


def result_workbook(instance: Instance, result: dict[str, Any]) -> bytes:
    """It reads back as the instance, with the sequence as its given order."""
    table = result_table(instance, result)
    return workbook_bytes(
        [
            table.listing.sheet("Sequence", instance, table.marks),
            Sheet(SUMMARY, summary(instance, result)),
            *guiding_sheets(instance, table.listing),
        ]
    )
