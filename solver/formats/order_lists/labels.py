"""The words in a row's first cell that make it a row of ratios, priorities or settings."""

from solver.formats.choices import SINGLE_ROLES
from solver.formats.ratios import is_date, parse_ratio
from solver.formats.tables.table import Row
from solver.formats.text import plain

RATIO_LABELS = {"ratio", "ratios", "p q", "ratio p q", "capacity", "limit", "limits", "max"}
PRIORITY_LABELS = {"priority", "priorities", "prio"}
PRIORITIES = {"high": True, "h": True, "low": False, "l": False}
BATCH_LABELS = {"batch limit", "paint batch limit", "colour batch limit", "color batch limit"}
RANKING_LABELS = {"objectives", "objective order"}
ROLE_LABELS = {f"{role} column": role for role in SINGLE_ROLES}
ADDED_LABEL, MARKS_LABEL = "added columns", "yes marks"
SETTING_LABELS = {*BATCH_LABELS, *RANKING_LABELS, *ROLE_LABELS, ADDED_LABEL, MARKS_LABEL}


def label_of(row: Row) -> str:
    return plain(row.filled[0])


def is_ratio(cell: str) -> bool:
    return parse_ratio(cell) is not None or is_date(cell)


def is_metadata(row: Row) -> bool:
    labels = RATIO_LABELS | SETTING_LABELS | PRIORITY_LABELS
    return label_of(row) in labels or 2 * sum(map(is_ratio, row.cells)) >= len(row.filled)
